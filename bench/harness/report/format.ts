import type { Against } from "../comparison.js";
import { CONTENDERS } from "../contenders.js";
import type { Result, SpeedUp } from "../results.js";

export function labelOf({ contender, key }: Result): string {
  const idiom = key.split(": ")[1];
  return idiom ? `${CONTENDERS[contender].label}, ${idiom}` : CONTENDERS[contender].label;
}

export function nameOf(against: Against): string {
  if (typeof against === "number") return `itself at ${figure(against)}`;
  return typeof against === "string" ? against : against.map((name) => CONTENDERS[name].label).join(", ");
}

export function figure(value: number): string {
  return value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 1 ? 3 : 2);
}

export function times({ median, lowest }: SpeedUp): string {
  return lowest === undefined ? `${figure(median)}×` : `${figure(median)}× (lowest ${figure(lowest)}×)`;
}

/** A Markdown table, padded so that it reads in a terminal too. */
export function table(head: string[], rows: string[][]): string {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i].length)));
  const line = (row: string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n");
}
