// The lines of the table of checked calls: slot-arena with and without the jit, against the baseline and a Map.
import { type Cases, workloadOf } from "../workloads/index.js";
import type { Job } from "./measure.js";

export const CALLS_SIZE = 10_000;

export interface CallLine {
  readonly key: keyof Cases;
  /** The case that does the same work on 0.2.0, where that lacks a call. */
  readonly older: keyof Cases;
  /** How many times as fast as 0.2.0 it should be with the jit. */
  readonly target?: number;
}

function line(key: keyof Cases, target?: number, older = key): CallLine {
  return { key, older, target };
}

export const CALL_LINES: readonly CallLine[] = [
  ...(["", "mixed-"] as const).flatMap((schema) => [
    line(`${schema}access: ref`, 5),
    line(`${schema}get`, 6),
    line(`${schema}set`, 2.5),
    line(`${schema}churn: insert({…})`, 1.8),
    line(`${schema}loop: for…of`, 3),
    line(`${schema}loop: refs`, 5, `${schema}loop: for…of`),
    line(`${schema}vector-access: vec2`, undefined, `${schema}vector-access: f32 fields`),
  ]),
  line("towers: checked calls", 2),
];

export function isInCalls({ contender, key }: Job): boolean {
  return CALL_LINES.some((line) => {
    if (contender === "map") return key === workloadOf(line);
    if (contender === "baseline") return key === line.older;
    return (contender === "arena" || contender === "jit") && (key === line.key || key === line.older);
  });
}
