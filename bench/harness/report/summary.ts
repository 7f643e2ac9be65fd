import { type Comparison, compare } from "../comparison.js";
import type { Run } from "../results.js";
import { cellsByEngine, enginesOf, fastOrSlow, figure, nameOf, table } from "./format.js";

export interface SummaryRow extends Comparison {
  readonly work: string;
  /** Whether each cell also gives the figure with the jit. */
  readonly alsoWithJit?: boolean;
}

export function comparisonsIn(row: SummaryRow): Comparison[] {
  return row.alsoWithJit ? [row, { ...row, contender: "jit" }] : [row];
}

function cell(run: Run, row: SummaryRow): string | undefined {
  const [plain, jit] = comparisonsIn(row).map((comparison) => compare(run, comparison));
  return plain && `${fastOrSlow(plain.median)}${jit ? ` (jit: ${fastOrSlow(jit.median)})` : ""}`;
}

/** Empty if the runs fill no row. */
export function summaryTable(runs: readonly Run[], summary: readonly SummaryRow[]): string[] {
  const rows = summary.flatMap((row) => {
    const cells = cellsByEngine(runs, (run) => cell(run, row));
    return cells.some(Boolean) ? [[row.work, figure(row.size), nameOf(row.against), ...cells]] : [];
  });
  if (rows.length === 0) return [];
  return [
    "slot-arena against the fastest of the rivals named, in the median round.",
    table(["work", "entities", "against", ...enginesOf(runs)], rows),
  ];
}
