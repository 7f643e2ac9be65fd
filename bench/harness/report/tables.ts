import { workloadOf } from "../case.js";
import { compare, type SummaryRow } from "../comparison.js";
import { CONTENDERS } from "../contenders.js";
import { type Result, type Run, speedUp } from "../results.js";
import { callsTable } from "./calls.js";
import { figure, labelOf, nameOf, table, times } from "./format.js";
import { systemSections } from "./systems.js";
import { type Limit, type Target, targetTable } from "./targets.js";

/** Fewer faults than this for each millisecond of work change the time by a few percent at most. */
const NOTABLE_FAULTS = 5;

/** Nanoseconds, and that time over the time of the arena's first case of the workload. */
function timeCell({ results }: Run, row: Result): string {
  const peers = results.filter((result) => result.size === row.size && workloadOf(result) === workloadOf(row));
  const result = peers.find(({ contender, key }) => contender === row.contender && key === row.key);
  if (!result?.timing) return result?.failure ? `failed: ${result.failure}` : "";
  const { ns, spread, faults = 0 } = result.timing;
  const ours = peers.find(({ contender }) => contender === "arena")?.timing;
  const parts = [`${figure(ns)} ns ±${Math.round(spread * 100)}%`];
  if (ours && ours !== result.timing) parts.push(times(speedUp(ours, [result.timing])));
  if (faults >= (NOTABLE_FAULTS * ns * row.size) / 1e6) parts.push(`${figure(faults)} faults`);
  if (result.allocated !== undefined) parts.push(`allocates ${result.allocated.toLocaleString("en")} B`);
  return parts.join(", ");
}

function timeTable(runs: readonly Run[], size: number): string {
  const present = runs.filter(({ results }) => results.some((result) => result.size === size));
  const results = present[0].results.filter((result) => result.size === size);
  const rows = results.map((result, i) => [
    i > 0 && workloadOf(results[i - 1]) === workloadOf(result) ? "" : workloadOf(result),
    labelOf(result),
    ...present.map((run) => timeCell(run, result)),
  ]);
  return table(["work", "contender", ...present.map(({ engine }) => engine)], rows);
}

function footprintTable(runs: readonly Run[]): string | undefined {
  const counted = runs.filter(({ results }) => results.some((result) => result.collections));
  const rows = Object.entries(CONTENDERS).flatMap(([name, { label, detectsStale }]) => {
    const own = ({ results }: Run): Result[] => results.filter(({ contender }) => contender === name);
    const bytes = runs.flatMap(own).find((result) => result.bytes)?.bytes;
    const collections = counted.map((run) => own(run).find((result) => result.collections)?.collections);
    if (bytes === undefined && !collections.some(Boolean)) return [];
    const cells = collections.map((count) => (count ? `${count.minor} minor, ${count.full} full` : ""));
    return [[label, detectsStale, bytes ? figure(bytes) : "", ...cells]];
  });
  const head = ["contender", "detects a stale handle", "bytes an entity"];
  return rows.length ? table([...head, ...counted.map(({ engine }) => `1,000 frames, ${engine}`)], rows) : undefined;
}

/** How the cost for each entity grows with ten times as many, beside that of typed arrays doing the same work. */
function scalingTable(runs: readonly Run[]): string | undefined {
  const growth = ({ results }: Run, matches: (result: Result) => boolean): string => {
    const [small, large] = [100_000, 1_000_000].map(
      (size) => results.find((r) => r.size === size && matches(r))?.timing,
    );
    return small && large ? `${figure(large.ns / small.ns)}×` : "";
  };
  const rows = runs[0].results
    .filter(({ contender, size }) => contender === "arena" && size === 1_000_000)
    .map((row) => [
      row.key,
      ...runs.flatMap((run) => [
        growth(run, ({ contender, key }) => contender === "arena" && key === row.key),
        growth(run, (result) => result.contender === "typed" && workloadOf(result) === workloadOf(row)),
      ]),
    ])
    .filter((row) => row[1]);
  return rows.length
    ? table(["slot-arena", ...runs.flatMap(({ engine }) => [engine, "typed arrays"])], rows)
    : undefined;
}

function summaryTable(runs: readonly Run[], summary: readonly SummaryRow[]): string | undefined {
  const rows = summary.flatMap((row) => {
    const cells = runs.map((run) => compare(run, row)).map((by) => (by ? `${figure(by.lowest ?? by.median)}×` : ""));
    return cells.some(Boolean) ? [[row.work, figure(row.size), nameOf(row.against), ...cells]] : [];
  });
  return rows.length ? table(["work", "entities", "against", ...runs.map(({ engine }) => engine)], rows) : undefined;
}

/** Joins the runs of one engine, which may have been made at different sizes. */
function byEngine(runs: readonly Run[]): Run[] {
  const joined = new Map<string, Run>();
  for (const run of runs)
    joined.set(run.engine, { ...run, results: [...(joined.get(run.engine)?.results ?? []), ...run.results] });
  return [...joined.values()];
}

export function report(
  separate: readonly Run[],
  summary: readonly SummaryRow[],
  targets: readonly Target[],
  limits: readonly Limit[],
): string {
  const runs = byEngine(separate);
  const sizes = [...new Set(runs.flatMap(({ results }) => results.map(({ size }) => size)))];
  const sections: [string, string | undefined][] = [
    ...sizes.map((size): [string, string] => [`${figure(size)} entities`, timeTable(runs, size)]),
    ...runs.flatMap(systemSections),
    ["Footprint", footprintTable(runs)],
    ["Cost an entity at 1,000,000, over that at 100,000", scalingTable(runs)],
    ["Targets", targetTable(runs, targets, limits)],
    ["Times as fast as the fastest rival, in the lowest round", summaryTable(runs, summary)],
    ...runs.flatMap((run) =>
      sizes.map((size): [string, string | undefined] => [
        `Checked calls on ${figure(size)} entities in ${run.engine}: nanoseconds, and times as fast`,
        callsTable(run, size),
      ]),
    ),
  ];
  const commit = separate.find(({ baseline }) => baseline)?.baseline;
  const legend = [
    "Nanoseconds an entity. × is that time over slot-arena's first row, in the median round: above 1, slot-arena is faster.",
    "Page faults that outlast the warm-up, and allocated bytes, are for one run over all entities.",
    ...(commit ? [`The baseline is commit ${commit}.`] : []),
  ].join("\n");
  const parts = sections.filter(([, body]) => body).map(([title, body]) => `### ${title}\n\n${body}`);
  return [`On ${runs[0].hardware}. ${legend}`, ...parts].join("\n\n");
}
