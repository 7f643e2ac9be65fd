// What a slot map must know once handles are chosen and not only issued. One that never has a chosen handle has none of it.
import { LINK, TAG } from "../../assembly/layout.js";
import { newArray } from "../errors.js";

export class Claims {
  /** The live slots whose generation is below their highest. */
  revived = 0;
  private readonly slots: Int32Array;
  /**
   * For such a slot, its highest tag. For a free one, perhaps minus the slot before it on the free list, which leads
   * only forwards. Insertions and removals leave these hints alone, so each is tested before it is used.
   */
  private readonly notes: Int32Array;
  /** One bit for each slot, set while it is revived, so that `diff` finds them without reading every note. */
  readonly revivedMarks: Int32Array;

  /** `slots` is the slot map's own. */
  constructor(slots: Int32Array) {
    this.slots = slots;
    this.notes = newArray(Int32Array, slots.length / 2);
    this.revivedMarks = newArray(Int32Array, (this.notes.length + 31) >> 5);
  }

  highestTag(slot: number): number {
    return Math.max(this.slots[slot * 2 + TAG], this.notes[slot]);
  }

  /** For a live slot. */
  remember(slot: number, highestTag: number): void {
    if (highestTag <= this.highestTag(slot)) return;
    if (this.notes[slot] <= 0) this.revived++;
    this.notes[slot] = highestTag;
    this.revivedMarks[slot >> 5] |= 1 << slot;
  }

  /** Comes just before a live slot is freed, so that its next handle follows its highest. */
  release(slot: number): void {
    if (this.notes[slot] <= 0) return;
    this.slots[slot * 2 + TAG] = this.notes[slot];
    this.notes[slot] = 0;
    this.revivedMarks[slot >> 5] &= ~(1 << slot);
    this.revived--;
  }

  /** The slot before this one on the free list that starts at `head`, or -1. Comes just before it leaves the list. */
  unlink(slot: number, head: number): number {
    const { notes } = this;
    if (slot !== head && this.after(-notes[slot]) !== slot) {
      // Going on for as far again makes the cost amortised O(1), in whatever order the slots are claimed.
      for (let at = head, steps = 0, limit = Infinity; steps < limit && this.after(at) >= 0; steps++) {
        notes[this.after(at)] = -at;
        at = this.after(at);
        if (at === slot) limit = steps * 2 + 2;
      }
    }
    const previous = slot === head ? -1 : -notes[slot];
    if (previous >= 0 && this.after(slot) >= 0) notes[this.after(slot)] = -previous;
    return previous;
  }

  /** The next slot on the free list. Negative if there is none, or this one is not free. */
  private after(slot: number): number {
    return -this.slots[slot * 2 + LINK] - 1;
  }

  /** Takes the highest tags of the first `count` slots, and has no others. */
  copyFrom(source: Claims | undefined, count: number): void {
    if (this.revived > 0) {
      this.notes.fill(0);
      this.revivedMarks.fill(0);
    }
    this.revived = source?.revived ?? 0;
    if (!source || source.revived === 0) return;
    for (let slot = 0; slot < count; slot++) this.notes[slot] = Math.max(source.notes[slot], 0);
    this.revivedMarks.set(source.revivedMarks.subarray(0, (count + 31) >> 5));
  }
}
