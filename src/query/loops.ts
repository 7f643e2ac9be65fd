// A loop over a query lists the handles that match at its start, and tests each again at its turn. So it needs to hear
// of no change to the arena, and one that is abandoned costs the arena nothing.
import { withIteratorHelpers } from "../arena/iteration.js";
import { refOf } from "../arena/ref-loop.js";
import type { Store } from "../arena/store.js";
import { newArray } from "../errors.js";
import { outOfLine } from "../out-of-line.js";
import { scan } from "../scan/scan.js";
import { type Filter, rowPasses } from "../scan/test.js";
import { readMarked } from "../wasm/marks.js";
import type { Table } from "../wasm/table.js";

/** The list of a loop that has ended, for the next. It goes with its table. */
const spareLists = /* @__PURE__ */ new WeakMap<Table, Float64Array | undefined>();

/** The list if it is long enough, or else a new one with room to spare. */
export function listFor(count: number, list: Float64Array | undefined): Float64Array {
  return list && list.length >= count ? list : newArray(Float64Array, count + (count >> 2));
}

class Turns {
  readonly store: Store;
  readonly handles: Float64Array;
  private readonly filter: Filter;
  private readonly count: number;
  private position = 0;
  private hasEnded = false;

  constructor(store: Store, filter: Filter) {
    const { table } = store;
    this.store = store;
    this.filter = filter;
    this.count = scan(table, filter, 0, table.size);
    this.handles = readMarked(table, 0, this.count, listFor(this.count, spareLists.get(table)));
    spareLists.set(table, undefined);
  }

  /** Where in `handles` the next entity is that still matches, or -1 at the end. */
  take(): number {
    const { table } = this.store;
    while (this.position < this.count) {
      const row = table.rowOf(this.handles[this.position++]);
      if (row >= 0 && rowPasses(table, this.filter, row)) return this.position - 1;
    }
    this.end();
    return -1;
  }

  end(): void {
    if (!this.hasEnded) spareLists.set(this.store.table, this.handles);
    this.hasEnded = true;
    this.position = this.count;
  }
}

class HandleLoop implements IterableIterator<number> {
  constructor(private readonly turns: Turns) {}

  next(): IteratorResult<number, undefined> {
    const at = this.turns.take();
    // One literal for both outcomes, so that an optimising compiler can do without the object.
    return { value: at < 0 ? undefined : this.turns.handles[at], done: at < 0 } as IteratorResult<number, undefined>;
  }

  return(): IteratorResult<number, undefined> {
    this.turns.end();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}

class RefLoop implements IterableIterator<object> {
  constructor(private readonly turns: Turns) {}

  next(): IteratorResult<object, undefined> {
    const { turns } = this;
    const at = turns.take();
    return { value: at < 0 ? undefined : refOf(turns.store, turns.handles[at]), done: at < 0 } as IteratorResult<
      object,
      undefined
    >;
  }

  return(): IteratorResult<object, undefined> {
    this.turns.end();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}

// Inlined into a user's function, these would leave V8 less room to inline the body of the loop.
export const matchingHandles = /* @__PURE__ */ outOfLine(
  (store: Store, filter: Filter): IterableIterator<number> =>
    withIteratorHelpers(new HandleLoop(new Turns(store, filter))),
);

export const matchingRefs = /* @__PURE__ */ outOfLine(
  (store: Store, filter: Filter): IterableIterator<object> =>
    withIteratorHelpers(new RefLoop(new Turns(store, filter))),
);
