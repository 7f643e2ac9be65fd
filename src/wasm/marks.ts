// Between handles and the marks with which a call picks rows.
import { newArray } from "../errors.js";
import type { Table } from "./table.js";

/** Marks the rows of those that are live, and no others. Returns their number. */
export function markHandles(table: Table, handles: ArrayLike<unknown>): number {
  const marks = table.marks().fill(0);
  let count = 0;
  for (let i = 0; i < handles.length; i++) {
    const row = table.rowOf(handles[i]);
    if (row < 0 || marks[row >> 5] & (1 << row)) continue;
    marks[row >> 5] |= 1 << row;
    count++;
  }
  return count;
}

/** The handles of the first `count` marked rows, looking from the word of marks that has `from`. */
export function markedHandles(table: Table, from: number, count: number): Float64Array {
  return readMarked(table, from, count, newArray(Float64Array, count));
}

/** The same, into the start of an array that is long enough. */
export function readMarked(table: Table, from: number, count: number, handles: Float64Array): Float64Array {
  const marks = table.marks();
  for (let group = from >> 5, found = 0; found < count; group++) {
    for (let bits = marks[group]; bits !== 0; bits &= bits - 1) {
      handles[found++] = table.handleAt(group * 32 + 31 - Math.clz32(bits & -bits));
    }
  }
  return handles;
}
