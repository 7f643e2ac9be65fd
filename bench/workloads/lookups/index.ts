// Entities that read by index. Nothing moves, so every run looks up the same places.
import { type Family, ROUNDING } from "../../harness/case.js";

export const workloads = {
  flow: { work: "steer by a flow field of 256 × 256 and a table of speeds", sizes: [10_000], tolerance: ROUNDING },
  stencil: { work: "spread heat to the four neighbours on a square plate", sizes: [512 * 512], tolerance: ROUNDING },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
