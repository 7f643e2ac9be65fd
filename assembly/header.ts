// Reads the header of a block. Every function here and in the other files takes the block's address as `arena`.
import { COLUMN_COUNT, COLUMNS, OWNERS } from "./layout";

export function word(arena: usize, index: i32): i32 {
  return load<i32>(arena + <usize>index * 4);
}

export function setWord(arena: usize, index: i32, value: i32): void {
  store<i32>(arena + <usize>index * 4, value);
}

/** The address that the offset in a header word points to. */
export function region(arena: usize, index: i32): usize {
  return arena + <usize>word(arena, index);
}

export function strideOf(arena: usize, column: i32): usize {
  assert(<u32>column < <u32>word(arena, COLUMN_COUNT), "no such column");
  return <usize>load<i32>(arena + <usize>column * 8, COLUMNS * 4 + 4);
}

export function startOf(arena: usize, column: i32): usize {
  return arena + <usize>load<i32>(arena + <usize>column * 8, COLUMNS * 4);
}

export function ownerOf(arena: usize, row: i32): i32 {
  return word(startOf(arena, OWNERS), row);
}
