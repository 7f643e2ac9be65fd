// A loop over a query lists the entities that match at its start, and tests each again at its turn. So it needs to hear
// of no change to the arena, and one that is abandoned costs the arena nothing.
import type { Store } from "../arena/store.js";
import { newArray } from "../errors.js";
import { outOfLine } from "../out-of-line.js";
import { scan } from "../scan/scan.js";
import { type Filter, rowPasses, type Test } from "../scan/test.js";
import { readMarked } from "../wasm/marks.js";
import type { SlotMap } from "../wasm/slot-map.js";

/** One loop has these to itself, and hands them on when it ends. They are slower to make than a short loop is to run. */
interface Lists {
  readonly handles: Float64Array;
  readonly rows: Int32Array;
  isFree: boolean;
}

const latestLists = /* @__PURE__ */ new WeakMap<SlotMap, Lists>();

function takeLists(slotMap: SlotMap, count: number): Lists {
  let lists = latestLists.get(slotMap);
  if (!lists?.isFree || lists.rows.length < count) {
    const length = count + (count >> 2);
    lists = { handles: newArray(Float64Array, length), rows: newArray(Int32Array, length), isFree: true };
    latestLists.set(slotMap, lists);
  }
  lists.isFree = false;
  return lists;
}

/** The byte at `start + row` passes if it is `low` or one of the `span` after it, going round from 255 to 0. */
type ByteTest = readonly [start: number, low: number, span: number];

const ANY_BYTE: ByteTest = [0, 0, 255];

function asByteTest(slotMap: SlotMap, { field, intervals }: Test): ByteTest | undefined {
  if (field.elementBytes !== 1 || intervals?.length !== 1) return undefined;
  const { low, high, outside } = intervals[0];
  const span = (high - low) | 0;
  return [slotMap.startOf(field.place), (outside ? high + 1 : low) | 0, outside ? 254 - span : span];
}

const advanceWithCare = /* @__PURE__ */ outOfLine((turns: Turns) => turns.advanceWithCare());

/**
 * What a query's iterators share. A turn reads only plain fields of this one object, in short methods, for the reasons
 * in src/arena/ref-loop.ts. No member may have the name of an iterator helper, such as `filter` or `take`.
 */
export class Turns {
  protected slotMap: SlotMap;
  protected readonly handles: Float64Array;
  /** The place in the lists of the entity whose turn is next. */
  protected position = 0;
  private readonly rows: Int32Array;
  private count = 0;
  /** Up to this place `rows` is right, while the arena's slot map has this revision. */
  private stop = 0;
  private revision = 0;
  /** How many rows to look up at once. It doubles while the rows stand still, so few are looked up in vain. */
  private stride = 1;
  private readonly store: Store;
  private readonly clauses: Filter;
  private lists: Lists | undefined;
  // The filter, split: two tests of one-byte fields, as tags and optional fields are, and the rest if there is any.
  private firstStart = 0;
  private firstLow = 0;
  private firstSpan = 0;
  private secondStart = 0;
  private secondLow = 0;
  private secondSpan = 0;
  private rest: Filter | undefined = undefined;
  // This and `stepAside` keep the module's variables out of a turn: Chromium is slow at code that names one.
  private readonly rowPasses = rowPasses;

  constructor(store: Store, filter: Filter) {
    const { slotMap } = store;
    this.slotMap = slotMap;
    this.store = store;
    this.clauses = filter;
    this.count = scan(slotMap, filter, 0, slotMap.size);
    this.stop = this.count;
    this.revision = slotMap.revision;
    this.lists = takeLists(slotMap, this.count);
    this.rows = this.lists.rows;
    this.handles = readMarked(slotMap, 0, this.count, this.lists.handles, this.rows);
    this.split();
  }

  private split(): void {
    const { slotMap, clauses } = this;
    const byteTests: ByteTest[] = [];
    this.rest = clauses;
    if (clauses.length === 1) {
      const others: Test[] = [];
      for (const test of clauses[0]) {
        const byteTest = byteTests.length < 2 && asByteTest(slotMap, test);
        if (byteTest) byteTests.push(byteTest);
        else others.push(test);
      }
      this.rest = others.length > 0 ? [others] : undefined;
    }
    [this.firstStart, this.firstLow, this.firstSpan] = byteTests[0] ?? ANY_BYTE;
    [this.secondStart, this.secondLow, this.secondSpan] = byteTests[1] ?? ANY_BYTE;
  }

  /** The row of the next entity that still matches, or -1 at the end. */
  protected advance(): number {
    if (this.canWalk()) {
      const row = this.rows[this.position++];
      if (this.passes(row)) return row;
    }
    return this.stepAside();
  }

  private canWalk(): boolean {
    return this.position < this.stop && this.store.slotMap.revision === this.revision;
  }

  private passes(row: number): boolean {
    return this.passesFirst(row) && this.passesSecond(row) && (this.rest === undefined || this.passesRest(row));
  }

  private passesFirst(row: number): boolean {
    return ((this.slotMap.data.getUint8(this.firstStart + row) - this.firstLow) & 255) <= this.firstSpan;
  }

  private passesSecond(row: number): boolean {
    return ((this.slotMap.data.getUint8(this.secondStart + row) - this.secondLow) & 255) <= this.secondSpan;
  }

  private passesRest(row: number): boolean {
    return this.rowPasses(this.slotMap, this.rest as Filter, row);
  }

  private stepAside(): number {
    return advanceWithCare(this);
  }

  /** Comes at the end, when the rows have changed, and after an entity that is skipped. */
  advanceWithCare(): number {
    while (this.position < this.count) {
      if (!this.canWalk()) this.findRows();
      // It has stopped at once if the next entity is gone.
      const row = this.position < this.stop ? this.rows[this.position] : -1;
      this.position++;
      if (row >= 0 && this.passes(row)) return row;
    }
    this.end();
    return -1;
  }

  /** Looks up the rows of the next few handles, as far as the first that is dead. */
  private findRows(): void {
    const { slotMap } = this.store;
    if (slotMap !== this.slotMap) {
      this.slotMap = slotMap;
      this.split();
    }
    this.stride = slotMap.revision === this.revision ? Math.min(this.stride * 2, this.count) : 1;
    this.revision = slotMap.revision;
    const end = Math.min(this.position + this.stride, this.count);
    for (this.stop = this.position; this.stop < end; this.stop++) {
      const row = slotMap.rowOf(this.handles[this.stop]);
      if (row < 0) return;
      this.rows[this.stop] = row;
    }
  }

  private end(): void {
    if (this.lists) this.lists.isFree = true;
    this.lists = undefined;
    this.position = this.count;
  }

  return(): IteratorResult<never, undefined> {
    this.end();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return "Iterator";
  }
}
