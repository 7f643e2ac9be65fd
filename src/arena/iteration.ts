// The iterators and the callback loops, which all go through a `Loop`.
import { checkType } from "../checks.js";
import type { Calls } from "./calls.js";
import { Loop } from "./loop.js";
import { outOfLine } from "./out-of-line.js";
import { removeHandles } from "./removal.js";
import type { Store } from "./store.js";

type Visitor = (handle: never, row: number) => unknown;

let hasIteratorMethods = false;

/**
 * A loop with the iterator helpers of the host, such as `filter` and `toArray`. Inlined into a user's function, this would
 * leave V8 no room to inline the body of the loop.
 */
export const newIterator = /* @__PURE__ */ outOfLine((store: Store, backwards: boolean): Loop => {
  if (!hasIteratorMethods) {
    Object.setPrototypeOf(Loop.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())));
    hasIteratorMethods = true;
  }
  return new Loop(store, backwards);
});

/**
 * An iterator's result. It has a ref even at the end, and hides it then. A value that is either a ref or undefined would
 * have to be allocated, and this one need not be ("loop: refs" in Node).
 */
class Turn {
  private readonly ref: unknown;
  readonly done: boolean;

  constructor(ref: unknown, done: boolean) {
    this.ref = ref;
    this.done = done;
  }

  get value(): unknown {
    return this.done ? undefined : this.ref;
  }
}

function nextRefFor(calls: Calls): (this: Loop) => IteratorResult<unknown, undefined> {
  return function next() {
    const row = this.advance();
    return new Turn(calls.wrap(this.targetAt(Math.max(row, 0))), row < 0) as IteratorResult<unknown, undefined>;
  };
}

/**
 * A loop whose own `next` gives refs. That is one function for each shape, so that the engine knows which class of ref
 * a user's loop makes, and makes it in line ("loop: refs").
 */
export const refsOf = /* @__PURE__ */ outOfLine((store: Store, calls: Calls): Iterator<unknown> => {
  const loop = newIterator(store, false);
  calls.nextRef ??= nextRefFor(calls);
  loop.next = calls.nextRef as Loop["next"];
  return loop;
});

/** Takes the loop as an argument, so that it starts with the call and not with the first `next`. */
export function* valuesOf(store: Store, calls: Calls, loop: Loop, withHandles: boolean): Generator<unknown, undefined> {
  try {
    for (let row = loop.advance(); row >= 0; row = loop.advance()) {
      const values = calls.read(store, row);
      yield withHandles ? [store.table.handleAt(row), values] : values;
    }
  } finally {
    loop.close();
  }
}

/** Visits every entity. If there is a list of the `failed`, those for which `visit` answers no go into it. */
function visitAll(store: Store, visit: Visitor, failed: number[] | undefined): void {
  const loop = new Loop(store);
  try {
    // What `advance` does while the rows stand, with the state in local variables.
    const { table } = store;
    const { revision, size } = table;
    let row = 0;
    for (; row < size && store.table === table && table.revision === revision; row++) {
      const handle = table.handleAt(row);
      if (!visit(handle as never, row)) failed?.push(handle);
    }
    loop.skipTo(row);
    for (row = loop.advance(); row >= 0; row = loop.advance()) {
      const handle = store.table.handleAt(row);
      if (!visit(handle as never, row)) failed?.push(handle);
    }
  } finally {
    loop.close();
  }
}

export function forEach(store: Store, visit: Visitor): void {
  checkType("The callback", visit, "function");
  visitAll(store, visit, undefined);
}

export function find(store: Store, test: Visitor): number | undefined {
  checkType("The predicate", test, "function");
  const loop = new Loop(store);
  try {
    for (let row = loop.advance(); row >= 0; row = loop.advance()) {
      const handle = store.table.handleAt(row);
      if (test(handle as never, row)) return handle;
    }
    return undefined;
  } finally {
    loop.close();
  }
}

/** Removes after the loop, so that a predicate that throws has removed nothing. */
export function retain(store: Store, keep: Visitor): number {
  checkType("The predicate", keep, "function");
  const failed: number[] = [];
  visitAll(store, keep, failed);
  return failed.length && removeHandles(store, failed, true);
}
