// Which cases a run measures, and which tables it prints.
import { type Job, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import { type Comparison, jobsToCompare } from "./comparison.js";
import type { Options } from "./options.js";
import { caseTables } from "./report/cases.js";
import { enginesOf } from "./report/format.js";
import { headlineTables, jobsIn, type Section } from "./report/headline.js";
import { comparisonsIn, type SummaryRow, summaryTable } from "./report/summary.js";
import { systemTables } from "./report/systems.js";
import { type Limit, type Target, targetTable } from "./report/targets.js";
import { distinct, type Run } from "./results.js";

/** The workloads, and the rows of each table. */
export interface Suite {
  readonly catalog: Catalog;
  readonly headline: readonly Section[];
  readonly summary: readonly SummaryRow[];
  readonly targets: readonly Target[];
  readonly limits: readonly Limit[];
}

type Choice = Pick<Options, "view" | "workloads" | "contenders" | "sizes" | "baseline">;

async function jobsInView(suite: Suite, { view, workloads, contenders, sizes }: Choice): Promise<Job[]> {
  const { catalog } = suite;
  const bothSides = async (all: readonly Comparison[]): Promise<Job[]> =>
    (await Promise.all(all.map((comparison) => jobsToCompare(catalog, comparison)))).flat();
  switch (view) {
    case "headline":
      return suite.headline.flatMap(jobsIn);
    case "summary":
      return bothSides(suite.summary.flatMap(comparisonsIn));
    case "targets":
      return [...(await bothSides(suite.targets)), ...suite.limits.map(({ job }) => job)];
    case "cases":
      return (await Promise.all(workloads.map((workload) => catalog.jobsOf(workload, contenders, sizes)))).flat();
  }
}

function onBaseline(job: Job): Job[] {
  if (job.contender === "arena") return [{ ...job, contender: "baseline" }];
  return job.contender === "jit" ? [{ ...job, contender: "baseline-jit" }] : [];
}

export async function jobsFor(suite: Suite, choice: Choice): Promise<Job[]> {
  const jobs = distinct(await jobsInView(suite, choice)).filter(
    (job) => choice.workloads.includes(workloadOf(job)) && choice.contenders.includes(job.contender),
  );
  if (jobs.length === 0) throw new Error("No case fits those flags");
  return choice.baseline === undefined ? jobs : jobs.flatMap((job) => [job, ...onBaseline(job)]);
}

export function report(
  suite: Suite,
  runs: readonly Run[],
  { view, details }: Pick<Options, "view" | "details">,
): string {
  const answer = {
    headline: () => headlineTables(runs, suite.headline),
    summary: () => summaryTable(runs, suite.summary),
    targets: () => targetTable(runs, suite.targets, suite.limits),
    cases: () => [],
  }[view]();
  // Each case's time is also what there is to show of a baseline, or of results that fill no row of the view.
  const showsCases = details || answer.length === 0 || runs.some(({ baseline }) => baseline);
  return [
    `${enginesOf(runs).join(", ")}, on ${runs[0].hardware}.`,
    ...(showsCases ? caseTables(runs, details) : []),
    ...(details ? runs.flatMap(systemTables) : []),
    ...answer,
  ].join("\n\n");
}
