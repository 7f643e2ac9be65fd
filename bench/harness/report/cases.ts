// Every case's own figure, in a table for each size.
import { type Job, workloadOf } from "../case.js";
import { distinct, type Run, resultOf, speedUp } from "../results.js";
import { cellsByEngine, enginesOf, figure, labelOf, table, times } from "./format.js";

/** Fewer faults than this for each millisecond of work change the time by a few percent at most. */
const NOTABLE_FAULTS = 5;

function cell(run: Run, job: Job, details: boolean): string | undefined {
  const { timing, failure, bytes, collections } = resultOf(run, job) ?? {};
  if (failure !== undefined) return `failed: ${failure}`;
  if (bytes !== undefined) return `${figure(bytes)} bytes`;
  if (!timing) return undefined;
  const { ns, spread, faults = 0 } = timing;
  const ours = run.results.find(
    (result) => result.contender === "arena" && result.size === job.size && workloadOf(result) === workloadOf(job),
  )?.timing;
  const parts = [`${figure(ns)} ns ±${Math.round(spread * 100)}%`];
  if (ours && ours !== timing) parts.push(times(speedUp(ours, [timing])));
  if (details && faults >= (NOTABLE_FAULTS * ns * job.size) / 1e6) parts.push(`${figure(faults)} faults`);
  if (details && collections) parts.push(`${collections.minor} minor and ${collections.full} full collections`);
  return parts.join(", ");
}

function sizeTable(runs: readonly Run[], jobs: readonly Job[], details: boolean): string {
  const rows = [...new Set(jobs.map(workloadOf))].flatMap((workload) =>
    jobs
      .filter((job) => workloadOf(job) === workload)
      .map((job, i) => [i ? "" : workload, labelOf(job), ...cellsByEngine(runs, (run) => cell(run, job, details))]),
  );
  return `### ${figure(jobs[0].size)} entities\n\n${table(["work", "contender", ...enginesOf(runs)], rows)}`;
}

export function caseTables(runs: readonly Run[], details: boolean): string[] {
  const jobs = distinct(runs.flatMap(({ results }) => results));
  const commit = runs.find(({ baseline }) => baseline)?.baseline;
  const legend = [
    "Figures are for each entity. × is that time over slot-arena's first row: above 1, slot-arena is faster.",
    details && "Page faults are for one run over all entities, and garbage collections for 1,000 runs.",
    commit && `The baseline is commit ${commit}.`,
  ];
  const sizes = [...new Set(jobs.map(({ size }) => size))];
  return [
    legend.filter(Boolean).join("\n"),
    ...sizes.map((size) =>
      sizeTable(
        runs,
        jobs.filter((job) => job.size === size),
        details,
      ),
    ),
  ];
}
