// The calls whose work depends on the schema. This is their plain form, which looks fields up as it goes.
// `slot-arena/jit` puts code that is written for one schema in their place, once they have been used enough.
import type { Shape } from "../schema/shape.js";
import { insert } from "./insertion.js";
import type { Store } from "./store.js";
import { setValues } from "./values.js";

/** What `slot-arena/jit` is told, once it has been imported. */
export interface Jit {
  /** Comes once for each arena, before any of its calls goes to `calls`. */
  adopt(arena: object, store: Store, calls: Calls): void;
  /** Comes at each use of the plain code. */
  count(calls: Calls): void;
}

export let jit: Jit | undefined;

export function useJit(given: Jit): void {
  jit = given;
}

/** One for each shape. The jit adds own properties that hide these methods. */
export class Calls {
  readonly shape: Shape;
  /** Counted only by the jit. */
  uses = 0;

  constructor(shape: Shape) {
    this.shape = shape;
  }

  count(): void {
    jit?.count(this);
  }

  /** The values in a live row. */
  read(store: Store, row: number): object {
    this.count();
    return store.readRow(row);
  }

  get(store: Store, handle: unknown): object | undefined {
    const row = store.slotMap.rowOf(handle);
    return row < 0 ? undefined : this.read(store, row);
  }

  set(store: Store, handle: unknown, values: unknown): void {
    this.count();
    setValues(store, handle, values);
  }

  insert(store: Store, values: unknown): number {
    this.count();
    return insert(store, values);
  }
}

const byShape = /* @__PURE__ */ new WeakMap<Shape, Calls>();

export function callsFor(shape: Shape): Calls {
  const calls = byShape.get(shape) ?? new Calls(shape);
  byShape.set(shape, calls);
  return calls;
}
