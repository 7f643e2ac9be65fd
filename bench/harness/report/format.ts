import type { Job } from "../case.js";
import type { Against } from "../comparison.js";
import { CONTENDERS } from "../contenders.js";
import type { Run, SpeedUp } from "../results.js";

export function labelOf({ contender, key }: Job): string {
  const idiom = key.split(": ")[1];
  return idiom ? `${CONTENDERS[contender]}, ${idiom}` : CONTENDERS[contender];
}

export function nameOf(against: Against): string {
  if (typeof against === "number") return `itself at ${figure(against)}`;
  return typeof against === "string" ? against : against.map((name) => CONTENDERS[name]).join(", ");
}

export function figure(value: number): string {
  return value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 1 ? 3 : 2);
}

export function times({ median, lowest }: SpeedUp): string {
  return lowest === undefined ? `${figure(median)}×` : `${figure(median)}× (lowest ${figure(lowest)}×)`;
}

/** A speed-up in words, so that no reader has to turn a fraction over. */
export function fastOrSlow(speedUp: number): string {
  const factor = Math.max(speedUp, 1 / speedUp);
  if (factor < 1.05) return "about as fast";
  return `${factor < 9.95 ? factor.toFixed(1) : Math.round(factor)}× as ${speedUp > 1 ? "fast" : "slow"}`;
}

export function enginesOf(runs: readonly Run[]): string[] {
  return [...new Set(runs.map(({ engine }) => engine))];
}

/** A cell for each engine, from the first of its runs that has one. So no cell mixes the times of two runs. */
export function cellsByEngine(runs: readonly Run[], cell: (run: Run) => string | undefined): string[] {
  return enginesOf(runs).map(
    (engine) =>
      runs
        .filter((run) => run.engine === engine)
        .map(cell)
        .find(Boolean) ?? "",
  );
}

/** A Markdown table, padded so that it reads in a terminal too. */
export function table(head: string[], rows: string[][]): string {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i].length)));
  const line = (row: string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n");
}
