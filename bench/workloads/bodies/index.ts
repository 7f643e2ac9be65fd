// Entities that have x, y, vx and vy. In `frame` they have `life` too.
import type { Family } from "../../harness/case.js";

export const workloads = {
  footprint: { work: "hold the entities, after one loop over them", measures: "bytes" },
  update: { work: "x += vx * dt; y += vy * dt" },
  read: { work: "read x of entities picked at random" },
  frame: { work: "move, age, remove the expired 1%, spawn as many", countsCollections: true },
  iterate: { work: "x += vx on each entity in turn" },
  sort: { work: "sort shuffled entities by x" },
  save: { work: "save to bytes or text, and load" },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  typed: () => import("./typed.js"),
  map: () => import("./map.js"),
  bitecs: () => import("./bitecs.js"),
  koota: () => import("./koota.js"),
  miniplex: () => import("./miniplex.js"),
};
