// Entities that have fields of four widths, a vector and a string.
import type { Family } from "../../harness/case.js";

export const workloads = {
  "mixed-filter": { work: "remove the 10% with x below a bound", sizes: [10_000] },
  "mixed-copy": { work: "overwrite a store with another", sizes: [10_000], allocation: true },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
};
