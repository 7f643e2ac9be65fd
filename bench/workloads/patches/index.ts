// Finding and applying the differences between stores, and rolling them back.
import type { Family } from "../../harness/case.js";

export const workloads = {
  diff: { work: "list what differs between two stores, of which 1% of the entities do" },
  "diff-fields": {
    work: "list what differs in some fields or in all, where 1% of the entities differ in one of eight",
  },
  apply: { work: "bring a store up to date" },
  rollback: { work: "overwrite three stores, with a fifth as many links as each has entities", sizes: [10_000] },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  typed: () => import("./typed.js"),
};
