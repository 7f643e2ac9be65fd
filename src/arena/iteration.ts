// The iterators and the callback loops, which all go through a `Loop`.
import { checkType } from "../checks.js";
import { outOfLine } from "../out-of-line.js";
import type { Calls } from "./calls.js";
import { Loop } from "./loop.js";
import { removeHandles } from "./removal.js";
import type { Store } from "./store.js";

type Visitor = (handle: never, row: number) => unknown;

/** Gives the iterator's class the helpers of the host, such as `filter` and `toArray`. Importing must do no work. */
export function withIteratorHelpers<T extends object>(iterator: T): T {
  const prototype = Object.getPrototypeOf(iterator);
  if (Object.getPrototypeOf(prototype) === Object.prototype) {
    Object.setPrototypeOf(prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())));
  }
  return iterator;
}

/** Inlined into a user's function, this would leave V8 no room to inline the body of the loop. */
export const newIterator = /* @__PURE__ */ outOfLine(
  (store: Store, backwards: boolean): Loop => withIteratorHelpers(new Loop(store, backwards)),
);

/** Takes the loop as an argument, so that it starts with the call and not with the first `next`. */
export function* valuesOf(store: Store, calls: Calls, loop: Loop, withHandles: boolean): Generator<unknown, undefined> {
  try {
    for (let row = loop.advance(); row >= 0; row = loop.advance()) {
      const values = calls.read(store, row);
      yield withHandles ? [store.slotMap.handleAt(row), values] : values;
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
    const { slotMap } = store;
    const { revision, size } = slotMap;
    let row = 0;
    for (; row < size && store.slotMap === slotMap && slotMap.revision === revision; row++) {
      const handle = slotMap.handleAt(row);
      if (!visit(handle as never, row)) failed?.push(handle);
    }
    loop.skipTo(row);
    for (row = loop.advance(); row >= 0; row = loop.advance()) {
      const handle = store.slotMap.handleAt(row);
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
      const handle = store.slotMap.handleAt(row);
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
