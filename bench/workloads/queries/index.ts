// Enemies of which some burn, with two members, and a fifth are frozen. The query is for those that burn and are not frozen.
import type { Family } from "../../harness/case.js";

export const workloads = {
  "query-loop": { work: "hp -= damage * dt for the 4% that match", sizes: [10_000] },
  "query-rare": { work: "the same for the ten that match", sizes: [10_000, 1_000_000] },
  "query-count": { work: "count the 4% that match" },
  "query-toggle": { work: "put out the 10% that burn, ignite another 10%, and loop over the query", sizes: [10_000] },
  "query-watch": { work: "find the 1% that entered or left a query that half match" },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  bitecs: () => import("./bitecs.js"),
  koota: () => import("./koota.js"),
};
