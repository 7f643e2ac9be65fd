// Kernels that write beyond their own entity.
import { type Family, ROUNDING } from "../../harness/case.js";

export const workloads = {
  total: { work: "sum mass * length(pos) over a random half", sizes: [10_000], tolerance: ROUNDING },
  springs: {
    work: "push two of half as many points, each held by handle",
    sizes: [10_000],
    tolerance: ROUNDING,
  },
  trail: { work: "add to a random cell of a table of 512 × 512", sizes: [100_000] },
  expire: { work: "move and age, remove the expired 1% and spawn as many", sizes: [10_000] },
  hits: { work: "damage one entity each of a small or a huge store, by handle", sizes: [250] },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
