// Works on plain memory, knowing nothing of arenas. A cell is one row of one column.
import { copyCell } from "./copy-cell";
import { F32, I8, I16, I32, MAX_STRIDE, TRANSFER_WORDS, U8, U16, U32 } from "./layout";

export const transfer: usize = memory.data(TRANSFER_WORDS * 4, 16);
export const BLANK_CELL: usize = memory.data(MAX_STRIDE, 16);

/** Copies the cell at `start` over the `count - 1` that follow. */
export function repeatCell(start: usize, stride: usize, count: i32): void {
  const bytes = stride * <usize>count;
  let done = stride;
  if (stride <= 16 && (stride & (stride - 1)) === 0 && bytes >= 16) {
    for (; done < 16; done++) store<u8>(start + done, load<u8>(start + done - stride));
    const pattern = v128.load(start);
    for (; done + 64 <= bytes; done += 64) {
      v128.store(start + done, pattern);
      v128.store(start + done, pattern, 16);
      v128.store(start + done, pattern, 32);
      v128.store(start + done, pattern, 48);
    }
  }
  for (; done < bytes; done += min(done, bytes - done)) memory.copy(start + done, start, min(done, bytes - done));
}

/** Sets cell `i` of `to` to cell `order[i]` of `from`. */
export function gather(to: usize, from: usize, stride: usize, order: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    const cell = from + <usize>load<u32>(order + i * 4) * stride;
    inline.always(copyCell(to + i * stride, cell, stride));
  }
}

/** Zeroes a multiple of 64 bytes. It skips what is zero already, so untouched pages do not become resident. */
export function wipe(start: usize, bytes: usize): void {
  assert(bytes % 64 === 0, "wipe takes whole lines");
  const zero = i32x4.splat(0);
  for (let at = start; at < start + bytes; at += 64) {
    const front = v128.or(v128.load(at), v128.load(at, 16));
    if (v128.any_true(v128.or(front, v128.or(v128.load(at, 32), v128.load(at, 48))))) {
      v128.store(at, zero);
      v128.store(at, zero, 16);
      v128.store(at, zero, 32);
      v128.store(at, zero, 48);
    }
  }
}

export function numberAt(type: i32, start: usize, index: usize): f64 {
  switch (type) {
    case I8:
      return <f64>load<i8>(start + index);
    case U8:
      return <f64>load<u8>(start + index);
    case I16:
      return <f64>load<i16>(start + index * 2);
    case U16:
      return <f64>load<u16>(start + index * 2);
    case I32:
      return <f64>load<i32>(start + index * 4);
    case U32:
      return <f64>load<u32>(start + index * 4);
    case F32:
      return <f64>load<f32>(start + index * 4);
    default:
      return load<f64>(start + index * 8);
  }
}
