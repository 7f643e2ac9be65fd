// The sections that hold the slot map: each slot's generation, each row's slot, and the free slots in order.
import { GENERATION_BITS, ID, LAST_GENERATION, OWNERS, RETIRED, SIZE, SLOT_COUNT, TAG } from "../../assembly/layout.js";
import { newArray } from "../errors.js";
import type { Table } from "../wasm/table.js";
import { bad, type Reader, type Section, viewOf } from "./envelope.js";

export interface Counts {
  readonly size: number;
  readonly slotCount: number;
  readonly freeCount: number;
}

export function countsOf({ size, words }: Table): Counts {
  return { size, slotCount: words[SLOT_COUNT], freeCount: words[SLOT_COUNT] - words[RETIRED] - size };
}

function wordSection(count: number, fill: (words: Int32Array) => void): Section {
  return { length: count * 4, write: (bytes) => fill(new Int32Array(bytes.buffer, bytes.byteOffset, count)) };
}

export function slotSections(table: Table): Section[] {
  const { size, slotCount, freeCount } = countsOf(table);
  const { slots } = table;
  return [
    wordSection(slotCount, (generations) => {
      for (let slot = 0; slot < slotCount; slot++) generations[slot] = slots[slot * 2 + TAG] & LAST_GENERATION;
    }),
    wordSection(size, (owners) => owners.set(table.owners.subarray(0, size))),
    wordSection(freeCount, (free) => table.readFreeSlots(free)),
  ];
}

/** Takes the three sections, which proves that the counts fit the input. Returns what checks and loads them. */
export function readSlots(reader: Reader, { size, slotCount, freeCount }: Counts): (table: Table) => void {
  const generations = viewOf(reader.next("the generations", slotCount * 4));
  const owners = reader.next("the rows", size * 4);
  const free = viewOf(reader.next("the free slots", freeCount * 4));

  return (table) => {
    const { words, slots, core, base } = table;
    const firstTag = words[ID] << GENERATION_BITS;
    for (let slot = 0; slot < slotCount; slot++) {
      const generation = generations.getUint32(slot * 4, true);
      if (generation > LAST_GENERATION) throw bad(`slot ${slot} has generation ${generation}`);
      slots[slot * 2 + TAG] = firstTag | generation;
    }
    words[SLOT_COUNT] = slotCount;
    words[SIZE] = table.size = size;

    const used = newArray(Uint8Array, slotCount);
    const use = (slot: number): void => {
      if (slot < 0 || slot >= slotCount) throw bad(`slot ${slot >>> 0} does not exist`);
      if (used[slot]) throw bad(`slot ${slot} is used twice`);
      used[slot] = 1;
    };
    const isSpent = (slot: number): boolean => (slots[slot * 2 + TAG] & LAST_GENERATION) === LAST_GENERATION;

    table.bytesOf(OWNERS).set(owners);
    for (let row = 0; row < size; row++) use(table.owners[row]);
    core.relink(base, 0, size);
    // The slot freed last is taken first.
    for (let i = freeCount - 1; i >= 0; i--) {
      const slot = free.getInt32(i * 4, true);
      use(slot);
      if (isSpent(slot)) throw bad(`slot ${slot} is free, but has no generation left`);
      core.freeSlot(base, slot);
    }
    for (let slot = used.indexOf(0); slot >= 0; slot = used.indexOf(0, slot + 1)) {
      if (!isSpent(slot)) throw bad(`slot ${slot} is neither live, free nor retired`);
      core.freeSlot(base, slot);
    }
  };
}
