// Removal of the marked rows.
import { transfer } from "./cells";
import { copyCell } from "./copy-cell";
import { ownerOf, region, setWord, startOf, strideOf, word } from "./header";
import { COLUMN_COUNT, MARKS_OFFSET, SIZE } from "./layout";
import { remove } from "./rows";
import { freeSlot, relink } from "./slots";

/**
 * Goes from the last row to the first, so that later insertions take the slots in row order.
 * With `keepOrder` the other rows close up; without, the last row fills each gap.
 */
export function removeMarked(arena: usize, keepOrder: bool): void {
  const size = word(arena, SIZE);
  const marks = region(arena, MARKS_OFFSET);
  let first = size;
  let kept = size;
  for (let group = (size - 1) >> 5; group >= 0; group--) {
    for (let bits = word(marks, group); bits !== 0; kept--) {
      const bit = 31 - clz(bits);
      bits ^= 1 << bit;
      first = group * 32 + bit;
      assert(first < size, "a marked row is not live");
      if (keepOrder) freeSlot(arena, ownerOf(arena, first));
      else remove(arena, first);
    }
  }
  setWord(arena, SIZE, kept);
  if (!keepOrder || first >= kept) return;

  writeShuffles();
  for (let column = word(arena, COLUMN_COUNT) - 1; column >= 0; column--) {
    const stride = strideOf(arena, column);
    if (stride === 4) closeUpWords(startOf(arena, column), marks, first & ~31, size);
    else closeUpCells(startOf(arena, column), stride, marks, first & ~31, size);
  }
  relink(arena, first, kept);
}

/** For each set of four lanes, puts in the transfer buffer the swizzle that packs those lanes at the front. */
function writeShuffles(): void {
  for (let lanes = 0; lanes < 16; lanes++) {
    let at = lanes * 4;
    for (let bits = lanes; bits !== 0; bits &= bits - 1) setWord(transfer, at++, 0x03020100 + ctz(bits) * 0x04040404);
  }
}

/** Has no branch on the marks, so its speed does not depend on their pattern. */
function closeUpWords(start: usize, marks: usize, first: i32, size: i32): void {
  let from = start + <usize>first * 4;
  let to = from;
  for (let row = first; row < size; row += 32) {
    let keep = <usize>~word(marks, row >> 5);
    for (const end = from + 128; from < end; from += 32, keep >>= 8) {
      to = packLanes(to, v128.load(from), keep & 15);
      to = packLanes(to, v128.load(from, 16), (keep >> 4) & 15);
    }
  }
}

function packLanes(to: usize, cells: v128, lanes: usize): usize {
  v128.store(to, v128.swizzle(cells, v128.load(transfer + lanes * 16)));
  return to + popcnt(lanes) * 4;
}

function closeUpCells(start: usize, stride: usize, marks: usize, first: i32, size: i32): void {
  let to = start + <usize>first * stride;
  for (let row = first; row < size; row += 32) {
    const from = start + <usize>row * stride;
    let keep = ~word(marks, row >> 5);
    if (size - row < 32) keep &= (1 << (size - row)) - 1;
    if (keep === -1) {
      memory.copy(to, from, stride * 32);
      to += stride * 32;
    } else {
      for (; keep !== 0; keep &= keep - 1, to += stride) copyCell(to, from + <usize>ctz(keep) * stride, stride);
    }
  }
}
