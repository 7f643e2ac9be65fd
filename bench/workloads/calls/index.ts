// Calls on one entity at a time. The entities have four f32 fields, or in `vector-loop` two "vec2" fields.
import type { Family } from "../../harness/case.js";

const sizes = [10_000];

export const workloads = {
  access: { work: "x += vx on entities picked at random", sizes },
  get: { work: "read x and vx of entities picked at random", sizes },
  set: { work: "write x and y of entities picked at random", sizes },
  churn: { work: "remove one at random, insert one", sizes },
  loop: { work: "move each entity in turn and test a field, which is seven accesses", sizes },
  "vector-loop": { work: "pos += vel * dt for each entity in turn, by x and y", sizes },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  map: () => import("./map.js"),
  bitecs: () => import("./bitecs.js"),
};
