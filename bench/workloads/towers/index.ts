// A tower-defence game. scene.ts has its rules, and says why every version arrives at the same checksum.
import type { Family } from "../../harness/case.js";

export const workloads = {
  towers: {
    work: "a flow field, crowding, towers, piercing shots, bombs, healers and loot",
    sizes: [10_000, 1000],
    // The index breaks a tie by row, and the grid by position. That moves the checksum by 2e-7 at 10,000 enemies.
    tolerance: 1e-6,
  },
  "towers-compile": {
    work: "compile that game's function kernels, and run each once",
    sizes: [100],
    measures: "first run",
  },
} satisfies Family["workloads"];

export const contenders: Family["contenders"] = {
  arena: () => import("./arena.js"),
  objects: () => import("./objects.js"),
  bitecs: () => import("./bitecs.js"),
  koota: () => import("./koota.js"),
};
