// Kernels that pick rows by a comparison, which gives the mathematical answer; for f32, with the value rounded to f32.
import { type Arena, storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import { removeMarked } from "../arena/removal.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkOptions, checkType } from "../checks.js";
import { mismatch } from "../errors.js";
import type { Handle, HandleArray } from "../handle.js";
import { isSortable } from "../schema/kinds.js";
import type { ColumnField, Field } from "../schema/shape.js";
import type { KeyField, Operand, Schema, SortableField } from "../schema/types.js";
import { markedHandles } from "../wasm/marks.js";
import { type Comparison, intervalOf } from "./interval.js";
import { spanIn } from "./span.js";

function scalarField(store: Store, name: unknown): Field {
  return store.shape.fieldFor(name, isSortable, "this kernel takes numeric, bool, handle or string scalars");
}

/** Rewrites the words of marks that cover the range, with the rows that pass, and returns their number. */
function mark(store: Store, field: Field, comparison: Comparison, value: unknown, range: RowRange | undefined): number {
  if (field.cell) {
    const { type, from, to } = spanIn(store, field as ColumnField, range);
    const { low, high, outside } = intervalOf(field as ColumnField, comparison, value);
    return store.table.core.mark(store.table.base, field.place, type, from, to, low, high, outside);
  }
  const { from, to } = rowsOf(store, range);
  if (comparison !== "==" && comparison !== "!=") throw mismatch("The comparison of strings", "== or !=", comparison);
  checkType(field.subject, value, "string");
  const strings = store.table.loose.columns[field.place];
  const marks = store.table.marks().fill(0, from >> 5, (to + 31) >> 5);
  let count = 0;
  for (let row = from; row < to; row++) {
    if ((strings[row] === value) !== (comparison === "==")) continue;
    marks[row >> 5] |= 1 << row;
    count++;
  }
  return count;
}

/** The number of entities for which `field comparison value` holds. */
export function count<S extends Schema, F extends SortableField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: Operand<S[F]>,
  range?: RowRange,
): number {
  const store = storeOf(arena);
  return mark(store, scalarField(store, field), comparison, value, range);
}

/** Their handles in row order, in a new array. */
export function select<S extends Schema, F extends SortableField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: Operand<S[F]>,
  range?: RowRange,
): HandleArray<Handle<S>> {
  const store = storeOf(arena);
  const scalar = scalarField(store, field);
  const rows = rowsOf(store, range);
  return markedHandles(store.table, rows.from, mark(store, scalar, comparison, value, rows)) as HandleArray<Handle<S>>;
}

/**
 * Removes them in O(n) and returns their number. The rest keep their order, unless `keepOrder` is false:
 * then the last rows fill the gaps, which is faster when few go.
 */
export function removeWhere<S extends Schema, K extends KeyField<S>, F extends SortableField<S>>(
  arena: Arena<S, K>,
  field: F,
  comparison: Comparison,
  value: Operand<S[F]>,
  options?: RowRange & { readonly keepOrder?: boolean | undefined },
): number {
  const { keepOrder = true, from, to } = checkOptions(options, ["from", "to", "keepOrder"]);
  checkType("keepOrder", keepOrder, "boolean");
  const store = storeOf(arena);
  store.table.marks().fill(0);
  return removeMarked(store, mark(store, scalarField(store, field), comparison, value, { from, to }), keepOrder);
}
