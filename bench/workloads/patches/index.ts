// Finding and applying the differences between stores.
import type { Family } from "../../harness/case.js";

export const workloads = {
  diff: { work: "list what differs between two stores, of which 1% of the entities do" },
  apply: { work: "bring a store up to date" },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
