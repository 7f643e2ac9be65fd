// How an arena gives refs: one for a handle, and one for each turn of a loop.
import { handleIn } from "../handle.js";
import { outOfLine } from "../out-of-line.js";
import { KeptRefs } from "../refs/kept-refs.js";
import { withIteratorHelpers } from "./iteration.js";
import { Loop } from "./loop.js";
import type { Store } from "./store.js";

export const startKeeping = /* @__PURE__ */ outOfLine((store: Store): KeptRefs => {
  store.refs = new KeptRefs(store);
  return store.refs;
});

const refWithCare = /* @__PURE__ */ outOfLine((store: Store, entity: unknown): object => {
  const row = store.liveRow(handleIn(entity));
  return (store.refs ?? startKeeping(store)).inSlot(store.slotMap.owners[row]);
});

export function refOf(store: Store, entity: unknown): object {
  return (typeof entity === "number" && store.refs?.find(entity)) || refWithCare(store, entity);
}

/** A loop makes up to this many refs before its first turn. With more to make, it makes each when its turn comes. */
const MOST_MADE_AHEAD = 32_768;

/** Stands in for the journal of a loop that has left it. */
const NO_JOURNAL = { loops: 0 };

const takeWithCare = /* @__PURE__ */ outOfLine((loop: RefLoop) => loop.takeWithCare());

/**
 * Walks the rows for as long as they stand still, and asks a `Loop` once they do not.
 *
 * Firefox runs a user's loop at less than half its speed if any turn has made a call that was not inlined, the last
 * included. So the refs are made ahead, the end needs no call, and no field is private, which takes too long a bytecode.
 */
class RefLoop implements IterableIterator<object> {
  private readonly loop: Loop;
  private readonly refs: KeptRefs;
  private readonly isMadeAhead: boolean;
  private readonly end: number;
  /** The row, as they stood at the start, whose turn is next. */
  private row = 0;
  /** Up to this row they can be walked, while the refs have this revision. */
  private stop = 0;
  private revision = 0;
  private owners!: Int32Array;
  private journal: { loops: number } = NO_JOURNAL;
  // This and `stepAside` keep the module's variables out of `takeTurn`: Chromium is slow at code that names one.
  private readonly noJournal = NO_JOURNAL;

  constructor(store: Store) {
    this.refs = store.refs ?? startKeeping(store);
    this.isMadeAhead = this.refs.makeAll(MOST_MADE_AHEAD);
    this.loop = new Loop(store);
    this.end = store.slotMap.size;
    this.catchUp();
  }

  private catchUp(): void {
    const { loop, refs } = this;
    this.row = loop.nextRow;
    this.stop = this.isMadeAhead ? loop.stop : 0;
    this.revision = refs.revision;
    this.owners = refs.owner.slotMap.owners;
    this.journal = loop.journal ?? NO_JOURNAL;
  }

  next(): IteratorResult<object, undefined> {
    const value = this.takeTurn();
    // One literal for both outcomes, so that an optimising compiler can do without the object.
    return { value, done: value === undefined } as IteratorResult<object, undefined>;
  }

  // Not `take`, which would hide the iterator helper of that name.
  private takeTurn(): object | undefined {
    if (this.canWalk()) return this.walk();
    if (this.row !== this.end) return this.stepAside();
    this.journal.loops--;
    this.journal = this.noJournal;
    return undefined;
  }

  private stepAside(): object | undefined {
    return takeWithCare(this);
  }

  private canWalk(): boolean {
    return this.row < this.stop && this.refs.revision === this.revision;
  }

  private walk(): object | undefined {
    return this.refs.bySlot[this.owners[this.row++]];
  }

  takeWithCare(): object | undefined {
    this.loop.skipTo(this.row);
    const row = this.loop.advance();
    this.catchUp();
    return row < 0 ? undefined : this.refs.inSlot(this.owners[row]);
  }

  return(): IteratorResult<object, undefined> {
    this.row = this.end;
    return this.next();
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}

/** Inlined into a user's function, this would leave V8 less room to inline the body of the loop. */
export const refsOf = /* @__PURE__ */ outOfLine(
  (store: Store): Iterator<object> => withIteratorHelpers(new RefLoop(store)),
);
