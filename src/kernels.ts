export type { RowRange } from "./arena/options.js";
export { add, addScaled, clamp, type FloatField, fill, multiply, scale } from "./kernels/arithmetic.js";
export { count, removeWhere, select } from "./kernels/queries.js";
export { max, min, sum } from "./kernels/reductions.js";
export type { Comparison } from "./scan/interval.js";
