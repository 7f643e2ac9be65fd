export type { FilterOptions, NearestOptions, Point } from "./spatial/arguments.js";
export type { Position } from "./spatial/position.js";
export { SpatialIndex } from "./spatial/spatial-index.js";
