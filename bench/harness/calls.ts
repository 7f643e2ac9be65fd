// The lines of the table that holds slot-arena against a baseline, each with the jit and without.
import type { Job } from "./case.js";

export const CALLS_SIZE = 10_000;

export const CALL_LINES: readonly Job["key"][] = [
  ...(["", "mixed-"] as const).flatMap((schema): Job["key"][] => [
    `${schema}access: ref`,
    `${schema}get`,
    `${schema}set`,
    `${schema}churn: insert({…})`,
    `${schema}loop: for…of`,
    `${schema}loop: refs`,
    `${schema}vector-access: vec2`,
  ]),
  "vector-loop: refs",
  "iterate: for…of",
  "towers: text kernels",
  "towers: refs",
];
