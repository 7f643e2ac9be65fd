// One of the arena's cases, held against others.

import { type Job, workloadOf } from "./case.js";
import type { Contender } from "./contenders.js";
import { type Run, type SpeedUp, speedUp } from "./results.js";

/**
 * Rivals, of whose cases the fastest counts; another case of the arena's; or the same case, on the baseline or at
 * another size.
 */
export type Against = readonly Contender[] | string | number;

export interface Comparison {
  readonly key: string;
  readonly against: Against;
  readonly size: number;
  /** Which form of slot-arena runs our case, if not the plain one. */
  readonly contender?: "jit";
}

export interface SummaryRow extends Comparison {
  readonly work: string;
}

export function isOurs({ key, size, contender }: Comparison, job: Job): boolean {
  return job.contender === (contender ?? "arena") && job.key === key && job.size === size;
}

export function isRival(comparison: Comparison, job: Job): boolean {
  const { key, against, size } = comparison;
  if (typeof against === "number") return isOurs({ ...comparison, size: against }, job);
  if (against === "baseline") return job.contender === "baseline" && job.key === key && job.size === size;
  if (typeof against === "string") return isOurs({ ...comparison, key: against }, job);
  return against.includes(job.contender) && workloadOf(job) === workloadOf(comparison) && job.size === size;
}

/** Undefined if the run lacks either side. */
export function compare({ results }: Run, comparison: Comparison): SpeedUp | undefined {
  const ours = results.find((result) => isOurs(comparison, result))?.timing;
  const rivals = results.filter((result) => isRival(comparison, result)).flatMap(({ timing }) => timing ?? []);
  return ours && rivals.length ? speedUp(ours, rivals) : undefined;
}
