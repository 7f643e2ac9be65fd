// Looks up a handle for each row that runs, and copies what is read of its entity. JavaScript does this, since it sees
// every memory, and copying the other arena instead would cost as much as that is large.
import { LINK, MAX_SLOTS, SLOT_MASK, TAG } from "../../../assembly/layout.js";
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import { HANDLE, type Lookup, pseudoField, type Source } from "../program.js";
import type { Order } from "./order.js";
import type { Scratch, Space } from "./scratch.js";
import type { StagingBuffer, StagingBuffers } from "./staging.js";

/** One word of each listed row's cell. `| 0` spares the engine its checks for overflow ("homing: get"). */
function copyWords(
  words: Int32Array,
  rows: number,
  count: number,
  cells: Int32Array,
  from: number,
  to: number,
  step: number,
): void {
  for (let i = rows | 0, at = to | 0, end = (rows + count) | 0; i < end; i = (i + 1) | 0, at = (at + step) | 0) {
    words[at] = cells[(from + Math.imul(words[i], step)) | 0];
  }
}

export class Finder {
  /** Where the handles come from: the kernel's own arena, or a place in the draft. */
  private readonly source: StagingBuffer | number;
  private readonly store: Store;
  /** The addresses of the handles that are live, with 0 for the others, and of their rows. */
  private handles = 0;
  private rows = 0;
  private count = 0;
  /** All of the memory that the other arena lies in. */
  private cells: Int32Array = new Int32Array(0);

  /** `own` are the staging buffers of the arena that the kernel runs over. */
  constructor({ handle }: Lookup, store: Store, own: StagingBuffers) {
    this.source = handle.isParameter ? handle.at : own.of({ place: handle.at, cell: pseudoField(HANDLE).cell });
    this.store = store;
  }

  plan(space: Space, count: number): void {
    this.handles = space.takeRows(count, 8);
    this.rows = space.takeRows(count, 4);
    this.count = count;
  }

  find(scratch: Scratch, order: Order, draft: Draft): void {
    const { source, count } = this;
    const { words, numbers } = scratch;
    const handles = this.handles >> 3;
    const rows = this.rows >> 2;
    if (typeof source === "number") numbers.fill(draft.numberAt(source), handles, handles + count);
    else order.gather(scratch, source, this.handles, 8);
    const { table } = this.store;
    const { buffer } = table.block.segment;
    if (this.cells.buffer !== buffer) this.cells = new Int32Array(buffer);
    const { cells } = this;
    const { slotCapacity } = table;
    const slots = table.slotsAddress >> 2;
    // This is `rowOf` without a branch on what the slot holds, so that many slots are fetched at once ("homing: get").
    for (let i = 0; i < count; i++) {
      const at = (handles + i) | 0;
      const handle = numbers[at];
      const slot = handle & SLOT_MASK;
      const tag = (handle * (1 / MAX_SLOTS)) | 0;
      let row = 0;
      let found = 0;
      if (slot < slotCapacity && tag * MAX_SLOTS + slot === handle) {
        const entry = (slots + slot * 2) | 0;
        const link = cells[(entry + LINK) | 0];
        const difference = cells[(entry + TAG) | 0] ^ tag;
        found = ((0 - link) & ~(difference | (0 - difference))) >> 31;
        row = (link - 1) & found;
      }
      // Where there is no entity, row 0 will do. The block goes on past its columns, so even an empty one has it.
      words[(rows + i) | 0] = row;
      words[at << 1] &= found;
      words[(at << 1) | 1] &= found;
    }
  }

  /** Gives the address of a column of what was found, which is `to` for a field. */
  gather({ words, bytes }: Scratch, { place, cell: { stride } }: Source, to: number): number {
    if (place === HANDLE) return this.handles;
    const { table } = this.store;
    const { count } = this;
    const start = table.addressOf(place, 0);
    const rows = this.rows >> 2;
    if (stride % 4 === 0) {
      const step = stride >> 2;
      for (let word = 0; word < step; word++) {
        copyWords(words, rows, count, this.cells, (start >> 2) + word, (to >> 2) + word, step);
      }
    } else {
      const first = table.startOf(place);
      for (let i = 0, at = to; i < count; i++) {
        const cell = first + words[rows + i] * stride;
        for (let byte = 0; byte < stride; byte++) bytes[at++] = table.data.getUint8(cell + byte);
      }
    }
    return to;
  }
}
