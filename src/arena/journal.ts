import { newArray } from "../errors.js";
import type { SlotMap } from "../wasm/slot-map.js";

/**
 * What running loops need to work out the row order of their start. Single removals and swaps are noted, so they stay O(1).
 * Any larger change seals the journal with a copy of the order, and the arena lets go of it.
 * So does a journal as long as the arena, which is how that of an abandoned loop ends.
 */
export class Journal {
  loops = 0;
  /** Rows, and the handle that each held before it was overwritten or vacated, by turns. */
  readonly notes: number[] = [];
  #sealed: Float64Array | undefined;

  /** Whether noting `changes` more is cheaper than a copy of the order. */
  takes(slotMap: SlotMap, changes: number): boolean {
    return this.notes.length + changes * 4 <= slotMap.size;
  }

  /** Comes before the row is overwritten or vacated. */
  note(slotMap: SlotMap, row: number): void {
    this.notes.push(row, slotMap.handleAt(row));
  }

  noteRemoval(slotMap: SlotMap, row: number): void {
    this.note(slotMap, row);
    this.note(slotMap, slotMap.size - 1);
  }

  seal(slotMap: SlotMap): void {
    this.#sealed = slotMap.allHandles();
  }

  get isSealed(): boolean {
    return this.#sealed !== undefined;
  }

  /** The handles of the rows `from` to `to` (exclusive), as they stood when there were `position` notes. */
  orderAt(slotMap: SlotMap, position: number, from: number, to: number): Float64Array {
    const { notes } = this;
    const sealed = this.#sealed?.subarray(from, to);
    if (sealed && notes.length === position) return sealed;
    const order = newArray(Float64Array, to - from);
    if (sealed) order.set(sealed);
    else slotMap.readHandles(from, order.subarray(0, Math.max(slotMap.size - from, 0)));
    for (let i = notes.length - 2; i >= position; i -= 2) {
      if (notes[i] >= from && notes[i] < to) order[notes[i] - from] = notes[i + 1];
    }
    return order;
  }
}
