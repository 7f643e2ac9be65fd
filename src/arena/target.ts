// What a ref points to, and the way back from a ref to its handle.
import { mismatch } from "../errors.js";
import type { Handle, HandleStatus, NoHandle } from "../handle.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import type { ReadonlyRef, Ref } from "../schema/types.js";
import { fingerprint } from "./fingerprint.js";
import { outOfLine } from "./out-of-line.js";
import { beginEpoch, type Epoch, type FieldArrays, type Store } from "./store.js";
import { getValues } from "./values.js";

/** Finds a target's row again, and returns the arrays. Throws if the entity is gone. */
export let refresh: (target: Target) => FieldArrays;

/**
 * One entity of one arena. Each schema has its own class of ref, and code that sees many classes is slow at each
 * property. So a ref has only one property, its target, and all targets are of this class.
 *
 * An accessor reads `(target.arrays ?? refresh(target))[field][target.row]`. V8 inlines only so many bytes of code into
 * a user's loop, so this test is made as short as it can be ("loop: refs").
 */
export class Target {
  #epoch: Epoch;
  #row: number;
  readonly #handle: number;

  static {
    refresh = outOfLine((target: Target) => {
      const { store } = target.#epoch;
      target.#row = store.liveRow(target.#handle);
      target.#epoch = store.epoch ?? beginEpoch(store);
      return target.#epoch.arrays as FieldArrays;
    });
  }

  /** The handle is live, and has that row in the epoch, which is the present one. */
  constructor(epoch: Epoch, row: number, handle: number) {
    this.#epoch = epoch;
    this.#row = row;
    this.#handle = handle;
  }

  get store(): Store {
    return this.#epoch.store;
  }

  get handle(): number {
    return this.#handle;
  }

  /** Undefined if `row` may be out of date. */
  get arrays(): FieldArrays | undefined {
    return this.#epoch.arrays;
  }

  /** Good only while there are `arrays`. */
  get row(): number {
    return this.#row;
  }

  /** Throws if the entity is gone. */
  liveRow(): number {
    if (this.#epoch.arrays === undefined) refresh(this);
    return this.#row;
  }

  get status(): HandleStatus {
    return this.store.table.status(this.handle);
  }

  // Valtio would replace a ref's target by a proxy, which cannot reach private state. It leaves what has this key.
  get [Symbol.iterator](): undefined {
    return undefined;
  }

  // Deep comparisons look at the tag. An own getter for them to read would cost more than all the rest of a ref.
  get [Symbol.toStringTag](): string {
    return fingerprint(getValues(this.store, this.handle) ?? this.handle);
  }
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
