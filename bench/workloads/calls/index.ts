// Calls on one entity at a time. Each is measured on four f32 fields, and as "mixed-…" on entities that also have a
// u16, a bool and a string. entities.ts has both.
import type { Family } from "../../harness/case.js";

const sizes = [10_000];

export const workloads = {
  access: { work: "x += vx on entities picked at random", sizes },
  get: { work: "read x and vx of entities picked at random", sizes },
  set: { work: "write x and y of entities picked at random", sizes },
  churn: { work: "remove one at random, insert one" },
  loop: { work: "move each entity in turn and test a field, which is seven accesses", sizes },
  "vector-access": { work: "pos.x += vel.x on entities picked at random", sizes },
  "vector-loop": { work: "pos += vel * dt for each entity in turn, by x and y", sizes },
  "mixed-access": { work: "x += vx on entities picked at random", sizes },
  "mixed-get": { work: "read x and hp of entities picked at random", sizes },
  "mixed-set": { work: "write x and hp of entities picked at random", sizes },
  "mixed-churn": { work: "remove one at random, insert one", sizes },
  "mixed-loop": { work: "move each entity in turn and test its hp, which is seven accesses", sizes },
  "mixed-vector-access": { work: "pos.x += vel.x on entities picked at random", sizes },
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
