import { ArenaError, show } from "../errors.js";
import type { Field } from "../schema/shape.js";

/** The slot of each value of the key field. Slots do not change when rows move, so reordering leaves it alone. */
export class KeyIndex {
  readonly field: Field;
  slots = new Map<unknown, number>();

  constructor(field: Field) {
    this.field = field;
  }

  /** Throws if the key belongs to an entity other than the one in `slot`. */
  checkFree(key: unknown, slot = -1): void {
    if ((this.slots.get(key) ?? slot) !== slot) throw this.#clash(key);
  }

  /** Throws if one of the keys is taken, or comes twice. */
  checkAllFree(count: number, keyAt: (index: number) => unknown): void {
    const seen = new Set<unknown>();
    for (let i = 0; i < count; i++) {
      const key = keyAt(i);
      if (this.slots.has(key) || seen.has(key)) throw this.#clash(key);
      seen.add(key);
    }
  }

  #clash(key: unknown): ArenaError {
    return new ArenaError(
      "DUPLICATE_KEY",
      `Two entities would have ${show(key)} in key field ${show(this.field.name)}`,
    );
  }
}
