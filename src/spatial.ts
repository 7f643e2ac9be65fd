export type { Position } from "./schema/position-types.js";
export type { FilterOptions, NearestOptions, Point } from "./spatial/arguments.js";
export { SpatialIndex } from "./spatial/spatial-index.js";
