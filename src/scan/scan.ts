// Marks the rows that pass a filter. Each test is one pass over its column, among the rows that the tests before it
// have left. Those rows are kept as bits in the transfer buffer, so a large arena is scanned a batch at a time.
// None of the user's code runs here, and the marks mean nothing once it does.
import { OWNERS, TRANSFER_WORDS, U32 } from "../../assembly/layout.js";
import type { SlotMap } from "../wasm/slot-map.js";
import type { Clause, Filter, Test } from "./test.js";

/** A test reads one half of the transfer buffer, and writes the other. */
const HALF_BYTES = TRANSFER_WORDS * 2;
export const BATCH_ROWS = HALF_BYTES * 8;

/** Rewrites the words of marks that cover the rows `from` to `to` (exclusive), and returns how many it marked. */
export function scan(slotMap: SlotMap, filter: Filter, from: number, to: number): number {
  if (filter.length === 0) slotMap.marks().fill(0, from >> 5, (to + 31) >> 5);
  let total = 0;
  for (let first = from; first < to; ) {
    const end = Math.min((first & ~31) + BATCH_ROWS, to);
    let count = 0;
    for (let i = 0; i < filter.length; i++) count = markClause(slotMap, filter[i], first, end, count);
    total += count;
    first = end;
  }
  return total;
}

/** Adds to the `marked` rows of one batch, and returns how many there are then. */
function markClause(slotMap: SlotMap, clause: Clause, from: number, to: number, marked: number): number {
  const marks = slotMap.marksAddress + (from >> 5) * 4;
  // Every row has an owner, so this marks them all.
  if (clause.length === 0)
    return slotMap.core.mark(slotMap.base, OWNERS, U32, from, to, 0, 0xffffffff, false, marks, 0, 0);
  let among = 0;
  for (let i = 0; i < clause.length - 1; i++) {
    const into = slotMap.block.segment.transfer.byteOffset + (i & 1) * HALF_BYTES;
    if (markTest(slotMap, clause[i], from, to, into, among, 0) === 0) {
      if (marked === 0) slotMap.marks().fill(0, from >> 5, (to + 31) >> 5);
      return marked;
    }
    among = into;
  }
  return markTest(slotMap, clause[clause.length - 1], from, to, marks, among, marked > 0 ? marks : 0);
}

/** The last three are as for `mark` in assembly/mark.ts. */
function markTest(
  slotMap: SlotMap,
  test: Test,
  from: number,
  to: number,
  into: number,
  among: number,
  besides: number,
): number {
  const { field, intervals } = test;
  if (!intervals) return markEach(slotMap, test, from, to, into, among, besides);
  let count = 0;
  for (let i = 0; i < intervals.length; i++) {
    const { low, high, outside } = intervals[i];
    const kept = i === 0 ? besides : into;
    count = slotMap.core.mark(slotMap.base, field.place, field.code, from, to, low, high, outside, into, among, kept);
  }
  return count;
}

/** The same a row at a time, for strings and long lists. */
function markEach(
  slotMap: SlotMap,
  test: Test,
  from: number,
  to: number,
  into: number,
  among: number,
  besides: number,
): number {
  const words = new Int32Array(slotMap.block.segment.buffer);
  let count = 0;
  for (let first = from & ~31, i = 0; first < to; first += 32, i++) {
    const start = Math.max(first, from);
    const end = Math.min(first + 32, to);
    let bits = (-1 << start) & (-1 >>> -end) & (among ? words[among / 4 + i] : -1);
    if (bits !== 0) bits &= test.bitsOf ? test.bitsOf(slotMap, start, end) : passingAmong(slotMap, test, first, bits);
    if (besides) bits |= words[besides / 4 + i];
    for (let left = bits; left !== 0; left &= left - 1) count++;
    words[into / 4 + i] = bits;
  }
  return count;
}

/** Those of the `candidates`, which are bits for the rows from `first` on, that pass. */
function passingAmong(slotMap: SlotMap, test: Test, first: number, candidates: number): number {
  let bits = 0;
  for (let left = candidates; left !== 0; left &= left - 1) {
    const lowest = left & -left;
    if (test.passes(slotMap, first + 31 - Math.clz32(lowest))) bits |= lowest;
  }
  return bits;
}
