// Reading and writing the values of one entity.
import type { Store } from "./store.js";

/** Every entity's values, in row order. */
export function readEntities(store: Store): Record<string, unknown>[] {
  return Array.from({ length: store.slotMap.size }, (_, row) => store.readRow(row));
}

export function setValues(store: Store, handle: unknown, values: unknown): void {
  const draft = store.takeDraft();
  draft.read(values, "The values");
  // The row is found second, because a getter among the values may move or remove the entity.
  const row = store.liveRow(handle);
  const { keys } = store;
  if (keys !== undefined && draft.has(keys.field)) store.rekey(row, draft.valueOf(keys.field));
  draft.write(store.slotMap, row);
  store.draft = draft;
}

export function byKey({ keys, slotMap }: Store, key: unknown): number | undefined {
  if (keys === undefined) throw new TypeError("byKey needs an arena that was made with the key option");
  const slot = keys.slotOf(key);
  return slot < 0 ? undefined : slotMap.handleOf(slot);
}

export function handleOfSlot({ slotMap }: Store, slot: unknown): number | undefined {
  if (typeof slot !== "number" || (slot | 0) !== slot || slot < 0 || slot >= slotMap.slotCount) return undefined;
  return slotMap.rowOfSlot(slot) < 0 ? undefined : slotMap.handleOf(slot);
}
