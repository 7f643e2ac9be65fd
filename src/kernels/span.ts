import { storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import type { Store } from "../arena/store.js";
import type { Kind } from "../schema/kinds.js";
import type { ColumnField } from "../schema/shape.js";

/** The fields that a kernel takes, and the words for them. */
export interface Accepted {
  readonly test: (kind: Kind) => boolean;
  readonly needed: string;
}

/** A run of live rows in one column. It is good until the user's code next runs. */
export interface Span {
  readonly store: Store;
  readonly field: ColumnField;
  readonly from: number;
  readonly to: number;
  /** What WebAssembly takes: the element type, the address of the first element, and their number. */
  readonly type: number;
  readonly start: number;
  readonly length: number;
}

export function spanOf(arena: unknown, name: unknown, accepted: Accepted, range: RowRange | undefined): Span {
  const store = storeOf(arena);
  return spanIn(store, store.shape.fieldFor(name, accepted.test, accepted.needed) as ColumnField, range);
}

export function spanIn(store: Store, field: ColumnField, range: RowRange | undefined): Span {
  const { from, to } = rowsOf(store, range);
  const { slotMap } = store;
  const { element, width } = field.cell;
  const start = slotMap.addressOf(field.place, from);
  return { store, field, from, to, type: element.code, start, length: (to - from) * width };
}
