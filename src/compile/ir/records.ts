// What a program reads and writes in records and plain arrays. It holds names and types, and never a value.

/** The way from a parameter to something inside it. */
export interface Path {
  /** Among the signature's records: the `first` of the one that the source names. */
  readonly record: number;
  /** The name by which the source calls that parameter. */
  readonly name: string;
  readonly keys: readonly string[];
  /**
   * After how many steps a run may find null, where a function met a ref or an optional field. All beyond then reads as 0.
   * For a table, the steps go on through the index and `inner`.
   */
  readonly nullAfter?: readonly number[];
}

/**
 * What a run must find at the end of a path.
 * - `whole`: a number without a fraction, as a ref's integer field and an array's length are.
 * - `handle`: a handle, a ref or null.
 * - `object`: any object, which a function tests and reads nothing of. It is only checked.
 * - `presence`: an optional field of a ref, which counts as a bool.
 */
export type ScalarType = "number" | "whole" | "bool" | "handle" | "object" | "presence";

export interface RecordScalar extends Path {
  readonly type: ScalarType;
}

/** A table that each run gathers from the array at the end of the path: one scalar from each element. */
export interface RecordTable extends RecordScalar {
  /** The way from an element to that scalar. */
  readonly inner: readonly string[];
  /** Whether the array was empty, so that `type` is only what is taken for granted then. */
  readonly isAssumed: boolean;
}

export interface RecordNeeds {
  /** `Needs.parameters` counts them after the numbers of the run's values. */
  readonly scalars: RecordScalar[];
  /** Steps count them after the signature's tables. */
  readonly tables: RecordTable[];
  /** An `Effect` names one by its place here. */
  readonly written: RecordScalar[];
}

/** As a message shows it: `KINDS[2].armour`. */
export function showPath(name: string, keys: readonly (string | number)[]): string {
  const step = (key: string | number): string => {
    if (/^(\d+|…)$/.test(`${key}`)) return `[${key}]`;
    return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`;
  };
  return name + keys.map(step).join("");
}
