import type { Cases } from "../../harness/case.js";
import { PlaneGrid } from "./plane-grid.js";
import { SpaceGrid } from "./space-grid.js";
import { radiusCases } from "./work.js";

export const cases: Cases = {
  ...radiusCases((scene) => new PlaneGrid(scene), 2),
  ...radiusCases((scene) => new SpaceGrid(scene), 3),
};
