// The loop rule: a loop visits, in the row order of its start, each entity that was live then and still is.
import { checkType } from "../checks.js";
import type { Calls } from "./calls.js";
import { Journal } from "./journal.js";
import { removeHandles } from "./removal.js";
import type { Store } from "./store.js";
import { Target } from "./target.js";

type Visitor = (handle: never, row: number) => unknown;

/** Walks the rows themselves until they change, and from then on the handles that they had at its start. */
export class Loop implements IterableIterator<number> {
  readonly #store: Store;
  #journal: Journal | undefined;
  readonly #position: number;
  readonly #revision: number;
  #order: Float64Array | undefined = undefined;
  #end: number;
  readonly #backwards: boolean;
  /** How many rows, as they stood at the start, have had their turn. */
  turn = 0;

  constructor(store: Store, backwards = false) {
    this.#backwards = backwards;
    store.journal ??= new Journal();
    this.#store = store;
    this.#journal = store.journal;
    this.#journal.loops++;
    this.#position = this.#journal.notes.length;
    this.#revision = store.table.revision;
    this.#end = store.table.size;
  }

  /** The present row of the next entity, or -1 at the end. */
  advance(): number {
    return this.turn < this.#end && this.#store.table.revision === this.#revision
      ? this.#takeTurn()
      : this.#advanceByHandle();
  }

  #takeTurn(): number {
    return this.#backwards ? this.#end - ++this.turn : this.turn++;
  }

  #advanceByHandle(): number {
    const { table } = this.#store;
    if (this.#journal && this.turn < this.#end) this.#order = this.#journal.orderAt(table, this.#position, this.#end);
    this.#leaveJournal();
    while (this.#order && this.turn < this.#end) {
      const row = table.rowOf(this.#order[this.#takeTurn()]);
      if (row >= 0) return row;
    }
    this.close();
    return -1;
  }

  #leaveJournal(): void {
    const journal = this.#journal;
    const store = this.#store;
    if (journal && --journal.loops === 0 && store.journal === journal) store.journal = undefined;
    this.#journal = undefined;
  }

  close(): void {
    this.#leaveJournal();
    this.#order = undefined;
    this.#end = 0;
  }

  next(): IteratorResult<number, undefined> {
    const row = this.advance();
    // One literal for both outcomes, so that an optimising compiler can do without the object.
    const done = row < 0;
    return { value: done ? undefined : this.#store.table.handleAt(row), done } as IteratorResult<number, undefined>;
  }

  /** The next entity, or undefined at the end. */
  nextTarget(): Target | undefined {
    const row = this.advance();
    return row < 0 ? undefined : new Target(this.#store, this.#store.table.owners[row]);
  }

  return(): IteratorResult<number, undefined> {
    this.close();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}

let hasIteratorMethods = false;

/** A loop with the iterator helpers of the host, such as `filter` and `toArray`. */
export function newIterator(store: Store, backwards: boolean): Loop {
  if (!hasIteratorMethods) {
    Object.setPrototypeOf(Loop.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())));
    hasIteratorMethods = true;
  }
  return new Loop(store, backwards);
}

function nextRefFor(calls: Calls): (this: Loop) => IteratorResult<unknown, undefined> {
  return function next() {
    const target = this.nextTarget();
    return { value: target && calls.wrap(target), done: target === undefined } as IteratorResult<unknown, undefined>;
  };
}

/**
 * A loop whose own `next` gives refs. That is one function for each shape, so that the engine knows which class of ref
 * a user's loop makes, and makes it in line ("loop: refs()").
 */
export function refsOf(store: Store, calls: Calls): Iterator<unknown> {
  if (store.arrays === undefined) store.makeArrays();
  const loop = newIterator(store, false);
  calls.nextRef ??= nextRefFor(calls);
  loop.next = calls.nextRef as Loop["next"];
  return loop;
}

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
    loop.turn = row;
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
