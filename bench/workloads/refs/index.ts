// What it costs to make refs, and to keep them up to date. The entities have two "vec2" fields.
import type { Family } from "../../harness/case.js";

const sizes = [10_000];

export const workloads = {
  "refs-first": { work: "take each entity's first ref, and read both of its vectors", sizes },
  "refs-remove": { work: "remove every entity, in random order", sizes },
  "refs-sort": { work: "sort shuffled entities", sizes },
  "refs-rollback": { work: "copyFrom, after a frame that removed 1% and inserted as many", sizes },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = { arena: () => import("./arena.js") };
