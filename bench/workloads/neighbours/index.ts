// Entities that read others. Building the grid is part of each run.
import { type Family, ROUNDING } from "../../harness/case.js";

/** Rounding to f32 can put a neighbour on the other side of the radius. */
const BORDERLINE = 1e-5;

export const workloads = {
  game: {
    work: "flocking, a speed limit, walls, homing missiles, hits, removals and spawns",
    sizes: [25_000],
    tolerance: ROUNDING,
  },
  "flock-5": { work: "steer by about 5 neighbours", sizes: [25_000, 250_000], tolerance: BORDERLINE },
  "flock-22": { work: "steer by about 22 neighbours", sizes: [25_000], tolerance: BORDERLINE },
  nearest: { work: "target the nearest of about 5 in another store, in 3D", sizes: [25_000], tolerance: BORDERLINE },
  homing: {
    work: "steer at a target held by handle, a tenth of which are dead",
    sizes: [100_000, 10_000],
    tolerance: ROUNDING,
  },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  typed: () => import("./typed.js"),
  bitecs: () => import("./bitecs.js"),
};
