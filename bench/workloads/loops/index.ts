// Loops that users write, which the arena compiles. scenes.ts has their entities.
import { type Family, ROUNDING } from "../../harness/case.js";

export const workloads = {
  bounce: { work: "gravity, drag, walls and age, over five f32 fields", sizes: [100_000, 100], tolerance: ROUNDING },
  "bounce-vec3": { work: "the same in space, over two vectors of three and an age", tolerance: ROUNDING },
  seek: { work: "chase a point: two square roots, two divisions and a speed limit", tolerance: ROUNDING },
  turn: { work: "move along a turning heading: a sine and a cosine", tolerance: ROUNDING },
  burn: { work: "burn or heal, over f32, u8 and bool fields", tolerance: ROUNDING },
  compile: { work: "compile 30 lines that are new, and run them once", sizes: [100] },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
