// Several arenas under random calls, many of them made from inside the callbacks of others.
import { COPIES, LOOPS, MEMORY_CALLS, ORDER_CALLS } from "./arena-calls.js";
import { COMPANION_CALLS } from "./companion-calls.js";
import { INSERTIONS, REMOVALS, VALUE_CALLS } from "./entity-calls.js";
import { factory, KINDS, start } from "./kinds.js";
import { OPTIONAL_CALLS } from "./optional-calls.js";
import { PATCH_CALLS } from "./patch-calls.js";
import { QUERY_CALLS } from "./query-calls.js";
import { REF_CALLS } from "./ref-calls.js";
import { SPATIAL_CALLS } from "./spatial-calls.js";
import { Subject } from "./subject.js";

const WEIGHTS = [
  [INSERTIONS, 8],
  [VALUE_CALLS, 6],
  [REMOVALS, 6],
  [COMPANION_CALLS, 4],
  [REF_CALLS, 4],
  [OPTIONAL_CALLS, 4],
  [QUERY_CALLS, 4],
  [SPATIAL_CALLS, 3],
  [LOOPS, 2],
  [ORDER_CALLS, 2],
  [PATCH_CALLS, 3],
  [MEMORY_CALLS, 1],
  [COPIES, 1],
];
const CALLS = WEIGHTS.flatMap(([calls, weight]) => Array(weight).fill(Object.values(calls)).flat());
const { insert, insertAs } = INSERTIONS;
const EDITS = [insert, insertAs, VALUE_CALLS.set, VALUE_CALLS.set, REMOVALS.remove, REMOVALS.take, ORDER_CALLS.move];
const NO_HANDLES = [undefined, 0, Number.NaN, 1.5, "12", 1n, 2 ** 53, -1];
const MAX_DEPTH = 3;

export class Stage {
  calls = 0;
  depth = 0;
  /** Calls that callbacks may still make within the present outermost call. */
  allowance = 0;

  /** `int(n)` makes each choice, from 0 to n - 1. */
  constructor(int) {
    this.int = int;
    this.pick = (list) => list[int(list.length)];
    factory.interrupt = undefined;
    this.subjects = KINDS.map((kind) => this.adopt(kind, start(kind, int(2) === 1)));
    factory.interrupt = this.interrupt;
  }

  adopt(kind, pair) {
    return new Subject(kind, pair, { listened: this.int(2) === 1, accompanied: this.int(2) === 1 }, this.interrupt);
  }

  replace(old, pair) {
    const { checkpoint, patches, mirror } = old;
    const subject = Object.assign(this.adopt(old.kind, pair), { checkpoint, patches, mirror });
    this.subjects[this.subjects.indexOf(old)] = subject;
    this.current = subject;
  }

  /** Mostly a live handle; otherwise a dead one, another arena's, or no handle at all. */
  handle({ model }) {
    const choice = this.int(16);
    if (choice === 15) return this.pick(NO_HANDLES);
    const handles = choice === 14 ? this.pick(this.subjects).model.rows : choice === 13 ? model.dead : model.rows;
    return handles.length ? this.pick(handles) : undefined;
  }

  call(subject) {
    this.calls++;
    this.pick(CALLS)(subject, this);
  }

  /** One small change, for a subject that is not among `subjects`. */
  edit(subject) {
    this.calls++;
    this.pick(EDITS)(subject, this);
  }

  interrupt = () => {
    if (this.depth === MAX_DEPTH) return;
    this.depth++;
    while (this.allowance > 0 && this.int(3) === 2) {
      this.allowance--;
      this.call(this.int(4) === 3 ? this.pick(this.subjects) : this.current);
    }
    this.depth--;
  };

  /** Makes one chosen call from inside a callback, within the limits that `interrupt` keeps. */
  nested(run) {
    if (this.depth === MAX_DEPTH || this.allowance === 0) return;
    this.calls++;
    this.allowance--;
    this.depth++;
    run();
    this.depth--;
  }

  quietly(run) {
    this.allowance = 0;
    run();
  }

  step() {
    this.allowance = 12;
    this.current = this.pick(this.subjects);
    this.call(this.current);
  }

  verify() {
    for (const subject of this.subjects) subject.verify();
  }
}
