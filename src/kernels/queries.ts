// Kernels that pick rows by a comparison, which gives the mathematical answer; for f32, with the value rounded to f32.
import type { Arena } from "../arena/arena.js";
import { removeMarked } from "../arena/removal.js";
import type { AnyArena } from "../arena/views.js";
import { checkOptions, checkType } from "../checks.js";
import type { Handle, HandleArray } from "../handle.js";
import { isSortable } from "../schema/kinds.js";
import type { FieldOf, KeyField, NumericType, Schema, Value } from "../schema/types.js";
import { type Comparison, intervalOf } from "./interval.js";
import { type Accepted, type RowRange, type Span, spanOf } from "./span.js";

type ScalarField<S> = FieldOf<S, NumericType | "bool" | "handle">;

const SCALARS: Accepted = {
  test: (kind) => kind.cell !== undefined && isSortable(kind),
  needed: "this kernel takes numeric, bool or handle scalars",
};

/** Marks the rows of the span that pass, and returns their number. */
function mark({ store, field, type, from, to }: Span, comparison: Comparison, value: unknown): number {
  const { low, high, outside } = intervalOf(field, comparison, value);
  return store.table.core.mark(store.table.base, field.place, type, from, to, low, high, outside);
}

/** The number of entities for which `field comparison value` holds. */
export function count<S extends Schema, F extends ScalarField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: Value<S[F]>,
  range?: RowRange,
): number {
  return mark(spanOf(arena, field, SCALARS, range), comparison, value);
}

/** Their handles in row order, in a new array. */
export function select<S extends Schema, F extends ScalarField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: Value<S[F]>,
  range?: RowRange,
): HandleArray<Handle<S>> {
  const span = spanOf(arena, field, SCALARS, range);
  return span.store.table.markedHandles(span.from, mark(span, comparison, value)) as HandleArray<Handle<S>>;
}

/**
 * Removes them in O(n) and returns their number. The rest keep their order, unless `keepOrder` is false:
 * then the last rows fill the gaps, which is faster when few go.
 */
export function removeWhere<S extends Schema, K extends KeyField<S>, F extends ScalarField<S>>(
  arena: Arena<S, K>,
  field: F,
  comparison: Comparison,
  value: Value<S[F]>,
  options?: RowRange & { readonly keepOrder?: boolean | undefined },
): number {
  const { keepOrder = true, from, to } = checkOptions(options, ["from", "to", "keepOrder"]);
  checkType("keepOrder", keepOrder, "boolean");
  const span = spanOf(arena, field, SCALARS, { from, to });
  span.store.table.marks().fill(0);
  return removeMarked(span.store, mark(span, comparison, value), keepOrder);
}
