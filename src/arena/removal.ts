// Every way of removing ends in `dropRow` or `dropMarked`: listeners first, then followers and loops, then the rows.
import { checkFlag, checkIterable } from "../checks.js";
import { handleIn } from "../handle.js";
import { outOfLine } from "../out-of-line.js";
import { forEachMark } from "../wasm/bits.js";
import { markedHandles, markHandles } from "../wasm/marks.js";
import { rethrow } from "./listeners.js";
import { demand, OVERWRITE, REARRANGE, whileLocked } from "./locks.js";
import type { Follower, Pending, Store } from "./store.js";

export interface RemoveOptions {
  keepOrder?: boolean;
}

export function onRemove(store: Store, listener: (handle: number) => void, options?: { after?: boolean }): () => void {
  const unsubscribe = (checkFlag(options, "after") ? store.afterRemoval : store.beforeRemoval).add(listener);
  store.listenerCount++;
  return () => {
    if (unsubscribe()) store.listenerCount--;
  };
}

/** Tells a companion of removals, until the function that it returns is called. */
export function addCompanion(store: Store, companion: Follower): () => void {
  // Where the user listens too, the companion has its turn among the `after` listeners.
  const unsubscribe = store.afterRemoval.add((handle) => {
    if (store.slotMap.rowOf(handle) < 0) companion.forget(handle);
  });
  store.followers.push(companion);
  return () => {
    if (unsubscribe()) store.followers.splice(store.followers.indexOf(companion), 1);
  };
}

/** For a dead handle that may come back before the companions have had their turn. */
export function forgetInCompanions({ followers, keys }: Store, handle: number): void {
  for (const follower of followers) if (follower !== keys) follower.forget(handle);
}

// What a removal has to see to. Each includes those before it.
const ROWS = 0;
const FOLLOWERS_AND_LOOPS = 1;
const LISTENERS_AND_LOCKS = 2;

/** The one place that decides which shortcuts are safe. */
function concerns(store: Store): number {
  // Listeners run under a lock, so this also holds back removals from one that has just unsubscribed.
  if (store.listenerCount > 0 || store.lock !== undefined) return LISTENERS_AND_LOCKS;
  return store.followers.length > 0 || store.journal !== undefined ? FOLLOWERS_AND_LOOPS : ROWS;
}

export function remove(store: Store, handle: unknown, options?: RemoveOptions): boolean {
  if (options !== undefined || concerns(store) !== ROWS) return removeWithCare(store, handle, options);
  const { slotMap } = store;
  const row = slotMap.rowOf(handle);
  if (row >= 0) slotMap.remove(row);
  return row >= 0;
}

const removeWithCare = /* @__PURE__ */ outOfLine(
  (store: Store, handle: unknown, options: RemoveOptions | undefined): boolean =>
    removeHandles(store, [handle], checkFlag(options, "keepOrder")) > 0,
);

/** `calls` reads the values. */
export function take(
  store: Store,
  calls: { get(store: Store, handle: unknown): object | undefined },
  handle: unknown,
  options?: RemoveOptions,
): object | undefined {
  // The options come first, since a getter among them could change the values.
  const keepOrder = checkFlag(options, "keepOrder");
  const values = calls.get(store, handle);
  return remove(store, handle, keepOrder ? { keepOrder } : undefined) ? values : undefined;
}

export function removeMany(store: Store, handles: unknown, options?: RemoveOptions): number {
  checkIterable("The handles", handles);
  const keepOrder = checkFlag(options, "keepOrder");
  // Anything but a typed array may run the user's code as it is read, so it is read in full first.
  const isTyped = ArrayBuffer.isView(handles) && handles instanceof Float64Array;
  return removeHandles(store, isTyped ? store.slotMap.apart(handles) : handlesIn([...handles]), keepOrder);
}

/** Replaces each ref by its handle. */
function handlesIn(list: unknown[]): unknown[] {
  for (let i = 0; i < list.length; i++) if (typeof list[i] === "object") list[i] = handleIn(list[i]);
  return list;
}

export function clear(store: Store): void {
  const { size } = store.slotMap;
  if (size === 0) return;
  const marks = store.slotMap.marks().fill(-1);
  // The last word has a bit only for each row that is left over.
  marks[marks.length - 1] = -1 >>> (-size & 31);
  removeMarked(store, size, true);
}

/** Removes the `count` marked rows. */
export function removeMarked(store: Store, count: number, keepOrder: boolean): number {
  if (count === 0) return 0;
  if (concerns(store) !== LISTENERS_AND_LOCKS) return dropMarked(store, count, keepOrder);
  const handles = markedHandles(store.slotMap, 0, count);
  // Gaps are filled from the last row to the first, as `dropMarked` fills them.
  return announce(store, keepOrder ? handles : handles.reverse(), keepOrder);
}

/** Passes over what is not live, and returns how many of the first `length` handles it removed. */
export function removeHandles(
  store: Store,
  handles: ArrayLike<unknown>,
  keepOrder: boolean,
  length: number = handles.length,
): number {
  return (concerns(store) === LISTENERS_AND_LOCKS ? announce : drop)(store, handles, keepOrder, length);
}

function announce(store: Store, handles: ArrayLike<unknown>, keepOrder: boolean, length = handles.length): number {
  const isNested = store.pending !== undefined;
  const pending = store.pending ?? { handles: new Set(), keepOrder };
  const before = pending.handles.size;
  for (let i = 0; i < length; i++) {
    if (store.slotMap.rowOf(handles[i]) < 0) continue;
    demand(store, REARRANGE);
    pending.handles.add(handles[i] as number);
  }
  const count = pending.handles.size - before;
  if (count === 0) return 0;
  pending.keepOrder ||= keepOrder;
  // Inside a listener, the outermost call does the work: that is what ends cycles and keeps the stack flat.
  if (!isNested) whileLocked(store, OVERWRITE, "an onRemove listener", () => settle(store, pending));
  return count;
}

/** Announces and removes the pending entities, and then those that listeners removed once these were gone. */
function settle(store: Store, first: Pending): void {
  const errors: unknown[] = [];
  store.pending = first;
  try {
    for (let round = first; round.handles.size > 0; round = store.pending) {
      // A loop over a Set also visits what the listeners add to it.
      for (const handle of round.handles) store.beforeRemoval.emit(errors, handle);
      drop(store, [...round.handles], round.keepOrder);
      store.pending = { handles: new Set(), keepOrder: false };
      for (const handle of round.handles) store.afterRemoval.emit(errors, handle);
    }
  } finally {
    store.pending = undefined;
  }
  rethrow(errors);
}

/** Removes without telling listeners. */
export function drop(
  store: Store,
  handles: ArrayLike<unknown>,
  keepOrder: boolean,
  length: number = handles.length,
): number {
  const { slotMap } = store;
  const { size } = slotMap;
  if (keepOrder) {
    const count = markHandles(slotMap, handles, length);
    return count && dropMarked(store, count, true);
  }
  if (concerns(store) === ROWS) slotMap.removeHandles(handles, length);
  else {
    if (store.journalInUse()?.takes(slotMap, length) === false) store.beforeRearranging();
    for (let i = 0; i < length; i++) dropRow(store, handles[i] as number);
  }
  return size - slotMap.size;
}

/** Whether the follower is to be told now. During an announcement, companions wait for their turn. */
function isDue(store: Store, follower: Follower): boolean {
  return follower.size > 0 && (store.pending === undefined || follower === store.keys);
}

function dropRow(store: Store, handle: number): void {
  const { slotMap, followers } = store;
  const row = slotMap.rowOf(handle);
  if (row < 0) return;
  store.journal?.noteRemoval(slotMap, row);
  for (let i = 0; i < followers.length; i++) if (isDue(store, followers[i])) followers[i].forget(handle);
  slotMap.remove(row);
}

function dropMarked(store: Store, count: number, keepOrder: boolean): number {
  const { slotMap } = store;
  store.beforeRearranging();
  for (const follower of store.followers) {
    if (!isDue(store, follower)) continue;
    if (count === slotMap.size) follower.clear();
    // With no list of the handles, since the commit of a patch comes here and must not run out of memory.
    else forEachMark(slotMap.marks(), (row) => follower.forget(slotMap.handleAt(row)));
  }
  slotMap.removeMarked(keepOrder);
  return count;
}
