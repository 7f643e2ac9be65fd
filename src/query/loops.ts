// The two iterators of a query.
import { withIteratorHelpers } from "../arena/iteration.js";
import { startKeeping } from "../arena/ref-loop.js";
import type { Store } from "../arena/store.js";
import { outOfLine } from "../out-of-line.js";
import type { KeptRefs } from "../refs/kept-refs.js";
import type { Filter } from "../scan/test.js";
import { Turns } from "./turns.js";

class HandleLoop extends Turns implements IterableIterator<number> {
  next(): IteratorResult<number, undefined> {
    const done = this.advance() < 0;
    // One literal for both outcomes, so that an optimising compiler can do without the object.
    return { value: done ? undefined : this.handles[this.position - 1], done } as IteratorResult<number, undefined>;
  }
}

class RefLoop extends Turns implements IterableIterator<object> {
  private readonly refs: KeptRefs;

  constructor(store: Store, filter: Filter) {
    super(store, filter);
    this.refs = store.refs ?? startKeeping(store);
  }

  next(): IteratorResult<object, undefined> {
    const value = this.nextRef();
    return { value, done: value === undefined } as IteratorResult<object, undefined>;
  }

  private nextRef(): object | undefined {
    const row = this.advance();
    return row < 0 ? undefined : this.refs.inSlot(this.slotMap.owners[row]);
  }
}

/** Inlined into a user's function, this would leave V8 less room to inline the body of the loop. */
const start = /* @__PURE__ */ outOfLine(
  (Loop: typeof HandleLoop | typeof RefLoop, store: Store, filter: Filter): IterableIterator<unknown> => {
    // The helpers go above `Turns`, which is the class of this prototype.
    withIteratorHelpers(Loop.prototype);
    return new Loop(store, filter);
  },
);

export function matchingHandles(store: Store, filter: Filter): IterableIterator<number> {
  return start(HandleLoop, store, filter) as IterableIterator<number>;
}

export function matchingRefs(store: Store, filter: Filter): IterableIterator<object> {
  return start(RefLoop, store, filter) as IterableIterator<object>;
}
