// What a run finds, and what follows from it.

import { type Job, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import type { Collections } from "./hosts/host.js";
import type { SystemTimes } from "./measure.js";
import { median, spreadOf } from "./statistics.js";

/** One process or page of a case. */
export interface Round {
  /** Nanoseconds an entity in each pass over the workload's cases, or null where a slow case sat the pass out. */
  readonly slices: (number | null)[];
  readonly checksum: number;
  /** Page faults in a typical run of each slice, where the host counts them. */
  readonly faults: number[];
  systems?: SystemTimes;
}

export interface Timing {
  /** Nanoseconds an entity in the median round. */
  readonly ns: number;
  /** The median absolute deviation as a share, between slices or between rounds, whichever is greater. */
  readonly spread: number;
  readonly checksum: number;
  /** Page faults in a typical run. */
  readonly faults: number | undefined;
  readonly rounds: readonly Round["slices"][];
  /** The median of the rounds, for a case that has systems. */
  readonly systems?: SystemTimes;
}

export interface Result extends Job {
  timing?: Timing;
  /** Why a rival has no figure. */
  failure?: string;
  /** Held for each entity. */
  bytes?: number;
  collections?: Collections;
}

export interface Run {
  readonly engine: string;
  readonly hardware: string;
  /** The commit that the contender "baseline" was built from. */
  readonly baseline?: string;
  readonly results: readonly Result[];
}

function isSameJob(a: Job, b: Job): boolean {
  return a.contender === b.contender && a.key === b.key && a.size === b.size;
}

export function distinct(jobs: readonly Job[]): Job[] {
  return jobs.filter((job, i) => jobs.findIndex((other) => isSameJob(job, other)) === i);
}

export function resultOf({ results }: Run, job: Job): Result | undefined {
  return results.find((result) => isSameJob(result, job));
}

function systemsOf(rounds: readonly Round[]): SystemTimes | undefined {
  const all = rounds.flatMap(({ systems }) => (systems ? [systems] : []));
  if (all.length === 0) return undefined;
  return Object.fromEntries(Object.keys(all[0]).map((name) => [name, median(all.map((times) => times[name]))]));
}

export function timingOf(rounds: readonly Round[]): Timing {
  const times = rounds.map(({ slices }) => slices.filter((ns) => ns !== null));
  const medians = times.map(median);
  const faults = rounds.flatMap((round) => round.faults);
  return {
    ns: median(medians),
    spread: Math.max(median(times.map(spreadOf)), spreadOf(medians)),
    checksum: rounds[0].checksum,
    faults: faults.length ? median(faults) : undefined,
    rounds: rounds.map(({ slices }) => slices),
    systems: systemsOf(rounds),
  };
}

export interface SpeedUp {
  readonly median: number;
  /** Left out if there was only one round. */
  readonly lowest?: number;
}

/** Only slices of one pass are compared, since the machine's speed drifts between passes. */
function ratioOf(ours: Round["slices"], theirs: Round["slices"]): number {
  return median(theirs.flatMap((ns, pass) => (ns && ours[pass] ? [ns / ours[pass]] : [])));
}

/** How many times as long the rivals take. In each round, the fastest of them counts. */
export function speedUp(ours: Timing, rivals: readonly Timing[]): SpeedUp {
  const shared = Math.min(...rivals.map(({ rounds }) => rounds.length));
  const ratios = ours.rounds
    .slice(0, shared)
    .map((slices, round) => Math.min(...rivals.map(({ rounds }) => ratioOf(slices, rounds[round]))));
  return { median: median(ratios), lowest: ratios.length > 1 ? Math.min(...ratios) : undefined };
}

export function agree(a: number, b: number, tolerance = 0): boolean {
  return Number.isFinite(a - b) && Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b));
}

export function checkAgreement(catalog: Catalog, results: readonly Result[]): void {
  for (const result of results) {
    const workload = workloadOf(result);
    const first = results.find((other) => other.timing && other.size === result.size && workloadOf(other) === workload);
    if (!result.timing || !first?.timing) continue;
    if (agree(result.timing.checksum, first.timing.checksum, catalog.specificationOf(workload).tolerance)) continue;
    const [a, b] = [result, first].map((r) => `${r.contender} "${r.key}" has ${r.timing?.checksum}`);
    throw new Error(`The checksums disagree at size ${result.size}: ${a}, and ${b}`);
  }
}
