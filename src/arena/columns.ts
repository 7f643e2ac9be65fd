// The views that the user gets. Handing one out marks the block, so that it is never given to another arena.
import { checkType } from "../checks.js";
import { show } from "../errors.js";
import { outOfLine } from "../out-of-line.js";
import type { TypedArray } from "../schema/elements.js";
import type { ColumnField } from "../schema/shape.js";
import { REARRANGE, RELOCATE, whileLocked } from "./locks.js";
import type { Store } from "./store.js";

function expose(store: Store, field: ColumnField, rows: number): TypedArray {
  store.slotMap.block.exposed = true;
  return store.view(field, 0, rows);
}

export const makeColumns = /* @__PURE__ */ outOfLine((store: Store): Readonly<Record<string, TypedArray>> => {
  const raw = store.shape.fields.filter((field) => field.cell && field !== store.keys?.field) as ColumnField[];
  const entries = raw.map((field) => [field.name, expose(store, field, store.slotMap.capacity)]);
  store.columns = Object.freeze(Object.fromEntries(entries) as Record<string, TypedArray>);
  return store.columns;
});

/** A field that has a raw column. */
export function rawField(store: Store, name: unknown): ColumnField {
  const field = store.shape.fieldFor(name, (kind) => kind.cell !== undefined, "that has no column");
  if (field === store.keys?.field) throw new TypeError(`Field ${show(name)} is the key, so it has no raw column`);
  return field as ColumnField;
}

export function liveColumn(store: Store, name: unknown): TypedArray {
  return expose(store, rawField(store, name), store.slotMap.size);
}

export function withColumns<T>(store: Store, use: (columns: never, size: number) => T): T {
  checkType("The callback", use, "function");
  const columns = store.columns ?? makeColumns(store);
  return whileLocked(store, RELOCATE | REARRANGE, "withColumns", () => use(columns as never, store.slotMap.size));
}
