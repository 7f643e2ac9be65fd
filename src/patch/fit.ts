// Whether a patch can be applied to an arena as it is now.
import { SLOT_MASK } from "../../assembly/layout.js";
import type { KeyIndex } from "../arena/key-index.js";
import type { Store } from "../arena/store.js";
import { handleOfSlot } from "../arena/values.js";
import { ArenaError, show } from "../errors.js";
import { viewOf } from "../format/envelope.js";
import { readCell } from "../schema/kinds.js";
import type { Changes, FieldChanges } from "./changes.js";
import { slotsFor } from "./dead.js";

/** How far past `maxSize` the slots of a patch's bytes may lie. An arena gets further only by retiring as many. */
const SLOT_MARGIN = 65_536;

export function misfit(cause: string): ArenaError {
  return new ArenaError("PATCH_MISMATCH", `The patch does not fit: ${cause}`);
}

export function checkId({ slotMap }: Store, id: number): void {
  if (id !== slotMap.id) throw misfit(`it is for the arena with id ${id}, not ${slotMap.id}`);
}

export function checkSchema({ shape, keys }: Store, changes: Changes): void {
  const field = shape.difference(changes.shape);
  if (field !== undefined) throw misfit(`its schema differs in field ${show(field)}`);
  if (changes.key !== keys?.field.name) throw misfit(`only one has the key ${show(changes.key ?? keys?.field.name)}`);
}

function checkLive({ slotMap }: Store, handles: Float64Array, verb: string): void {
  for (let i = 0; i < handles.length; i++) {
    if (slotMap.rowOf(handles[i]) >= 0) continue;
    throw misfit(`it ${verb} handle ${handles[i]}, which is ${slotMap.status(handles[i])}`);
  }
}

/** The patch's values for the key field, among those of some fields. */
export function keysIn(list: readonly FieldChanges[], { field: { name } }: KeyIndex): FieldChanges | undefined {
  return list.find(({ field }) => field.name === name);
}

function checkKeys({ slotMap }: Store, keys: KeyIndex, changes: Changes, removed: ReadonlySet<number>): void {
  const renamed = new Set(keysIn(changes.changed, keys)?.handles);
  const seen = new Set<unknown>();
  const newKeys = [changes.changed, changes.added.fields].flatMap((list) => keysIn(list, keys) ?? []);
  for (const { field, handles, values } of newKeys) {
    const data = field.cell && viewOf(values as Uint8Array);
    for (let i = 0; i < handles.length; i++) {
      const key = field.cell && data ? readCell(field.cell, data, i * field.cell.stride) : values[i];
      const slot = keys.slotOf(key);
      const isKept = slot >= 0 && !removed.has(slotMap.handleOf(slot)) && !renamed.has(slotMap.handleOf(slot));
      if (isKept || seen.has(key)) throw keys.clash(key);
      seen.add(key);
    }
  }
}

/** Throws unless it fits, room aside. Returns how many slots the slot table must have. */
export function checkFit(store: Store, changes: Changes): number {
  const { slotMap, keys } = store;
  checkId(store, changes.id);
  checkLive(store, changes.removed, "removes");
  for (const { handles } of changes.changed) checkLive(store, handles, "changes");
  const removed = new Set(changes.added.handles.length > 0 || keys ? changes.removed : undefined);
  for (const handle of changes.added.handles) {
    const tenant = handleOfSlot(store, handle & SLOT_MASK);
    if (tenant !== undefined && !removed.has(tenant)) {
      throw misfit(`it adds handle ${handle}, ${tenant === handle ? "which is live" : `whose slot ${tenant} has`}`);
    }
  }
  const slotsOfAdded = slotsFor(changes.added.handles);
  const slots = Math.max(slotsOfAdded, slotsFor(changes.dead));
  if (changes.isForeign && slots > Math.max(slotMap.slotCount, slotMap.maxSize + SLOT_MARGIN)) {
    const verb = slots === slotsOfAdded ? "adds to" : "has a dead handle in";
    throw misfit(`it ${verb} slot ${slots - 1}, which is far past the maxSize of ${slotMap.maxSize}`);
  }
  if (keys) checkKeys(store, keys, changes, removed);
  return slots;
}
