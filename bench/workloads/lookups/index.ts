// Entities that read by handle or by index. Nothing moves, so every run looks up the same places.
import { type Family, ROUNDING } from "../../harness/case.js";

export const workloads = {
  flow: { work: "steer by a flow field of 256 × 256 and a table of speeds", sizes: [10_000], tolerance: ROUNDING },
  stencil: { work: "spread heat to the four neighbours on a square plate", sizes: [512 * 512], tolerance: ROUNDING },
  "scene-graph": { work: "place each node of a tree with four levels", sizes: [10_000], tolerance: ROUNDING },
  gravity: { work: "sum the pull of every other body", sizes: [1_000], tolerance: ROUNDING },
  "few-lookups": { work: "read one entity each of a small or a huge store", sizes: [100] },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
