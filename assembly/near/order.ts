// Copies a column's values into sorted order, and back. `order` is the address of `count` row numbers, `column` is the
// address of row 0, and `stride` is the size of one value in bytes.
import { copyCell } from "../copy-cell";

/** Copies one value. Inlined with a constant stride, this leaves no loop and no branch. */
function move(to: usize, from: usize, stride: usize): void {
  if (stride === 8 || stride === 12) store<u64>(to, load<u64>(from));
  if (stride === 4 || stride === 12) store<u32>(to + stride - 4, load<u32>(from + stride - 4));
  if (stride !== 4 && stride !== 8 && stride !== 12) copyCell(to, from, stride);
}

function copyIn(to: usize, step: usize, column: usize, stride: usize, order: usize, count: i32): void {
  for (let at = order, value = to; at < order + <usize>count * 4; at += 4, value += step) {
    inline.always(move(value, column + load<usize>(at) * stride, stride));
  }
}

function copyOut(column: usize, stride: usize, from: usize, order: usize, count: i32): void {
  for (let at = order, value = from; at < order + <usize>count * 4; at += 4, value += stride) {
    inline.always(move(column + load<usize>(at) * stride, value, stride));
  }
}

/**
 * Copies the values out in order, `step` bytes apart. The usual strides have loops of their own, because the general
 * loop has to look at the stride again for each value. The benchmark case "flock-5" shows the gain.
 */
export function gather(to: usize, step: usize, column: usize, stride: usize, order: usize, count: i32): void {
  if (stride === 4) inline.always(copyIn(to, step, column, 4, order, count));
  else if (stride === 8) inline.always(copyIn(to, step, column, 8, order, count));
  else if (stride === 12) inline.always(copyIn(to, step, column, 12, order, count));
  else copyIn(to, step, column, stride, order, count);
}

/** As `gather`, but copies only the first four bytes of each row. */
export function gatherWords(to: usize, step: usize, column: usize, stride: usize, order: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    store<i32>(to + i * step, load<i32>(column + load<usize>(order + i * 4) * stride));
  }
}

/** Copies values that lie in sorted order, with no gaps, back to their rows. */
export function scatter(column: usize, stride: usize, from: usize, order: usize, count: i32): void {
  if (stride === 4) inline.always(copyOut(column, 4, from, order, count));
  else if (stride === 8) inline.always(copyOut(column, 8, from, order, count));
  else if (stride === 12) inline.always(copyOut(column, 12, from, order, count));
  else copyOut(column, stride, from, order, count);
}

/** As `gather`, but writes the row numbers themselves. */
export function spread(to: usize, step: usize, order: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>count; i++) store<i32>(to + i * step, load<i32>(order + i * 4));
}
