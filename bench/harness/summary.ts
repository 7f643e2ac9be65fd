// The comparisons that the manual shows, wins and losses alike.

import { type Cases, USUAL_SIZE } from "../workloads/index.js";
import { type Against, type Comparison, isOurs, isRival } from "./comparison.js";
import type { Job } from "./measure.js";

export interface SummaryRow extends Comparison {
  readonly work: string;
}

function row(work: string, key: keyof Cases, against: Against, size = USUAL_SIZE): SummaryRow {
  return { work, key, against, size };
}

export const SUMMARY: readonly SummaryRow[] = [
  row("a whole game frame", "game", ["typed", "objects", "bitecs"], 25_000),
  row("a whole game frame", "game", ["objects"], 25_000),
  row("a whole particle frame", "frame: any order", ["objects", "bitecs", "koota", "miniplex"]),
  row("a whole particle frame", "frame: any order", ["typed"]),
  row("the same, keeping the order", "frame: keeping order", ["typed"]),
  row("`compile`: gravity, drag and walls", "bounce", ["typed"]),
  row("the same on vectors of three", "bounce-vec3", ["typed"]),
  row("`compile`: square roots", "seek", ["typed"]),
  row("`compile`: a sine and a cosine", "turn", ["typed"]),
  row("`near`: 5 neighbours each", "flock-5", ["typed"], 25_000),
  row("`near`: 22 neighbours each", "flock-22", ["typed"], 25_000),
  row("`near`: the nearest, in 3D", "nearest", ["typed"], 25_000),
  row("`get` in a kernel", "homing: get", "homing: rowOf"),
  row("`addScaled`", "update: addScaled", ["typed"]),
  row("`sort`", "sort", ["objects"]),
  row("`diff`, with 1% changed", "diff", ["typed"]),
  row("a random read by `rowOf`", "read: rowOf", ["map"]),
  row("a random read by `rowOf`", "read: rowOf", ["objects"]),
  row("a random read by `rowOf`", "read: rowOf", ["typed"]),
  row("`ref`: x += vx, at random", "access: ref", ["objects"], 10_000),
  row("`forEach`", "iterate: forEach", ["objects"]),
  row("`remove`, `insert({…})`", "churn: insert({…})", ["bitecs"], 10_000),
  row("`remove`, `insert({…})`", "churn: insert({…})", ["objects"], 10_000),
];

export function isInSummary(job: Job): boolean {
  return SUMMARY.some((row) => isOurs(row, job) || isRival(row, job));
}
