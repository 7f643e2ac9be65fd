import type { RowRange } from "../arena/options.js";
import type { AnyArena } from "../arena/views.js";
import type { FlatFieldOf } from "../schema/flat-types.js";
import type { NumericType, Schema } from "../schema/types.js";
import { type Accepted, spanOf } from "./span.js";

const NUMBERS: Accepted = { test: ({ family }) => family === "number", needed: "this kernel takes numeric scalars" };

/** Integers add exactly and round once; floats add as f64 in four interleaved parts, the same on every engine. */
export function sum<S extends Schema>(
  arena: AnyArena<S>,
  field: FlatFieldOf<S, NumericType>,
  range?: RowRange,
): number {
  const { store, type, start, length } = spanOf(arena, field, NUMBERS, range);
  return store.slotMap.core.sum(type, start, length);
}

/** As `Math.min`: `Infinity` for no rows, and NaN if any value is. */
export function min<S extends Schema>(
  arena: AnyArena<S>,
  field: FlatFieldOf<S, NumericType>,
  range?: RowRange,
): number {
  const { store, type, start, length } = spanOf(arena, field, NUMBERS, range);
  return store.slotMap.core.extreme(type, start, length, false);
}

/** As `Math.max`: `-Infinity` for no rows, and NaN if any value is. */
export function max<S extends Schema>(
  arena: AnyArena<S>,
  field: FlatFieldOf<S, NumericType>,
  range?: RowRange,
): number {
  const { store, type, start, length } = spanOf(arena, field, NUMBERS, range);
  return store.slotMap.core.extreme(type, start, length, true);
}
