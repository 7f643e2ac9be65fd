// The comparisons that docs/benchmarks.md shows, wins and losses alike.
import type { Contender } from "./harness/contenders.js";
import type { SummaryRow } from "./harness/report/summary.js";

/** A row for each rival, or for each group of rivals. */
function rows(work: string, key: string, size: number, ...rivals: (Contender | Contender[])[]): SummaryRow[] {
  return rivals.map((rival) => ({ work, contender: "arena", key, size, against: [rival].flat() }));
}

function checkedCall(work: string, key: string): SummaryRow[] {
  return rows(work, key, 10_000, "map", "objects").map((row) => ({ ...row, alsoWithJit: true }));
}

export const SUMMARY: readonly SummaryRow[] = [
  rows("the flock game", "game", 25_000, ["objects", "typed", "bitecs"]),
  rows("the particle frame", "frame: any order", 100_000, "objects", ["bitecs", "koota", "miniplex"], "typed"),
  rows("the particle frame, keeping the order", "frame: keeping order", 100_000, "typed"),
  rows("a kernel: gravity, drag and walls", "bounce", 100_000, "typed"),
  rows("a kernel: a sine and a cosine", "turn", 100_000, "typed"),
  rows("a kernel: `near`, 22 neighbours each", "flock-22", 25_000, "typed"),
  rows("a kernel: look-ups in two tables", "flow", 10_000, "typed"),
  rows("a kernel: a total", "total", 10_000, "typed"),
  rows("a kernel: scattered adds to a table", "trail", 100_000, "typed"),
  rows(
    "the spatial index: an update, then 2,000 `near` calls",
    "index-frame",
    10_000,
    ["kdbush", "flatbush", "quadtree"],
    "grid",
  ),
  rows("`sort`", "sort", 100_000, "objects"),
  rows("`diff`, with 1% changed", "diff", 100_000, "typed"),
  checkedCall("`get`", "get"),
  checkedCall("`set`", "set"),
  checkedCall("`remove`, then `insert`", "churn: insert({…})"),
  rows('a loop over `refs()`, on two `"vec2"` fields', "vector-loop: refs", 10_000, "objects"),
  rows("that loop as a function kernel", "vector-loop: function kernel", 10_000, "objects"),
  rows("`ref`, at random", "access: ref", 10_000, "map", "objects"),
  rows("a loop over a query that 4% match", "query-loop", 10_000, "objects", "koota", "bitecs"),
  rows("a loop over a query that ten match", "query-rare", 100_000, "koota"),
].flat();
