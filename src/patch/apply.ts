// Makes the changes of a patch to one arena.
import { SLOT_MASK } from "../../assembly/layout.js";
import { hasRoomForClaims } from "../arena/capacity.js";
import { demand, INSERT, OVERWRITE, REARRANGE } from "../arena/locks.js";
import { drop } from "../arena/removal.js";
import type { Store } from "../arena/store.js";
import type { Action, Gone } from "../arena/transaction.js";
import { newArray } from "../errors.js";
import type { Default } from "../schema/draft.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { type Changes, cloned, type FieldChanges } from "./changes.js";
import { markAllDead } from "./dead.js";
import { fillingsFor, fillLastRows } from "./defaults.js";
import { checkFit, checkSchema, keysIn } from "./fit.js";
import { copyBytes, liftedCount, moveCells, moveItems } from "./moves.js";

function write(slotMap: SlotMap, { field: { cell, place }, handles, values }: FieldChanges): void {
  const cells = cell && slotMap.bytesOf(place);
  for (let i = 0; i < handles.length; i++) {
    const row = slotMap.rowOfSlot(handles[i] & SLOT_MASK);
    if (cell && cells) copyBytes(cells, row * cell.stride, values as Uint8Array, i * cell.stride, cell.stride);
    else slotMap.loose.columns[place][row] = values[i];
  }
}

function moveRows({ slotMap, shape }: Store, moves: Int32Array, spare: Uint8Array): void {
  for (const [column, stride] of shape.strides.entries()) moveCells(slotMap.bytesOf(column), stride, moves, spare);
  for (const values of slotMap.loose.columns) moveItems(values, moves);
  for (let run = 0; run < moves.length; run += 3) slotMap.rearranged(moves[run], moves[run] + moves[run + 2]);
}

export class ArenaStep implements Action {
  private readonly store: Store;
  private readonly changes: Changes;
  /** The values to write, which are the arena's own from then on. */
  private readonly values: readonly FieldChanges[];
  /** For the fields that the added come without. */
  private readonly defaults: readonly Default[];
  /** Whether the rows are in the order that the patch started from. */
  private isInOrder = false;
  private lastFirst: Float64Array = new Float64Array(0);
  private spare: Uint8Array = new Uint8Array(0);

  /** Runs the `clone` hooks and the default functions. */
  constructor(store: Store, changes: Changes) {
    checkSchema(store, changes);
    this.store = store;
    this.changes = changes;
    const carried = [...changes.changed, ...changes.added.fields].map((values) => cloned(store.shape, values));
    const { constant, made } = fillingsFor(store, changes);
    this.values = [...carried, ...made];
    this.defaults = constant;
  }

  prepare(): boolean {
    const { store, changes } = this;
    const { slotMap } = store;
    const { removed, added, order, dead } = changes;
    const rearranges = removed.length + order.moves.length > 0;
    const growth = added.handles.length - removed.length;
    demand(store, OVERWRITE | (rearranges ? REARRANGE : 0) | (added.handles.length > 0 ? INSERT : 0));
    const slots = checkFit(store, changes);
    if (added.handles.length + dead.length > 0 && !hasRoomForClaims(store, growth, slots)) return false;
    store.keys?.slots.reserve(slotMap.size + growth);
    if (!rearranges) return true;
    this.isInOrder = slotMap.size === order.size && slotMap.core.hashOrder(slotMap.base) === order.hash;
    if (this.isInOrder) {
      this.lastFirst = newArray(Float64Array, removed.length);
      this.lastFirst.set(removed);
      this.lastFirst.reverse();
      this.spare = newArray(Uint8Array, liftedCount(order.moves) * Math.max(...store.shape.strides));
    }
    store.beforeRearranging();
    return true;
  }

  commit(): Gone | undefined {
    const { store, isInOrder } = this;
    const { slotMap, keys } = store;
    const { removed, added, changed, order, dead } = this.changes;
    // The moves expect the gaps to be filled from the back. Rows in any other order get no moves, and keep that order.
    if (removed.length > 0) drop(store, isInOrder ? this.lastFirst : removed, !isInOrder);
    // All old keys go before any new one comes, so that entities can trade them.
    const renamed = (keys && keysIn(changed, keys)?.handles) ?? [];
    for (const handle of renamed) keys?.delete(handle & SLOT_MASK);
    for (const handle of added.handles) slotMap.insertAs(handle);
    fillLastRows(store, this.defaults, added.handles.length);
    markAllDead(slotMap, dead);
    for (const values of this.values) write(slotMap, values);
    if (keys) {
      for (const handle of renamed) keys.add(handle & SLOT_MASK);
      for (const handle of added.handles) keys.add(handle & SLOT_MASK);
    }
    if (isInOrder && order.moves.length > 0) moveRows(store, order.moves, this.spare);
    return store.listenerCount > 0 ? { store, handles: removed } : undefined;
  }
}
