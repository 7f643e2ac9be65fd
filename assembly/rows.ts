// Dense rows: insertion at the end, and removal that fills the gap with the last row.
import { BLANK_CELL, transfer } from "./cells";
import { copyCell } from "./copy-cell";
import { ownerOf, setWord, startOf, strideOf, word } from "./header";
import {
  CAPACITY,
  COLUMN_COUNT,
  LINK,
  MAX_SIZE,
  OWNERS,
  RETIRED,
  SIZE,
  SLOT_CAPACITY,
  TRANSFER_WORDS,
  WORD_COLUMN_GAP,
  WORD_COLUMNS,
} from "./layout";
import { claimSlot, entryOf, freeSlot, takeSlot } from "./slots";

/** How many more entities this block takes. */
export function room(arena: usize): i32 {
  const slots = word(arena, SLOT_CAPACITY) - word(arena, RETIRED);
  return min(min(word(arena, CAPACITY), word(arena, MAX_SIZE)), slots) - word(arena, SIZE);
}

/** Appends a row of zeros, which has no slot yet. */
function appendRow(arena: usize): i32 {
  const row = word(arena, SIZE);
  assert(row < word(arena, CAPACITY), "no room for the row");
  setWord(arena, SIZE, row + 1);
  const words = word(arena, WORD_COLUMNS);
  const gap = <usize>word(arena, WORD_COLUMN_GAP);
  for (let cell = startOf(arena, OWNERS) + <usize>row * 4, left = words; left > 0; left--, cell += gap) {
    store<u32>(cell, 0);
  }
  for (let column = word(arena, COLUMN_COUNT) - 1; column >= words; column--) {
    const stride = strideOf(arena, column);
    inline.always(copyCell(startOf(arena, column) + <usize>row * stride, BLANK_CELL, stride));
  }
  return row;
}

/** Appends a row of zeros and returns its slot, or -1 if there is no room. */
export function insert(arena: usize): i32 {
  if (inline.always(room(arena)) <= 0) return -1;
  return inline.always(takeSlot(arena, inline.always(appendRow(arena))));
}

export function insertAs(arena: usize, slot: i32, tag: i32, previous: i32): void {
  claimSlot(arena, appendRow(arena), slot, tag, previous);
}

export function insertMany(arena: usize, count: i32): void {
  assert(count >= 0 && count <= room(arena), "no room for the rows");
  const first = word(arena, SIZE);
  setWord(arena, SIZE, first + count);
  for (let column = word(arena, COLUMN_COUNT) - 1; column > OWNERS; column--) {
    const stride = strideOf(arena, column);
    memory.fill(startOf(arena, column) + <usize>first * stride, 0, <usize>count * stride);
  }
  for (let row = first; row < first + count; row++) inline.always(takeSlot(arena, row));
}

export function remove(arena: usize, row: i32): void {
  const last = word(arena, SIZE) - 1;
  assert(row >= 0 && row <= last, "the row is not live");
  const slot = ownerOf(arena, row);
  assert(word(entryOf(arena, slot), LINK) === row + 1, "the row and its slot disagree");
  // Before the slot is freed, because the last row may be the one that goes.
  setWord(entryOf(arena, ownerOf(arena, last)), LINK, row + 1);
  inline.always(freeSlot(arena, slot));
  setWord(arena, SIZE, last);
  const words = word(arena, WORD_COLUMNS);
  const gap = <usize>word(arena, WORD_COLUMN_GAP);
  const distance = <usize>(last - row) * 4;
  for (let cell = startOf(arena, OWNERS) + <usize>row * 4, left = words; left > 0; left--, cell += gap) {
    store<u32>(cell, load<u32>(cell + distance));
  }
  for (let column = word(arena, COLUMN_COUNT) - 1; column >= words; column--) {
    const stride = strideOf(arena, column);
    const start = startOf(arena, column);
    inline.always(copyCell(start + <usize>row * stride, start + <usize>last * stride, stride));
  }
}

/** Removes the entities of the first `count` slots in the transfer buffer, in turn, passing over slots that are not live. */
export function removeSlots(arena: usize, count: i32): void {
  assert(count <= TRANSFER_WORDS, "more slots than the transfer holds");
  for (let i = 0; i < count; i++) {
    const link = word(entryOf(arena, word(transfer, i)), LINK);
    if (link > 0) remove(arena, link - 1);
  }
}
