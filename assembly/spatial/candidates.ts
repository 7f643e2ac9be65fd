// Offers records to a search for the nearest one at a time, where listing whole spans would be wrong or slow.
import { countSteps } from "../work";
import { isDead, skipKnown } from "./dead";
import * as heap from "./heap";
import { RECORD_BYTES, ROW } from "./layout";
import { Query } from "./query";

const FOUR: usize = 4 * RECORD_BYTES;

function offer(record: usize, square: f64): void {
  const row = load<i32>(record, ROW);
  if (heap.wouldTake(square, row) && !(Query.skipsDead && isDead(record))) heap.add(square, row);
}

/** Takes the nearest of a span that are live. */
export function offerLive(start: usize, end: usize): void {
  for (let at = skipKnown(start); at < end; at = skipKnown(at + RECORD_BYTES)) {
    countSteps(1);
    const x = <f64>load<f32>(at) - f64x2.extract_lane(Query.from, 0);
    const y = <f64>load<f32>(at, 4) - f64x2.extract_lane(Query.from, 1);
    const z = <f64>load<f32>(at, 8) - Query.fromZ;
    const square = x * x + y * y + z * z;
    if (square <= Query.bound) offer(at, square);
  }
}

/** Takes the lowest rows of one cell whose records are all at that squared distance. They are in the order of their rows. */
export function offerTiesInOrder(start: usize, end: usize, square: f64): void {
  for (let at = start; ; at += RECORD_BYTES) {
    if (Query.skipsDead) at = skipKnown(at);
    countSteps(1);
    if (at >= end || !heap.wouldTake(square, load<i32>(at, ROW))) return;
    offer(at, square);
  }
}

/** Takes the lowest rows of a span whose records are all at that squared distance. It compares four rows at once. */
export function offerTies(start: usize, end: usize, square: f64): void {
  for (; (end - start) % FOUR !== 0; start += RECORD_BYTES) offer(start, square);
  countSteps((end - start) / FOUR);
  // Rows often rise or fall along the cells. Starting from the wrong end, every record would displace the last.
  const isFalling = load<i32>(start, ROW) > load<i32>(end - RECORD_BYTES, ROW);
  const step = isFalling ? -FOUR : FOUR;
  const stop = isFalling ? start - FOUR : end;
  for (let at = isFalling ? end - FOUR : start; at !== stop; at += step) {
    at = skipHigher(at, stop, step, heap.rowToBeat(square));
    if (at === stop) return;
    for (let record = at; record < at + FOUR; record += RECORD_BYTES) offer(record, square);
  }
}

/** The next four records that have a row below `row`, or else `stop`. */
function skipHigher(at: usize, stop: usize, step: usize, row: i32): usize {
  for (; at !== stop; at += step) {
    const front = i32x4.min_s(v128.load(at), v128.load(at, RECORD_BYTES));
    const back = i32x4.min_s(v128.load(at, 2 * RECORD_BYTES), v128.load(at, 3 * RECORD_BYTES));
    if (i32x4.extract_lane(i32x4.min_s(front, back), 3) < row) break;
  }
  return at;
}
