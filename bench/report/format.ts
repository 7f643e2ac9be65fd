import type { Result } from "../runner.js";
import { CONTENDERS } from "../workloads.js";

export function labelOf({ contender, key }: Result): string {
  const idiom = key.split(": ")[1];
  return idiom ? `${CONTENDERS[contender].label}, ${idiom}` : CONTENDERS[contender].label;
}

export function figure(value: number): string {
  return value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 1 ? 3 : 2);
}

/** A Markdown table, padded so that it reads in a terminal too. */
export function table(head: string[], rows: string[][]): string {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i].length)));
  const line = (row: string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n");
}
