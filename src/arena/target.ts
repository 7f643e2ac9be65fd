// What a ref points to, and the way back from a ref to its handle.
import { MAX_SLOTS } from "../../assembly/layout.js";
import { mismatch } from "../errors.js";
import type { Handle, HandleStatus, NoHandle } from "../handle.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import type { ReadonlyRef, Ref } from "../schema/types.js";
import { fingerprint } from "./fingerprint.js";
import type { FieldArrays, Store } from "./store.js";
import { getValues } from "./values.js";

/**
 * One entity of one arena. Each schema has its own class of ref, and code that sees many classes is slow at each
 * property. So a ref has only one property, its target, and all targets are of this class.
 */
export class Target {
  readonly #store: Store;
  // The handle in two parts, since a whole one is too large to be held without a box of its own.
  readonly #slot: number;
  readonly #tag: number;

  /** The slot is live, and the store has its arrays. */
  constructor(store: Store, slot: number) {
    this.#store = store;
    this.#slot = slot;
    this.#tag = store.table.tagOfSlot(slot);
  }

  get store(): Store {
    return this.#store;
  }

  get arrays(): FieldArrays {
    return this.#store.arrays as FieldArrays;
  }

  get handle(): number {
    return this.#tag * MAX_SLOTS + this.#slot;
  }

  /** Throws if the entity is gone. Looking each time costs less than keeping the row and testing whether it still holds. */
  get row(): number {
    return this.#store.table.liveRowOf(this.#slot, this.#tag);
  }

  /** Throws if the entity is gone. */
  checked(): this {
    this.row;
    return this;
  }

  get status(): HandleStatus {
    return this.#store.table.status(this.handle);
  }

  // Valtio would replace a ref's target by a proxy, which cannot reach private state. It leaves what has this key.
  get [Symbol.iterator](): undefined {
    return undefined;
  }

  // Deep comparisons look at the tag. An own getter for them to read would cost more than all the rest of a ref.
  get [Symbol.toStringTag](): string {
    return fingerprint(getValues(this.#store, this.handle) ?? this.handle);
  }
}

/** Throws if the handle is not live. */
export function targetOf(store: Store, handle: unknown): Target {
  return new Target(store, store.table.liveSlotOf(handle));
}

// A symbol keeps it out of for…in and Object.keys. A private name would too, but generated code could not use it.
export const TARGET: unique symbol = /* @__PURE__ */ Symbol("target");

export interface AnyRef {
  [TARGET]: Target;
}

/** A ref's handle. Any other value stays as it is, for the caller to treat as a handle. */
export function handleIn(value: unknown): unknown {
  // A spread of a ref has its target too.
  const isRef = typeof value === "object" && value !== null && TARGET in value && INHERITS_VALUES in value;
  return isRef ? (value as unknown as AnyRef)[TARGET].handle : value;
}

/** The handle of a ref's entity, live or not. Anything but a ref is a `TypeError`. */
export function handleOf<S>(ref: (Ref<S> | ReadonlyRef<S> | Readonly<Ref<S>>) & NoHandle): Handle<S> {
  const handle = handleIn(ref);
  if (Object.is(handle, ref)) throw mismatch("The argument", "a ref", ref);
  return handle as Handle<S>;
}
