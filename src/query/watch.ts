// A watcher compares and does not record, so no write pays for it and none escapes it. All that it keeps is the handles
// that matched at its last call, so reused slots, revivals and a new id need no care.
import type { Store } from "../arena/store.js";
import { newArray } from "../errors.js";
import { scan } from "../scan/scan.js";
import type { Filter } from "../scan/test.js";
import { forEachMark } from "../wasm/bits.js";
import { readMarked } from "../wasm/marks.js";
import type { SlotMap } from "../wasm/slot-map.js";

export interface Changes {
  entered: number[];
  exited: number[];
}

/** Takes the marks off the first `count` of the handles, and returns those that had none. */
function unmark(slotMap: SlotMap, handles: Float64Array, count: number): number[] {
  const marks = slotMap.marks();
  const unmarked: number[] = [];
  for (let i = 0; i < count; i++) {
    const row = slotMap.rowOf(handles[i]);
    if (row >= 0 && marks[row >> 5] & (1 << row)) marks[row >> 5] ^= 1 << row;
    else unmarked.push(handles[i]);
  }
  return unmarked;
}

export function watch(store: Store, filter: Filter): () => Changes {
  let known: Float64Array = new Float64Array(0);
  let knownCount = 0;
  let spare = known;
  return () => {
    const { slotMap } = store;
    const count = scan(slotMap, filter, 0, slotMap.size);
    if (spare.length < count) spare = newArray(Float64Array, count + (count >> 2));
    const matches = readMarked(slotMap, 0, count, spare);
    const exited = unmark(slotMap, known, knownCount);
    const entered: number[] = [];
    forEachMark(slotMap.marks(), (row) => entered.push(slotMap.handleAt(row)));
    // Last, so that a call that runs out of memory loses no change.
    spare = known;
    known = matches;
    knownCount = count;
    return { entered, exited };
  };
}
