// The loop rule: a loop visits, in the row order of its start, each entity that was live then and still is.

import { outOfLine } from "../out-of-line.js";
import { Journal } from "./journal.js";
import type { Store } from "./store.js";

let advanceWithCare: (loop: Loop) => number;

/**
 * Walks the rows themselves, up to the first that has changed since its start. From there it goes on by the handles that
 * the rest had then. So a loop that removes the entity whose turn it is walks all but the last few rows.
 */
export class Loop implements IterableIterator<number> {
  readonly #store: Store;
  /** 1, or -1 to go backwards. */
  readonly #step: number;
  /** The row, as they stood at the start, whose turn came last. */
  #row: number;
  /** The first row that cannot be walked, as far as is known at `#revision`. */
  #stop: number;
  #revision: number;
  /** One step past the last row. */
  readonly #end: number;
  #journal: Journal | undefined;
  /** How many notes the journal had at the start, and at `#revision`. */
  readonly #firstNote: number;
  #nextNote: number;
  /** The handles of the rows that are not walked, from row `#firstInOrder` on. */
  #order: Float64Array | undefined = undefined;
  #firstInOrder = 0;

  static {
    advanceWithCare = outOfLine((loop: Loop) => loop.#advanceWithCare());
  }

  constructor(store: Store, backwards = false) {
    const { size, revision } = store.slotMap;
    store.journal ??= new Journal();
    this.#store = store;
    this.#step = backwards ? -1 : 1;
    this.#row = backwards ? size : -1;
    this.#end = backwards ? -1 : size;
    this.#stop = this.#end;
    this.#revision = revision;
    this.#journal = store.journal;
    this.#journal.loops++;
    this.#firstNote = this.#journal.notes.length;
    this.#nextNote = this.#firstNote;
  }

  /** The present row of the next entity, or -1 at the end. */
  advance(): number {
    const row = this.#row + this.#step;
    this.#row = row;
    return row !== this.#stop && this.#store.slotMap.revision === this.#revision ? row : advanceWithCare(this);
  }

  /** With `stop` and `journal`, for a caller that walks a forward loop's rows itself. */
  get nextRow(): number {
    return this.#row + 1;
  }

  get stop(): number {
    return this.#stop;
  }

  /** A caller that walks to the end takes the loop off this journal's count. */
  get journal(): Journal | undefined {
    return this.#journal;
  }

  /** Has a forward loop go on from this row, when the caller has walked the earlier ones itself. */
  skipTo(row: number): void {
    this.#row = row - 1;
  }

  /** Comes at the end, and when the rows have changed. */
  #advanceWithCare(): number {
    if (this.#journal !== undefined) {
      if (this.#row !== this.#stop && this.#canWalkOn(this.#journal)) return this.#row;
      if (this.#row !== this.#end) this.#takeOrder(this.#journal);
      this.#leaveJournal();
    }
    const { slotMap } = this.#store;
    for (const order = this.#order; order !== undefined && this.#row !== this.#end; this.#row += this.#step) {
      const row = slotMap.rowOf(order[this.#row - this.#firstInOrder]);
      if (row < 0) continue;
      this.#stop = this.#row + this.#step;
      return row;
    }
    this.close();
    return -1;
  }

  /** Brings `#stop` up to date, and tells whether the present row is as it was. */
  #canWalkOn({ notes, isSealed }: Journal): boolean {
    if (isSealed) return false;
    for (; this.#nextNote < notes.length; this.#nextNote += 2) {
      const changed = notes[this.#nextNote] | 0;
      const isAhead = (changed - this.#row) * this.#step >= 0;
      if (isAhead && (this.#stop - changed) * this.#step > 0) this.#stop = changed;
    }
    this.#revision = this.#store.slotMap.revision;
    return this.#row !== this.#stop;
  }

  #takeOrder(journal: Journal): void {
    const isForward = this.#step > 0;
    this.#firstInOrder = isForward ? this.#row : 0;
    const to = isForward ? this.#end : this.#row + 1;
    this.#order = journal.orderAt(this.#store.slotMap, this.#firstNote, this.#firstInOrder, to);
  }

  #leaveJournal(): void {
    const journal = this.#journal;
    const store = this.#store;
    if (journal && --journal.loops === 0 && store.journal === journal) store.journal = undefined;
    this.#journal = undefined;
  }

  close(): void {
    this.#leaveJournal();
    this.#order = undefined;
    this.#row = this.#end - this.#step;
    this.#stop = this.#end;
  }

  next(): IteratorResult<number, undefined> {
    const row = this.advance();
    // One literal for both outcomes, so that an optimising compiler can do without the object.
    const done = row < 0;
    return { value: done ? undefined : this.#store.slotMap.handleAt(row), done } as IteratorResult<number, undefined>;
  }

  return(): IteratorResult<number, undefined> {
    this.close();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}
