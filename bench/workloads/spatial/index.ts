// Questions from JavaScript about who is near a point. A run asks one for every five entities, so five times the time
// for an entity is the time for a query.
import type { Family } from "../../harness/case.js";

const sizes = [100_000, 10_000];

export const workloads = {
  "index-update": { work: "replace one entity, and index them all again", sizes },
  "index-frame": { work: "the same, and then queries that find about 7 each", sizes },
  "index-near": { work: "those queries alone", sizes },
  "index-nearest": { work: "the nearest of about 7 within a radius", sizes },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  grid: () => import("./grid.js"),
  kdbush: () => import("./kdbush.js"),
  flatbush: () => import("./flatbush.js"),
  quadtree: () => import("./quadtree.js"),
};
