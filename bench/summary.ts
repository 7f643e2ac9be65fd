// The comparisons that the manual shows, wins and losses alike.

import { USUAL_SIZE } from "./harness/case.js";
import type { Against, SummaryRow } from "./harness/comparison.js";

function row(work: string, key: string, against: Against, size = USUAL_SIZE): SummaryRow {
  return { work, key, against, size };
}

function withJit(plain: SummaryRow): SummaryRow {
  return { ...plain, work: `${plain.work}, with the jit`, contender: "jit" };
}

/** A checked call against a Map and against objects, each with the jit and without. */
function checked(work: string, key: string): SummaryRow[] {
  const rows = [row(work, key, ["map"], 10_000), row(work, key, ["objects"], 10_000)];
  return rows.flatMap((plain) => [withJit(plain), plain]);
}

export const SUMMARY: readonly SummaryRow[] = [
  row("the flock game", "game", ["typed", "objects", "bitecs"], 25_000),
  ...[10_000, 1000].flatMap((size) => [
    row("the tower-defence game, the guide's way", "towers: function kernels", ["objects"], size),
    row("the tower-defence game, the fastest way", "towers: text kernels", ["objects"], size),
  ]),
  row('a function as a kernel, on two `"vec2"` fields', "vector-loop: function kernel", ["objects"], 10_000),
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
  row("a flow field and a table in a kernel", "flow", ["typed"], 10_000),
  row("a five-point stencil by `atRow`", "stencil", ["typed"], 512 * 512),
  row("`addScaled`", "update: addScaled", ["typed"]),
  row("`sort`", "sort", ["objects"]),
  row("`diff`, with 1% changed", "diff", ["typed"]),
  row("a random read by `rowOf`", "read: rowOf", ["map"]),
  row("a random read by `rowOf`", "read: rowOf", ["objects"]),
  row("a random read by `rowOf`", "read: rowOf", ["typed"]),
  row("the index: an update, and `near` for a fifth", "index-frame", ["kdbush", "flatbush", "quadtree"], 10_000),
  row("the index: an update, and `near` for a fifth", "index-frame", ["grid"], 10_000),
  row("the index: `nearest`", "index-nearest", ["grid"], 10_000),
  row("`checksum`", "checksum", "checksum: snapshot"),
  row("`forEach`", "iterate: forEach", ["objects"]),
  row("`remove`, `insert({…})`", "churn: insert({…})", ["bitecs"], 10_000),
  ...checked("`ref`: x += vx, at random", "access: ref"),
  ...checked("`get`", "get"),
  ...checked("`set`", "set"),
  ...checked("`remove`, `insert({…})`", "churn: insert({…})"),
  row('a loop over `refs()`, on two `"vec2"` fields', "vector-loop: refs", ["objects"], 10_000),
  row("the tower-defence game on refs alone", "towers: refs", ["objects"], 10_000),
];
