// The sections that hold the slot map: each slot's generation, each row's slot, and the free slots in order.
import { LAST_GENERATION } from "../../assembly/layout.js";
import { newArray } from "../errors.js";
import type { Reader, Section } from "../format/envelope.js";
import { readFreeSlots, readGenerations, type SavedSlots } from "../wasm/saved-slots.js";
import type { SlotMap } from "../wasm/slot-map.js";

export interface Counts {
  readonly size: number;
  readonly slotCount: number;
  readonly freeCount: number;
}

export function countsOf({ size, slotCount, retired }: SlotMap): Counts {
  return { size, slotCount, freeCount: slotCount - retired - size };
}

function wordSection(count: number, fill: (words: Int32Array) => void): Section {
  return { length: count * 4, write: (bytes) => fill(new Int32Array(bytes.buffer, bytes.byteOffset, count)) };
}

export function slotSections(slotMap: SlotMap): Section[] {
  const { size, slotCount, freeCount } = countsOf(slotMap);
  return [
    wordSection(slotCount, (generations) => readGenerations(slotMap, generations)),
    wordSection(size, (owners) => owners.set(slotMap.owners.subarray(0, size))),
    wordSection(freeCount, (free) => readFreeSlots(slotMap, free)),
  ];
}

/** The section of the slots that have had a higher generation, if there are any. */
export function revivedSections(slotMap: SlotMap): Section[] {
  if (slotMap.revived === 0) return [];
  const fill = (pairs: Int32Array): void => {
    let at = 0;
    slotMap.forEachRevived((slot) => {
      pairs[at++] = slot;
      pairs[at++] = slotMap.highestTag(slot) & LAST_GENERATION;
    });
  };
  return [wordSection(slotMap.revived * 2, fill)];
}

const LIVE = 1;
const FREE = 2;

/** Takes the sections, which proves that the counts fit the input, and checks them. */
export function readSlots(reader: Reader, { size, slotCount, freeCount }: Counts): SavedSlots {
  const generations = reader.words("the generations", 1, slotCount);
  const owners = reader.words("the rows", 1, size);
  const free = reader.words("the free slots", 1, freeCount);
  const revived = reader.version > 1 ? reader.words("the revived slots", 2) : new Int32Array(0);
  for (let slot = 0; slot < slotCount; slot++) {
    if (generations[slot] >>> 0 > LAST_GENERATION)
      throw reader.bad(`slot ${slot} has generation ${generations[slot] >>> 0}`);
  }

  const used = newArray(Uint8Array, slotCount);
  const use = (slot: number, state: number): void => {
    if (slot < 0 || slot >= slotCount) throw reader.bad(`slot ${slot >>> 0} does not exist`);
    if (used[slot]) throw reader.bad(`slot ${slot} is used twice`);
    used[slot] = state;
  };
  for (let row = 0; row < size; row++) use(owners[row], LIVE);
  for (const slot of free) {
    use(slot, FREE);
    if (generations[slot] === LAST_GENERATION) throw reader.bad(`slot ${slot} is free, but has no generation left`);
  }
  for (let slot = used.indexOf(0); slot >= 0; slot = used.indexOf(0, slot + 1)) {
    if (generations[slot] !== LAST_GENERATION) throw reader.bad(`slot ${slot} is neither live, free nor retired`);
  }
  for (let at = 0, previous = -1; at < revived.length; previous = revived[at], at += 2) {
    const [slot, highest] = [revived[at], revived[at + 1]];
    if (slot > previous && used[slot] === LIVE && highest > generations[slot] && highest <= LAST_GENERATION) continue;
    throw reader.bad(`slot ${slot >>> 0} cannot have been revived below generation ${highest >>> 0}`);
  }
  return { generations, owners, free, revived };
}
