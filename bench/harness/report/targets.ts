import type { Job } from "../case.js";
import { type Comparison, compare } from "../comparison.js";
import { type Run, resultOf } from "../results.js";
import { median } from "../statistics.js";
import { cellsByEngine, enginesOf, figure, nameOf, table, times } from "./format.js";

export interface Target extends Comparison {
  /** The least speed-up, which may differ by engine. */
  readonly least: number | { readonly v8: number; readonly firefox: number };
}

/** Work that has no rival, and the time that one run of it must stay under. */
export interface Limit {
  readonly job: Job;
  readonly milliseconds: number;
}

/** A target is met only if every round meets it. */
function targetCell(run: Run, target: Target): string | undefined {
  const measured = compare(run, target);
  if (!measured) return undefined;
  const { least } = target;
  const bound = typeof least === "number" ? least : least[run.engine.startsWith("Firefox") ? "firefox" : "v8"];
  return `${times(measured)}${(measured.lowest ?? measured.median) < bound ? " missed" : ""}`;
}

function limitCell(run: Run, { job, milliseconds }: Limit): string | undefined {
  const timing = resultOf(run, job)?.timing;
  if (!timing) return undefined;
  const perRun = (ns: number): number => (ns * job.size) / 1e6;
  const slowest = Math.max(...timing.rounds.map((slices) => median(slices.filter((ns) => ns !== null))));
  return `${figure(perRun(timing.ns))} ms${perRun(slowest) < milliseconds ? "" : " missed"}`;
}

function aimOf({ least }: Target): string {
  return typeof least === "number" ? `${Number(least.toFixed(2))}×` : `${least.v8}×, in Firefox ${least.firefox}×`;
}

/** Empty if the runs fill no row. */
export function targetTable(runs: readonly Run[], targets: readonly Target[], limits: readonly Limit[]): string[] {
  const row = (job: Job, against: string, aim: string, cell: (run: Run) => string | undefined): string[][] => {
    const cells = cellsByEngine(runs, cell);
    const name = job.contender === "jit" ? `${job.key}, with the jit` : job.key;
    return cells.some(Boolean) ? [[name, figure(job.size), against, aim, ...cells]] : [];
  };
  const rows = [
    ...targets.flatMap((target) =>
      row(target, nameOf(target.against), aimOf(target), (run) => targetCell(run, target)),
    ),
    ...limits.flatMap((limit) => row(limit.job, "", `under ${limit.milliseconds} ms`, (run) => limitCell(run, limit))),
  ];
  return rows.length ? [table(["slot-arena", "entities", "against", "target", ...enginesOf(runs)], rows)] : [];
}
