// One of slot-arena's cases, held against others.
import { type Job, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import type { Contender } from "./contenders.js";
import { type Run, resultOf, type SpeedUp, speedUp } from "./results.js";

/** Rivals, of whose cases the fastest counts; the key of another of our cases; or another size of the same case. */
export type Against = readonly Contender[] | string | number;

export interface Comparison extends Job {
  readonly against: Against;
}

function ourOtherJob({ contender, key, size }: Job, against: string | number): Job {
  return typeof against === "string" ? { contender, key: against, size } : { contender, key, size: against };
}

/** Both sides. */
export async function jobsToCompare(catalog: Catalog, { against, contender, key, size }: Comparison): Promise<Job[]> {
  const ours = { contender, key, size };
  if (typeof against !== "object") return [ours, ourOtherJob(ours, against)];
  return [ours, ...(await catalog.jobsOf(workloadOf(ours), against, [size]))];
}

/** Undefined unless the run has a time for our case and for each rival. */
export function compare(run: Run, { against, ...ours }: Comparison): SpeedUp | undefined {
  const timing = resultOf(run, ours)?.timing;
  if (typeof against !== "object") {
    const other = resultOf(run, ourOtherJob(ours, against))?.timing;
    return timing && other && speedUp(timing, [other]);
  }
  const peers = run.results.filter((result) => workloadOf(result) === workloadOf(ours) && result.size === ours.size);
  const rivals = against.map((name) =>
    peers.flatMap((peer) => (peer.contender === name && peer.timing ? [peer.timing] : [])),
  );
  return timing && rivals.every(({ length }) => length > 0) ? speedUp(timing, rivals.flat()) : undefined;
}
