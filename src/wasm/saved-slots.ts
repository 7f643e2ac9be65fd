// Between a slot map's slot table and the lists in which a snapshot keeps it.
import {
  FREE_HEAD,
  GENERATION_BITS,
  LAST_GENERATION,
  LINK,
  RETIRED,
  SIZE,
  SLOT_COUNT,
  TAG,
} from "../../assembly/layout.js";
import type { SlotMap } from "./slot-map.js";

/** A slot map without its values. Slots that are neither in `owners` nor in `free` have retired. */
export interface SavedSlots {
  /** For each slot, the generation of its live handle, or else of its highest. */
  readonly generations: Int32Array;
  /** Each row's slot. */
  readonly owners: Int32Array;
  /** In the order in which insertions take them. */
  readonly free: Int32Array;
  /** Pairs of a live slot and its highest generation, where that is not its present one. */
  readonly revived: Int32Array;
}

export function readGenerations({ slots }: SlotMap, generations: Int32Array): void {
  for (let slot = 0; slot < generations.length; slot++) generations[slot] = slots[slot * 2 + TAG] & LAST_GENERATION;
}

/** Fills `free` with the free slots, in the order in which insertions will take them. */
export function readFreeSlots({ words, slots }: SlotMap, free: Int32Array): void {
  for (let i = 0, next = words[FREE_HEAD]; next > 0; next = -slots[(next - 1) * 2 + LINK]) free[i++] = next - 1;
}

/** Gives a new slot map slots that are sound and fit. Its rows are blank. */
export function loadSlots(slotMap: SlotMap, { generations, owners, free, revived }: SavedSlots): void {
  const { words, slots, core, base } = slotMap;
  const firstTag = slotMap.id << GENERATION_BITS;
  for (let slot = 0; slot < generations.length; slot++) slots[slot * 2 + TAG] = firstTag | generations[slot];
  words[SLOT_COUNT] = generations.length;
  words[SIZE] = owners.length;
  words[RETIRED] = generations.length - owners.length - free.length;
  slotMap.owners.set(owners);
  slotMap.rearranged(0, owners.length);
  // The slot freed last is taken first.
  for (let i = free.length - 1; i >= 0; i--) core.freeSlot(base, free[i]);
  for (let i = 0; i < revived.length; i += 2) slotMap.allowClaims().remember(revived[i], firstTag | revived[i + 1]);
  slotMap.loose.blankMany(0, owners.length);
}
