// The ratios and times that the project aims for.
import { USUAL_SIZE } from "./harness/case.js";
import type { Against } from "./harness/comparison.js";
import type { Contender } from "./harness/contenders.js";
import type { Limit, Target } from "./harness/report/targets.js";

function target(
  key: string,
  against: Against,
  least: Target["least"],
  size = USUAL_SIZE,
  contender: Contender = "arena",
): Target {
  return { contender, key, size, against, least };
}

function limit(key: string, milliseconds: number, size: number): Limit {
  return { job: { contender: "arena", key, size }, milliseconds };
}

function indexTargets(size: number): Target[] {
  return [
    target("index-update", ["grid"], 3, size),
    target("index-frame", ["kdbush", "flatbush", "quadtree"], 4, size),
    target("index-near", ["grid"], 1, size),
    target("index-nearest", ["grid"], 1, size),
    target("index-frame", size, 1 / 2.5, size * 10),
  ];
}

export const TARGETS: readonly Target[] = [
  target("update: addScaled", ["typed"], 5),
  target("update: addScaled", ["objects"], 10),
  target("update: columns", ["typed"], 0.9),
  target("read: rowOf", ["objects"], 1),
  target("read: rowOf", ["map"], 5),
  target("churn: columns", ["objects"], 2),
  target("churn: columns", ["objects"], 1, 10_000),
  target("churn: columns", ["bitecs"], 10),
  target("churn: insert({…})", ["bitecs"], 5),
  target("frame: any order", ["objects", "bitecs", "koota", "miniplex"], 3),
  target("frame: any order", ["typed"], 1.5),
  target("frame: keeping order", ["objects", "bitecs", "koota", "miniplex"], 3),
  target("frame: keeping order", ["typed"], 1.5),
  target("iterate: forEach", "iterate: rows", 1 / 3),
  target("sort", ["objects"], 5),
  target("save: snapshot", ["objects"], 20),
  target("checksum", "checksum: snapshot", 4),
  target("frame: any order", ["typed"], 1, 1_000_000),
  target("bounce", ["typed"], 5),
  target("bounce", ["typed"], 1, 100),
  target("bounce-vec3", ["typed"], 3),
  target("seek", ["typed"], 3.5),
  target("turn", ["typed"], 10),
  target("burn", ["typed"], 3),
  target("flock-5", ["typed"], 4, 25_000),
  target("flock-22", ["typed"], 4, 25_000),
  target("nearest", ["typed"], 3, 25_000),
  target("homing: get", "homing: rowOf", 1.2),
  target("homing: get", "homing: rowOf", 1.2, 10_000),
  target("flow", ["typed"], 1.3, 10_000),
  target("stencil", ["typed"], 1.5, 512 * 512),
  target("total", ["typed"], 3, 10_000),
  target("springs: effects", "springs: rowOf", 1.2, 10_000),
  target("trail", ["typed"], 1),
  target("expire: remove", "expire: removeWhere", 1, 10_000),
  target("hits: among 1,000,000", "hits: among 10,000", 0.1, 250),
  target("flock-5", 25_000, 1 / 1.5, 250_000),
  target("diff", ["typed"], 2),
  target("apply: a removal in the middle, keeping order", "apply: copyFrom", 1),
  target("game", ["typed", "objects", "bitecs"], 4, 25_000),
  target("towers: function kernels", ["objects"], { v8: 1.8, firefox: 1.6 }, 10_000),
  target("towers: function kernels", ["objects"], 1.2, 1_000),
  target("towers: text kernels", ["objects"], 2.5, 10_000, "jit"),
  target("towers: text kernels", ["objects"], 1, 1_000, "jit"),
  target("vector-loop: function kernel", ["objects"], 3, 10_000),
  target("vector-loop: refs", ["objects"], 0.4, 10_000, "jit"),
  target("vector-loop: refs", ["objects"], 0.3, 10_000),
  target("towers: refs", ["objects"], { v8: 0.55, firefox: 0.4 }, 10_000, "jit"),
  target("towers: refs", ["objects"], { v8: 0.5, firefox: 0.4 }, 10_000),
  target("query-loop", ["objects"], 2, 10_000),
  target("query-loop", ["koota"], 1, 10_000),
  target("query-count", ["objects"], 10),
  target("query-toggle", ["bitecs", "koota"], 2, 10_000),
  target("query-watch", "query-watch: a bare loop", 1 / 3),
  ...indexTargets(10_000),
  ...indexTargets(100_000),
];

export const LIMITS: readonly Limit[] = [
  limit("compile", 5, 100),
  limit("towers-compile", 100, 100),
  limit("refs-first", 7, 10_000),
];
