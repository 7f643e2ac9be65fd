// Kernels that pick rows by a comparison, which gives the mathematical answer; for f32, with the value rounded to f32.
import { type Arena, storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import { removeMarked } from "../arena/removal.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkOptions, checkType } from "../checks.js";
import type { Handle, HandleArray } from "../handle.js";
import type { Comparison } from "../scan/interval.js";
import { scan } from "../scan/scan.js";
import { comparing, type Filter } from "../scan/test.js";
import type { SortableField } from "../schema/flat-types.js";
import type { OperandOf } from "../schema/given-types.js";
import { isSortable } from "../schema/kinds.js";
import type { KeyField, Schema } from "../schema/types.js";
import { markedHandles } from "../wasm/marks.js";

function filterOf(store: Store, name: unknown, comparison: Comparison, value: unknown): Filter {
  const field = store.shape.fieldFor(name, isSortable, "this kernel takes numeric, bool, handle or string scalars");
  return [[comparing(field, comparison, value)]];
}

/** The number of entities for which `field comparison value` holds. */
export function count<S extends Schema, F extends SortableField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: OperandOf<S, F>,
  range?: RowRange,
): number {
  const store = storeOf(arena);
  const filter = filterOf(store, field, comparison, value);
  const { from, to } = rowsOf(store, range);
  return scan(store.slotMap, filter, from, to);
}

/** Their handles in row order, in a new array. */
export function select<S extends Schema, F extends SortableField<S>>(
  arena: AnyArena<S>,
  field: F,
  comparison: Comparison,
  value: OperandOf<S, F>,
  range?: RowRange,
): HandleArray<Handle<S>> {
  const store = storeOf(arena);
  const filter = filterOf(store, field, comparison, value);
  const { from, to } = rowsOf(store, range);
  return markedHandles(store.slotMap, from, scan(store.slotMap, filter, from, to)) as HandleArray<Handle<S>>;
}

/**
 * Removes them in O(n) and returns their number. The rest keep their order, unless `keepOrder` is false:
 * then the last rows fill the gaps, which is faster when few go.
 */
export function removeWhere<S extends Schema, K extends KeyField<S>, F extends SortableField<S>>(
  arena: Arena<S, K>,
  field: F,
  comparison: Comparison,
  value: OperandOf<S, F>,
  options?: RowRange & { readonly keepOrder?: boolean | undefined },
): number {
  const { keepOrder = true, from, to } = checkOptions(options, ["from", "to", "keepOrder"]);
  checkType("keepOrder", keepOrder, "boolean");
  const store = storeOf(arena);
  const filter = filterOf(store, field, comparison, value);
  const rows = rowsOf(store, { from, to });
  store.slotMap.marks().fill(0);
  return removeMarked(store, scan(store.slotMap, filter, rows.from, rows.to), keepOrder);
}
