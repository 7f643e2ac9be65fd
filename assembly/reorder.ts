// Moves single rows.
import { transfer } from "./cells";
import { copyCell } from "./copy-cell";
import { startOf, strideOf, word } from "./header";
import { COLUMN_COUNT, SIZE } from "./layout";
import { relink } from "./slots";

export function swap(arena: usize, a: i32, b: i32): void {
  assert(max(<u32>a, <u32>b) < <u32>word(arena, SIZE), "the rows are not live");
  for (let column = word(arena, COLUMN_COUNT) - 1; column >= 0; column--) {
    const stride = strideOf(arena, column);
    const first = startOf(arena, column) + <usize>a * stride;
    const second = startOf(arena, column) + <usize>b * stride;
    copyCell(transfer, first, stride);
    copyCell(first, second, stride);
    copyCell(second, transfer, stride);
  }
  relink(arena, a, a + 1);
  relink(arena, b, b + 1);
}

/** Puts the row `from` at `to`, and shifts those between by one. */
export function move(arena: usize, from: i32, to: i32): void {
  assert(max(<u32>from, <u32>to) < <u32>word(arena, SIZE), "the rows are not live");
  for (let column = word(arena, COLUMN_COUNT) - 1; column >= 0; column--) {
    const stride = strideOf(arena, column);
    const source = startOf(arena, column) + <usize>from * stride;
    const target = startOf(arena, column) + <usize>to * stride;
    memory.copy(transfer, source, stride);
    if (from < to) memory.copy(source, source + stride, target - source);
    else memory.copy(target + stride, target, source - target);
    memory.copy(target, transfer, stride);
  }
  relink(arena, min(from, to), max(from, to) + 1);
}
