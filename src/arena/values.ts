// Reading and writing the values of one entity.
import type { Field } from "../schema/shape.js";
import type { KeyIndex } from "./key-index.js";
import type { Store } from "./store.js";

export function readValues(store: Store, row: number): Record<string, unknown> {
  const values = store.shape.newRecord();
  for (const field of store.shape.fields) values[field.name] = store.read(field, row);
  return values;
}

/** Every entity's values, in row order. */
export function readEntities(store: Store): Record<string, unknown>[] {
  return Array.from({ length: store.table.size }, (_, row) => readValues(store, row));
}

export function getValues(store: Store, handle: unknown): Record<string, unknown> | undefined {
  const row = store.table.rowOf(handle);
  return row < 0 ? undefined : readValues(store, row);
}

/** Writes the key, if it is free. */
export function rekey(store: Store, row: number, key: unknown): void {
  const keys = store.keys as KeyIndex;
  if (key === store.read(keys.field, row)) return;
  if (keys.slotOf(key) >= 0) throw keys.clash(key);
  const slot = store.table.owners[row];
  keys.delete(slot);
  store.write(keys.field, row, key);
  keys.add(slot);
}

export function setValues(store: Store, handle: unknown, values: unknown): void {
  const draft = store.takeDraft();
  draft.read(values, "The values");
  // The row is found second, because a getter among the values may move or remove the entity.
  const row = store.liveRow(handle);
  const { keys } = store;
  if (keys !== undefined && draft.has(keys.field)) rekey(store, row, draft.valueOf(keys.field));
  draft.write(store.table, row);
  store.draft = draft;
}

export function setValue(store: Store, handle: unknown, field: Field, value: unknown): void {
  const checked = field.kind.check(value, field.subject);
  const row = store.liveRow(handle);
  if (field === store.keys?.field) rekey(store, row, checked);
  else store.write(field, row, checked);
}

export function byKey({ keys, table }: Store, key: unknown): number | undefined {
  if (keys === undefined) throw new TypeError("byKey needs an arena that was made with the key option");
  const slot = keys.slotOf(key);
  return slot < 0 ? undefined : table.handleOf(slot);
}

export function handleOfSlot({ table }: Store, slot: unknown): number | undefined {
  if (typeof slot !== "number" || (slot | 0) !== slot || slot < 0 || slot >= table.slotCount) return undefined;
  return table.rowOfSlot(slot) < 0 ? undefined : table.handleOf(slot);
}
