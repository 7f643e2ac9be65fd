// Which entities of two slot maps are the same. A slot with one entry in both has one handle in one row, so after the slot
// tables have been compared, the work follows the slots that differ.
import { forEachMark } from "../wasm/bits.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { findUnequal } from "./compare.js";
import { findDead } from "./dead.js";
import { extendLastRun, MoveList, type Reordering } from "./moves.js";

export interface Matching {
  /** Rows of `before`, and of `after`, ascending. */
  readonly removed: number[];
  readonly added: number[];
  /** The entities that both have, as runs of three numbers: the first row in `after`, that in `before`, and a length. */
  readonly shared: number[];
  readonly order: Reordering;
  /** Handles, as in `Changes`. */
  readonly dead: Float64Array;
}

function unequalSlots(before: SlotMap, after: SlotMap): number[] {
  const slots: number[] = [];
  const common = Math.min(before.slotCount, after.slotCount);
  const [a, b] = [before, after].map((slotMap) => ({ segment: slotMap.block.segment, address: slotMap.slotsAddress }));
  findUnequal(a, b, 8, common, 0, slots);
  for (let slot = common; slot < Math.max(before.slotCount, after.slotCount); slot++) slots.push(slot);
  return slots;
}

function liveRow(slotMap: SlotMap, slot: number): number {
  return slot < slotMap.slotCount ? slotMap.rowOfSlot(slot) : -1;
}

/** Where each of the rows from `size - removed.length` on lands, when the last row fills each gap, from the back. */
function landings(removed: readonly number[], size: number): Int32Array {
  const kept = size - removed.length;
  const tenants = Int32Array.from(removed, (_, i) => kept + i);
  const rows = new Int32Array(removed.length);
  for (let i = removed.length - 1; i >= 0; i--) {
    if (removed[i] >= kept) tenants[removed[i] - kept] = tenants[i];
    else rows[tenants[i] - kept] = removed[i];
  }
  return rows;
}

export function match(before: SlotMap, after: SlotMap): Matching {
  const slots = unequalSlots(before, after);
  const removed: number[] = [];
  for (const slot of slots) {
    if (liveRow(before, slot) >= 0 && after.rowOf(before.handleOf(slot)) < 0) removed.push(before.rowOfSlot(slot));
  }
  removed.sort((a, b) => a - b);
  const kept = before.size - removed.length;
  const landed = landings(removed, before.size);

  // The rows that need a look: all others have one entity before, during and after the patch.
  const marks = after.marks().fill(0);
  const mark = (row: number): void => {
    if (row >= 0) marks[row >> 5] |= 1 << row;
  };
  for (const slot of slots) mark(liveRow(after, slot));
  for (let row = kept; row < after.size; row++) mark(row);

  const added: number[] = [];
  const shared: number[] = [];
  const moves = new MoveList();
  const share = (row: number, old: number, length: number): void => {
    if (!extendLastRun(shared, row, old, length) && length > 0) shared.push(row, old, length);
  };
  // An addition has just been appended. A survivor has kept its row, unless it has filled a gap.
  const rowBeforeMoves = (old: number): number => {
    if (old < 0) return kept + added.length - 1;
    return old < kept ? old : landed[old - kept];
  };
  let next = 0;
  forEachMark(marks, (row) => {
    share(next, next, row - next);
    next = row + 1;
    const old = before.rowOf(after.handleAt(row));
    if (old >= 0) share(row, old, 1);
    else added.push(row);
    moves.add(row, rowBeforeMoves(old));
  });
  share(next, next, after.size - next);

  const dependsOnOrder = removed.length + moves.words.length > 0;
  const hash = dependsOnOrder ? before.core.hashOrder(before.base) : 0;
  const order = { size: before.size, hash, moves: Int32Array.from(moves.words) };
  return { removed, added, shared, order, dead: findDead(before, after, slots) };
}
