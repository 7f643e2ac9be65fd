// Entities that have fields of four widths, a vector and a string.
import type { Family } from "../../harness/case.js";

export const workloads = {
  "mixed-access": { work: "x += vx on entities picked at random", sizes: [10_000] },
  "mixed-churn": { work: "remove one at random, insert one", sizes: [10_000] },
  "mixed-set": { work: "write x and hp of entities picked at random", sizes: [10_000] },
  "mixed-filter": { work: "remove the 10% with x below a bound", sizes: [10_000] },
  "mixed-copy": { work: "overwrite a store with another", sizes: [10_000], allocation: true },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
};
