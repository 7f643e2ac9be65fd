// The entities that a run removes from one arena. They are kept by handle and outside scratch memory, because setters
// and listeners run before their turn, and may sort, insert or run kernels.
import { demand, REARRANGE } from "../../arena/locks.js";
import { removeHandles } from "../../arena/removal.js";
import type { Store } from "../../arena/store.js";
import { newArray } from "../../errors.js";

export class Removal {
  private readonly store: Store;
  /** With room for every row. The system provides only the pages that are written. */
  private handles: Float64Array = new Float64Array(0);
  private count = 0;

  constructor(store: Store) {
    this.store = store;
  }

  /** Does all that can fail, before the run changes anything. */
  prepare(): void {
    demand(this.store, REARRANGE);
    const { capacity } = this.store.slotMap;
    if (capacity !== this.handles.length) this.handles = newArray(Float64Array, capacity);
    this.count = 0;
  }

  /** The rows are the `count` words from `first` on, in ascending order. */
  note(words: Int32Array, first: number, count: number): void {
    const { handles } = this;
    const { slotMap } = this.store;
    for (let i = 0; i < count; i++) handles[i] = slotMap.handleAt(words[first + i]);
    this.count = count;
  }

  perform(): void {
    if (this.count > 0) removeHandles(this.store, this.handles, false, this.count);
  }
}
