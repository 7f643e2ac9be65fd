// Between handles and the marks with which a call picks rows.
import { MARKED_BATCH } from "../../assembly/layout.js";
import { newArray } from "../errors.js";
import type { SlotMap } from "./slot-map.js";

/** Marks the rows of those that are live, and no others. Returns their number. */
export function markHandles(slotMap: SlotMap, handles: ArrayLike<unknown>, length: number = handles.length): number {
  const marks = slotMap.marks().fill(0);
  let count = 0;
  for (let i = 0; i < length; i++) {
    const row = slotMap.rowOf(handles[i]);
    if (row < 0 || marks[row >> 5] & (1 << row)) continue;
    marks[row >> 5] |= 1 << row;
    count++;
  }
  return count;
}

/** The handles of the first `count` marked rows, from row `from` on. */
export function markedHandles(slotMap: SlotMap, from: number, count: number): Float64Array {
  return readMarked(slotMap, from, count, newArray(Float64Array, count));
}

/** The same, into the start of an array that is long enough, and the rows into another. */
export function readMarked(
  slotMap: SlotMap,
  from: number,
  count: number,
  handles: Float64Array,
  rows?: Int32Array,
): Float64Array {
  const { transfer, transferNumbers } = slotMap.block.segment;
  for (let done = 0, row = from; done < count; done += MARKED_BATCH) {
    const length = Math.min(count - done, MARKED_BATCH);
    const end = MARKED_BATCH * 2 + length;
    slotMap.core.readMarked(slotMap.base, row, length);
    handles.set(transferNumbers.subarray(0, length), done);
    rows?.set(transfer.subarray(end - length, end), done);
    row = transfer[end - 1] + 1;
  }
  return handles;
}
