// What a folder of workloads gives the harness.
import type { Contender } from "./contenders.js";

export const USUAL_SIZE = 100_000;

export interface Specification {
  readonly work: string;
  /** The numbers of entities when none are given, if not 100,000. */
  readonly sizes?: readonly number[];
  /** By what share two checksums may differ, for work that rounds differently in f32 and f64. By default, none. */
  readonly tolerance?: number;
  /**
   * What to measure, if not the time of a warm run: the time of the first run in each process or page, or the bytes held
   * for each entity, which only Node reports. Neither has a checksum.
   */
  readonly measures?: "first run" | "bytes";
  /** Whether `--details` counts the garbage collections in 1,000 runs. */
  readonly countsCollections?: boolean;
}

/** A tolerance: JavaScript rounds to f32 only when it stores, and a compiled kernel does so at each step. */
export const ROUNDING = 1e-6;

export interface Case {
  /** The timed work, which covers as many entities as the case was made for. It returns what it computed, if anything. */
  run(): unknown;
  /** Untimed, before each run. */
  reset?(): void;
  /** The parts of a run, in their order, for a case whose time is also reported by system. */
  readonly systems?: Readonly<Record<string, () => void>>;
  /** The values of x, for a case that changes them. */
  xs?(): Iterable<number>;
  /** WebAssembly memory, which the engine's own figures leave out. */
  wasmBytes?(): number;
}

/** A contender's cases. A key is a workload, or a workload and the idiom used: "update: addScaled". */
export type Cases = Readonly<Record<string, (size: number) => Case>>;

export function workloadOf({ key }: { readonly key: string }): string {
  return key.split(":")[0];
}

/** One contender's case at one size, which gets a process or page of its own. */
export interface Job {
  readonly contender: Contender;
  readonly key: string;
  readonly size: number;
}

/** A file of one contender's cases, which only that contender's processes and pages load. */
type CaseFile = () => Promise<{ readonly cases: Cases }>;

/** Workloads that share their entities, and the contenders that run them. */
export interface Family {
  readonly workloads: Readonly<Record<string, Specification>>;
  readonly contenders: { readonly [name in Contender]?: CaseFile };
}
