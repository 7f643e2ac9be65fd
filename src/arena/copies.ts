// Cloning an arena, and overwriting one with another.
import type { Field } from "../schema/shape.js";
import type { Clones } from "../wasm/loose.js";
import { SlotMap } from "../wasm/slot-map.js";
import { makeRoomForCopy, planFor } from "./capacity.js";
import { checkSameFieldsAndKey } from "./equality.js";
import { holdId } from "./ids.js";
import { rethrow } from "./listeners.js";
import { demand, INSERT, OVERWRITE, REARRANGE, SHRINK, whileLocked } from "./locks.js";
import { forgetInCompanions, removeHandles } from "./removal.js";
import { type Follower, Store } from "./store.js";

/** For a field that has a `clone` hook, which never sees `undefined`. */
export function cloneValues({ kind }: Field, values: readonly unknown[]): unknown[] {
  const clone = kind.hooks?.clone as (value: unknown) => unknown;
  return values.map((value) => (value === undefined ? value : clone(value)));
}

/** For each loose field of `store` that has a `clone` hook, the clones of the values in `source`. */
export function clonesOf(store: Store, source: Store): Clones {
  return whileLocked(source, INSERT | REARRANGE, "a clone function", () =>
    store.shape.loose.map((field) => field.kind.hooks?.clone && cloneValues(field, source.readAll(field))),
  );
}

/** Runs none of the user's code, so the columns, the strings and the key index are all of one moment. */
function overwrite(store: Store, source: Store, clones: Clones): void {
  store.slotMap.copyFrom(source.slotMap, clones);
  holdId(store.lease, source.lease.id);
  if (source.keys) store.keys?.slots.copyFrom(source.keys.slots);
}

export function clone(source: Store): Store {
  const clones = clonesOf(source, source);
  const slotMap = new SlotMap(
    planFor(source, source.slotMap, source.slotMap.capacity),
    source.slotMap.id,
    source.slotMap.maxSize,
  );
  const store = new Store(source.shape, slotMap, source.keys?.field, source.defaults);
  store.keys?.slots.reserve(source.slotMap.size);
  overwrite(store, source, clones);
  return store;
}

/** The handles that are live in `store` and not in `source`. */
function lacking({ slotMap }: Store, source: Store): number[] {
  const handles: number[] = [];
  for (let row = 0; row < slotMap.size; row++) {
    if (source.slotMap.rowOf(slotMap.handleAt(row)) < 0) handles.push(slotMap.handleAt(row));
  }
  return handles;
}

/** Overwrites, and returns the handles that the `after` listeners are to hear of. `settled` followers need not hear. */
export function replace(store: Store, source: Store, clones: Clones, settled: readonly Follower[] = []): number[] {
  const isWaiting = (other: Follower): boolean => other !== store.keys && other.size > 0 && !settled.includes(other);
  const gone = store.listenerCount > 0 || store.followers.some(isWaiting) ? lacking(store, source) : [];
  overwrite(store, source, clones);
  for (const handle of gone) forgetInCompanions(store, handle);
  return gone;
}

export function copyFrom(store: Store, source: Store): void {
  checkSameFieldsAndKey(store, source);
  if (store === source) return;
  demand(store, OVERWRITE | REARRANGE);

  // All that can fail comes before the first removal, and the source stands still while the user's code runs.
  const errors: unknown[] = [];
  const clones = whileLocked(source, INSERT | REARRANGE, "copyFrom", () =>
    whileLocked(store, OVERWRITE | SHRINK, "copyFrom", () => {
      const clones = clonesOf(store, source);
      makeRoomForCopy(store, source.slotMap);
      store.keys?.slots.reserve(source.slotMap.size);
      store.beforeRearranging();
      if (store.listenerCount > 0) removeLacking(store, source, errors);
      return clones;
    }),
  );
  store.beforeRearranging();
  for (const handle of replace(store, source, clones)) store.afterRemoval.emit(errors, handle);
  rethrow(errors);
}

/** The second round is for what listeners insert during the first. More would never end with one that respawns. */
function removeLacking(store: Store, source: Store, errors: unknown[]): void {
  for (let round = 0; round < 2; round++) {
    try {
      if (removeHandles(store, lacking(store, source), false) === 0) return;
    } catch (error) {
      errors.push(error);
    }
  }
}
