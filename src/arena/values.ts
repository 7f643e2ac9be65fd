// Reading and writing the values of one entity.
import { type Draft, draftOf, valueIn } from "../schema/draft.js";
import type { Field } from "../schema/shape.js";
import type { Store } from "./store.js";

export function readValues(store: Store, row: number): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const field of store.shape.fields) values[field.name] = store.read(field, row);
  return values;
}

export function getValues(store: Store, handle: unknown): Record<string, unknown> | undefined {
  const row = store.table.rowOf(handle);
  return row < 0 ? undefined : readValues(store, row);
}

export function writeDraft(store: Store, row: number, draft: Draft): void {
  for (let i = 0; i < draft.length; i += 2) store.write(draft[i] as Field, row, draft[i + 1]);
}

/** Moves the row's entry in the key index, if the key is free. */
function rekey(store: Store, row: number, key: unknown): void {
  const { keys } = store;
  if (keys === undefined || key === undefined) return;
  const slot = store.table.owners[row];
  keys.checkFree(key, slot);
  keys.slots.delete(store.read(keys.field, row));
  keys.slots.set(key, slot);
}

export function setValues(store: Store, handle: unknown, values: unknown): void {
  // The row is found second, because a getter among the values may move or remove the entity.
  const draft = draftOf(store.shape, values);
  const row = store.liveRow(handle);
  if (store.keys !== undefined) rekey(store, row, valueIn(draft, store.keys.field));
  writeDraft(store, row, draft);
}

export function setValue(store: Store, handle: unknown, field: Field, value: unknown): void {
  const checked = field.kind.check(value, field.subject);
  const row = store.liveRow(handle);
  if (field === store.keys?.field) rekey(store, row, checked);
  store.write(field, row, checked);
}

export function byKey({ keys, table }: Store, key: unknown): number | undefined {
  if (keys === undefined) throw new TypeError("byKey needs an arena that was made with the key option");
  const slot = keys.slots.get(key);
  return slot === undefined ? slot : table.handleOf(slot);
}
