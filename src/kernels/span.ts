import { storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import { checkInteger, checkOptions } from "../checks.js";
import type { Kind } from "../schema/kinds.js";
import type { ColumnField } from "../schema/shape.js";

/** The rows `from` (0 by default) up to and not including `to` (`size` by default). */
export interface RowRange {
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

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
  // Read before the size is, since a getter may change it.
  const { from: first = 0, to: last } = checkOptions(range, ["from", "to"]);
  const { table } = store;
  const to = last === undefined ? table.size : checkInteger("The range's to", last, 0, table.size);
  const from = checkInteger("The range's from", first, 0, to);
  const { element, width } = field.cell;
  const start = table.addressOf(field.place, from);
  return { store, field, from, to, type: element.code, start, length: (to - from) * width };
}
