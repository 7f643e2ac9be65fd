// Entities that have x, y, vx and vy. In `frame` they have `life` too.
import type { Family } from "../../harness/case.js";

export const workloads = {
  update: { work: "x += vx * dt; y += vy * dt", headline: true },
  read: { work: "read x of entities picked at random" },
  spawn: { work: "insert all from arrays, then remove all" },
  grow: { work: "insert one by one into a new, empty store" },
  frame: { work: "move, age, remove the expired 1%, spawn as many", headline: true },
  filter: { work: "remove the 10% with x below a bound" },
  clear: { work: "remove all", sizes: [10_000] },
  sum: { work: "sum of x" },
  min: { work: "least x" },
  max: { work: "greatest x" },
  count: { work: "count the 10% with x below a bound" },
  iterate: { work: "x += vx on each entity in turn" },
  sort: { work: "sort shuffled entities by x" },
  copy: { work: "overwrite a store with another" },
  clone: { work: "make an independent copy" },
  save: { work: "save to bytes or text, and load" },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  typed: () => import("./typed.js"),
  map: () => import("./map.js"),
  slotmap: () => import("./slotmap.js"),
  bitecs: () => import("./bitecs.js"),
  koota: () => import("./koota.js"),
  miniplex: () => import("./miniplex.js"),
};
