// Telling whether two peers agree.
import type { Family } from "../../harness/case.js";

export const workloads = {
  checksum: { work: "hash entities of eight f32 fields" },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
};
