import {
  CAPACITY,
  COLUMN_COUNT,
  COLUMNS,
  FREE_HEAD,
  ID,
  LAST_GENERATION,
  LINK,
  MARKS_OFFSET,
  MAX_SIZE,
  MAX_SLOTS,
  OWNERS,
  RETIRED,
  SIZE,
  SLOT_CAPACITY,
  SLOT_COUNT,
  SLOT_MASK,
  SLOTS_OFFSET,
  STATE_WORDS,
  TAG,
  TRANSFER_WORDS,
  WORD_COLUMN_GAP,
} from "../../assembly/layout.js";
import { ArenaError, allocating, newArray } from "../errors.js";
import { type HandleStatus, idOf, isWellFormed, tagOf } from "../handle.js";
import { forEachMark } from "./bits.js";
import { allocateBlock, type Block } from "./blocks.js";
import { Claims } from "./claims.js";
import type { Core } from "./core.js";
import { type Clones, LooseColumns } from "./loose.js";
import { MAX_BYTES, type Plan } from "./plan.js";

let revivals = 0;

/** What remembers the rows of entities, and so must hear of every change to them. It runs none of the user's code. */
export interface RowWatcher {
  /** The entity in this slot is going, or has gone. */
  removed(slot: number): void;
  /** The rows from `from` up to `to` have other entities than before. */
  moved(from: number, to: number): void;
  /** The slot map is about to become a copy of this one. */
  copying(source: SlotMap): void;
}

/** The slot map in one block: views for reading it, and the calls into WebAssembly that change it. It checks no argument. */
export class SlotMap {
  readonly block: Block;
  readonly core: Core;
  /** The block's address. */
  readonly base: number;
  readonly capacity: number;
  readonly slotCapacity: number;
  readonly data: DataView;
  /** From the first column on. If a column's stride is four, its row is at `place * wordGap + row`. */
  readonly floats: Float32Array;
  readonly wordGap: number;
  readonly owners: Int32Array;
  readonly loose: LooseColumns;
  /** The whole block, so it starts with the header. */
  readonly words: Int32Array;
  /** Two words a slot. */
  readonly slots: Int32Array;
  private readonly hasLoose: boolean;
  private claims: Claims | undefined = undefined;
  /**
   * A copy of the count in the header. A loop would read the header from memory at each turn, but an optimising
   * compiler can keep a property in a register. The benchmark case "iterate: rows" shows the gain.
   */
  private rowCount = 0;
  private moves = 0;
  /** Changes whenever a stale handle may have become live again. No two slot maps have the same. */
  revival: number = ++revivals;
  watcher: RowWatcher | undefined = undefined;

  constructor({ layout, header, bytes }: Plan, id: number, maxSize: number) {
    this.capacity = header[CAPACITY];
    this.slotCapacity = header[SLOT_CAPACITY];
    if (bytes > MAX_BYTES) {
      throw new ArenaError("OUT_OF_MEMORY", `${this.capacity} entities need ${bytes} bytes; an arena holds 2 GiB`);
    }
    this.block = allocateBlock(bytes, this);
    const { buffer, core } = this.block.segment;
    this.core = core;
    this.base = this.block.start;
    this.words = new Int32Array(buffer, this.base, bytes / 4);
    this.words.set(header);
    this.words[ID] = id;
    this.words[MAX_SIZE] = maxSize;
    this.slots = new Int32Array(buffer, this.base + header[SLOTS_OFFSET], this.slotCapacity * 2);
    this.data = new DataView(buffer, this.base, bytes);
    this.floats = new Float32Array(buffer, this.base + header[COLUMNS], (bytes - header[COLUMNS]) / 4);
    this.wordGap = header[WORD_COLUMN_GAP] >> 2;
    this.owners = new Int32Array(buffer, this.addressOf(OWNERS, 0), this.capacity);
    this.loose = new LooseColumns(layout.blanks);
    this.hasLoose = layout.blanks.length > 0;
  }

  get size(): number {
    return this.rowCount;
  }

  /** Changes whenever an entity may have left its row, also from one slot map of an arena to the next. */
  get revision(): number {
    return this.moves;
  }

  get id(): number {
    return this.words[ID];
  }

  get maxSize(): number {
    return this.words[MAX_SIZE];
  }

  /** Slots used so far: live, free and retired. */
  get slotCount(): number {
    return this.words[SLOT_COUNT];
  }

  get slotsAddress(): number {
    return this.base + this.words[SLOTS_OFFSET];
  }

  get retired(): number {
    return this.words[RETIRED];
  }

  /** Ends every call that changes the rows. `moved` is 0 if they were only added to. */
  private changed(moved: 0 | 1): void {
    this.rowCount = this.words[SIZE];
    this.moves += moved;
  }

  // Checked here, not in WebAssembly: the call would cost more than the check.
  // This method and `handleAt` repeat the arithmetic of `handleOf` instead of calling it. V8 inlines only so much into
  // a user's loop, and every nested call counts against that limit. The benchmark case "loop: for…of" shows the gain.
  rowOf(handle: unknown): number {
    if (typeof handle !== "number") return -1;
    const slot = handle & SLOT_MASK;
    if (slot >= this.slotCapacity) return -1;
    const { slots } = this;
    const row = slots[slot * 2 + LINK] - 1;
    return row >= 0 && slots[slot * 2 + TAG] * MAX_SLOTS + slot === handle ? row : -1;
  }

  /** The slot's live handle, or else its highest. */
  handleOf(slot: number): number {
    return this.slots[slot * 2 + TAG] * MAX_SLOTS + slot;
  }

  /** Negative if the slot, which has been used, is not live. */
  rowOfSlot(slot: number): number {
    return this.slots[slot * 2 + LINK] - 1;
  }

  handleAt(row: number): number {
    const slot = this.owners[row];
    return this.slots[slot * 2 + TAG] * MAX_SLOTS + slot;
  }

  /** Fills `handles`, from `from` up to `to`, with those of the rows that are `first` further on. */
  readHandles(first: number, handles: Float64Array, from = 0, to: number = handles.length): Float64Array {
    const batch = this.block.segment.transferHandles;
    let i = from;
    // Whole batches are read in WebAssembly. Even with the copy, that is three times as quick as the loop below.
    // The benchmark case "index-update" shows the gain.
    for (; i + batch.length <= to; i += batch.length) {
      this.core.readHandles(this.base, first + i, batch.length);
      handles.set(batch, i);
    }
    for (; i < to; i++) handles[i] = this.handleAt(first + i);
    return handles;
  }

  allHandles(): Float64Array {
    return this.readHandles(0, newArray(Float64Array, this.size));
  }

  status(handle: unknown): HandleStatus {
    if (this.rowOf(handle) >= 0) return "live";
    if (!isWellFormed(handle)) return "invalid";
    if (idOf(handle) !== this.id) return "foreign";
    const slot = handle & SLOT_MASK;
    return slot < this.slotCount && tagOf(handle) <= this.highestTag(slot) ? "stale" : "invalid";
  }

  highestTag(slot: number): number {
    return this.claims?.highestTag(slot) ?? this.slots[slot * 2 + TAG];
  }

  /** How many live slots have had a higher generation. */
  get revived(): number {
    return this.claims?.revived ?? 0;
  }

  /** Visits those slots, in ascending order. */
  forEachRevived(visit: (slot: number) => void): void {
    if (this.claims?.revived) forEachMark(this.claims.revivedMarks, visit);
  }

  /** Allocates what `insertAs` and `markDead` need, and a copy of a slot map with revived slots. */
  allowClaims(): Claims {
    this.claims ??= new Claims(this.slots);
    return this.claims;
  }

  strideOf(column: number): number {
    return this.words[COLUMNS + column * 2 + 1];
  }

  /** A column's position in `data`. */
  startOf(column: number): number {
    return this.words[COLUMNS + column * 2];
  }

  /** A cell's position for WebAssembly, and in the segment's buffer. */
  addressOf(column: number, row: number): number {
    return this.base + this.startOf(column) + row * this.strideOf(column);
  }

  /** Rows of a column, by default the live ones. */
  bytesOf(column: number, from = 0, to: number = this.size): Uint8Array {
    return new Uint8Array(this.block.segment.buffer, this.addressOf(column, from), (to - from) * this.strideOf(column));
  }

  get marksAddress(): number {
    return this.base + this.words[MARKS_OFFSET];
  }

  /** One bit for each live row, as the last call left them. */
  marks(): Int32Array {
    const first = this.words[MARKS_OFFSET] / 4;
    return this.words.subarray(first, first + ((this.size + 31) >> 5));
  }

  /** The array, or a copy if it lies in this block, where changing the rows would change it too. */
  apart<T extends ArrayBufferView & { slice(): unknown }>(array: T): T {
    if (array.buffer !== this.block.segment.buffer) return array;
    const offset = array.byteOffset - this.base;
    const overlaps = offset < this.block.bytes && offset + array.byteLength > 0;
    return overlaps ? allocating(array.byteLength, () => array.slice() as T) : array;
  }

  room(): number {
    return this.core.room(this.base);
  }

  /** Appends a blank row, and returns its slot, or -1 if there is no room. */
  insert(): number {
    const slot = this.core.insert(this.base);
    if (this.hasLoose && slot >= 0) this.loose.blank(this.rowCount);
    this.changed(0);
    return slot;
  }

  /** Appends a blank row. There is room for it, and its slot is vacant and within the slot table. */
  insertAs(handle: number): void {
    const claims = this.allowClaims();
    const slot = handle & SLOT_MASK;
    const highest = this.slots[slot * 2 + TAG];
    const isFree = slot < this.slotCount && (highest & LAST_GENERATION) < LAST_GENERATION;
    this.core.insertAs(this.base, slot, tagOf(handle), isFree ? claims.unlink(slot, this.words[FREE_HEAD] - 1) : -1);
    claims.remember(slot, highest);
    this.revival = ++revivals;
    this.loose.blank(this.rowCount);
    this.changed(0);
  }

  /** Sees to it that `insert` issues neither this handle nor an earlier one of its slot, which is below `slotCount`. */
  markDead(handle: number): void {
    const claims = this.allowClaims();
    const slot = handle & SLOT_MASK;
    const tag = tagOf(handle);
    if (this.rowOfSlot(slot) >= 0) claims.remember(slot, tag);
    else if (tag > this.slots[slot * 2 + TAG]) {
      this.slots[slot * 2 + TAG] = tag;
      if ((tag & LAST_GENERATION) < LAST_GENERATION) return;
      this.core.retireSlot(this.base, slot, claims.unlink(slot, this.words[FREE_HEAD] - 1));
    }
  }

  insertMany(count: number): void {
    this.core.insertMany(this.base, count);
    this.loose.blankMany(this.rowCount, count);
    this.changed(0);
  }

  remove(row: number): void {
    this.claims?.release(this.owners[row]);
    this.watcher?.removed(this.owners[row]);
    this.core.remove(this.base, row);
    if (this.hasLoose) this.loose.remove(row, this.rowCount - 1);
    this.changed(1);
    if (row < this.rowCount) this.watcher?.moved(row, row + 1);
  }

  /** Removes in turn those of the first `length` that are live. */
  removeHandles(handles: ArrayLike<unknown>, length: number = handles.length): void {
    const { transfer } = this.block.segment;
    const oneByOne = this.hasLoose || this.revived > 0 || this.watcher !== undefined;
    for (let i = 0; i < length; ) {
      let count = 0;
      for (; i < length && count < TRANSFER_WORDS; i++) {
        const row = this.rowOf(handles[i]);
        if (row < 0) continue;
        // Loose columns, claims and a watcher must follow each removal. Without them, one call into WebAssembly does for many.
        if (oneByOne) this.remove(row);
        else transfer[count++] = this.owners[row];
      }
      this.core.removeSlots(this.base, count);
    }
    this.changed(1);
  }

  removeMarked(keepOrder: boolean): void {
    const { watcher } = this;
    const marks = this.marks();
    if (this.revived > 0) forEachMark(marks, (row) => this.claims?.release(this.owners[row]));
    if (watcher) forEachMark(marks, (row) => watcher.removed(this.owners[row]));
    this.loose.removeMarked(marks, this.size, keepOrder);
    this.core.removeMarked(this.base, keepOrder);
    this.changed(1);
    if (!watcher) return;
    // Closing up moves every row after the first gap. Otherwise only the gaps have other entities.
    let done = 0;
    forEachMark(marks, (row) => {
      if (row < done || row >= this.size) return;
      done = keepOrder ? this.size : row + 1;
      watcher.moved(row, done);
    });
  }

  swap(a: number, b: number): void {
    this.core.swap(this.base, a, b);
    this.loose.swap(a, b);
    this.changed(1);
    this.watcher?.moved(a, a + 1);
    this.watcher?.moved(b, b + 1);
  }

  move(from: number, to: number): void {
    this.core.move(this.base, from, to);
    this.loose.move(from, to);
    this.changed(1);
    this.watcher?.moved(Math.min(from, to), Math.max(from, to) + 1);
  }

  /** Follows up once the rows from `from` to `to` have changed places in every column. */
  rearranged(from: number, to: number): void {
    this.core.relink(this.base, from, to);
    this.changed(1);
    this.watcher?.moved(from, to);
  }

  /**
   * Becomes a copy of a slot map with the same columns, which fits. An instance sees one memory, so JavaScript copies.
   * Where `clones` has a column, that stands in for the source's loose one.
   */
  copyFrom(source: SlotMap, clones?: Clones): void {
    if (source.revived > 0) this.allowClaims();
    this.watcher?.copying(source);
    this.claims?.copyFrom(source.claims, source.slotCount);
    this.loose.copyFrom(source.loose, source.size, this.size, clones);
    const used = source.slotCount * 2;
    this.slots.fill(0, used, this.slotCount * 2);
    this.slots.set(source.slots.subarray(0, used));
    for (let word = 0; word < STATE_WORDS; word++) this.words[word] = source.words[word];
    this.moves = Math.max(this.moves, source.moves);
    this.revival = ++revivals;
    this.changed(1);
    for (let column = 0; column < this.words[COLUMN_COUNT]; column++) this.bytesOf(column).set(source.bytesOf(column));
  }
}
