import { SLOT_MASK } from "../../assembly/layout.js";
import { ArenaError, show } from "../errors.js";
import { HashIndex, hashText, hashWord } from "../hash-index.js";
import type { Field } from "../schema/shape.js";

function hashOf(key: unknown): number {
  return typeof key === "string" ? hashText(key) : hashWord(key as number);
}

/** The slot of each value of the key field. Slots do not change when rows move, so reordering leaves it alone. */
export class KeyIndex {
  readonly field: Field;
  readonly slots = new HashIndex();
  readonly #keyOf: (slot: number) => unknown;

  /** `keyOf` reads the key of a live slot. */
  constructor(field: Field, keyOf: (slot: number) => unknown) {
    this.field = field;
    this.#keyOf = keyOf;
  }

  get size(): number {
    return this.slots.size;
  }

  forget(handle: number): void {
    this.delete(handle & SLOT_MASK);
  }

  clear(): void {
    this.slots.clear();
  }

  /** The slot of the entity with this key, or -1. Takes any value. */
  slotOf(key: unknown): number {
    if (typeof key !== "string" && typeof key !== "number") return -1;
    const { slots } = this;
    const hash = hashOf(key);
    for (let bucket = slots.find(hash); bucket >= 0; bucket = slots.find(hash, bucket)) {
      if (this.#keyOf(slots.valueAt(bucket)) === key) return slots.valueAt(bucket);
    }
    return -1;
  }

  /** Enters the key that the slot has now. Needs room in `slots`. */
  add(slot: number): void {
    this.slots.add(hashOf(this.#keyOf(slot)), slot);
  }

  /** Comes while the slot still has the key that was entered. */
  delete(slot: number): void {
    const { slots } = this;
    const hash = hashOf(this.#keyOf(slot));
    let bucket = slots.find(hash);
    while (bucket >= 0 && slots.valueAt(bucket) !== slot) bucket = slots.find(hash, bucket);
    if (bucket >= 0) slots.deleteAt(bucket);
  }

  /** Makes room for one more key. Throws if this one is taken. */
  admit(key: unknown): void {
    if (this.slotOf(key) >= 0) throw this.clash(key);
    this.slots.reserve(this.slots.size + 1);
  }

  /** Makes room for more keys. Throws if one of them is taken, or comes twice. */
  admitAll(count: number, keyAt: (index: number) => unknown): void {
    const seen = new Set<unknown>();
    for (let i = 0; i < count; i++) {
      const key = keyAt(i);
      if (this.slotOf(key) >= 0 || seen.has(key)) throw this.clash(key);
      seen.add(key);
    }
    this.slots.reserve(this.slots.size + count);
  }

  clash(key: unknown): ArenaError {
    return new ArenaError(
      "DUPLICATE_KEY",
      `Two entities would have ${show(key)} in key field ${show(this.field.name)}`,
    );
  }
}
