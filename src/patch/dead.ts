// The handles that came and went between a patch's two ends. Neither end has them, yet other entities may still name
// them, so the receiver must never issue them. One handle stands for all earlier generations of its slot, and for
// generation 0 of all lower slots.
import { GENERATION_BITS, MAX_SLOTS, SLOT_MASK } from "../../assembly/layout.js";
import { newArray } from "../errors.js";
import type { SlotMap } from "../wasm/slot-map.js";

/**
 * The highest handle of each slot that `after` has taken further than `before`, unless it is live, and so among the
 * added. `unequal` has the slots whose entries differ.
 */
export function findDead(before: SlotMap, after: SlotMap, unequal: readonly number[]): Float64Array {
  const [oldCount, newCount, firstTag] = [before.slotCount, after.slotCount, after.id << GENERATION_BITS];
  const found: number[] = [];
  const consider = (slot: number): void => {
    const highest = after.highestTag(slot);
    // Of the new slots that have had only generation 0, the last stands for the rest.
    const isNews = slot < oldCount ? highest > before.highestTag(slot) : highest > firstTag || slot === newCount - 1;
    if (isNews) found.push(slot);
  };
  for (const slot of unequal) if (slot < newCount && after.rowOfSlot(slot) < 0) consider(slot);
  // A revived slot's entry does not show its highest generation, so it may be the same in both.
  after.forEachRevived(consider);
  const dead = newArray(Float64Array, found.length);
  for (let i = 0; i < found.length; i++) dead[i] = after.highestTag(found[i]) * MAX_SLOTS + found[i];
  return dead;
}

/** How long a slot table must be to have the slots of all these handles. */
export function slotsFor(handles: Float64Array): number {
  let slots = 0;
  for (let i = 0; i < handles.length; i++) slots = Math.max(slots, (handles[i] & SLOT_MASK) + 1);
  return slots;
}

/** Their slots are within the slot table. No entity is affected, even one that has such a handle. */
export function markAllDead(slotMap: SlotMap, dead: Float64Array): void {
  const slots = slotsFor(dead);
  if (slots > slotMap.slotCount) slotMap.core.appendFreeSlots(slotMap.base, slots);
  for (let i = 0; i < dead.length; i++) slotMap.markDead(dead[i]);
}
