// The slot table: generations, the free list and retirement.
import { transfer } from "./cells";
import { region, setWord, startOf, word } from "./header";
import {
  FREE_HEAD,
  GENERATION_BITS,
  ID,
  LAST_GENERATION,
  LINK,
  MARKED_BATCH,
  MARKS_OFFSET,
  MAX_SLOTS,
  OWNERS,
  RETIRED,
  SIZE,
  SLOT_BITS,
  SLOT_CAPACITY,
  SLOT_COUNT,
  SLOTS_OFFSET,
  TAG,
} from "./layout";

export function entryOf(arena: usize, slot: i32): usize {
  assert(<u32>slot < <u32>word(arena, SLOT_COUNT), "the slot has never been used");
  return region(arena, SLOTS_OFFSET) + <usize>slot * 8;
}

/** Gives `row` the slot freed last, in its next generation, or else a new slot. */
export function takeSlot(arena: usize, row: i32): i32 {
  let slot = word(arena, FREE_HEAD) - 1;
  let tag: i32;
  if (slot >= 0) {
    const entry = entryOf(arena, slot);
    assert(word(entry, LINK) <= 0, "a live slot is on the free list");
    assert((word(entry, TAG) & LAST_GENERATION) < LAST_GENERATION, "a spent slot is on the free list");
    setWord(arena, FREE_HEAD, -word(entry, LINK));
    tag = word(entry, TAG) + 1;
  } else {
    slot = word(arena, SLOT_COUNT);
    assert(slot < word(arena, SLOT_CAPACITY), "the slot table is full");
    setWord(arena, SLOT_COUNT, slot + 1);
    tag = word(arena, ID) << GENERATION_BITS;
  }
  const entry = entryOf(arena, slot);
  setWord(entry, TAG, tag);
  setWord(entry, LINK, row + 1);
  setWord(startOf(arena, OWNERS), row, slot);
  return slot;
}

/** Ends the slot's handle. After its last generation the slot retires, so that no handle is issued twice. */
export function freeSlot(arena: usize, slot: i32): void {
  const entry = entryOf(arena, slot);
  if ((word(entry, TAG) & LAST_GENERATION) === LAST_GENERATION) {
    setWord(entry, LINK, 0);
    setWord(arena, RETIRED, word(arena, RETIRED) + 1);
  } else {
    setWord(entry, LINK, -word(arena, FREE_HEAD));
    setWord(arena, FREE_HEAD, slot + 1);
  }
}

/** Points the slots that own the rows `from` to `to` (exclusive) at those rows. */
export function relink(arena: usize, from: i32, to: i32): void {
  assert(from >= 0 && to <= word(arena, SIZE), "the rows are not live");
  const owners = startOf(arena, OWNERS);
  const slots = region(arena, SLOTS_OFFSET);
  let row = from;
  for (; row + 4 <= to; row += 4) {
    const at = owners + <usize>row * 4;
    store<i32>(slots + load<usize>(at) * 8, row + 1, LINK * 4);
    store<i32>(slots + load<usize>(at, 4) * 8, row + 2, LINK * 4);
    store<i32>(slots + load<usize>(at, 8) * 8, row + 3, LINK * 4);
    store<i32>(slots + load<usize>(at, 12) * 8, row + 4, LINK * 4);
  }
  for (; row < to; row++) setWord(entryOf(arena, word(owners, row)), LINK, row + 1);
}

/** Frees the slots that have never been used, up to and including this one. The lowest will be taken first. */
function extendTo(arena: usize, slot: i32): void {
  const count = word(arena, SLOT_COUNT);
  assert(slot < word(arena, SLOT_CAPACITY), "the slot table is too short");
  setWord(arena, SLOT_COUNT, slot + 1);
  for (let skipped = slot - 1; skipped >= count; skipped--) {
    setWord(entryOf(arena, skipped), TAG, word(arena, ID) << GENERATION_BITS);
    freeSlot(arena, skipped);
  }
}

/** Takes a free slot off the list. `previous` comes before it there, or is -1. */
function unlink(arena: usize, slot: i32, previous: i32): void {
  const link = word(entryOf(arena, slot), LINK);
  if (previous >= 0) {
    assert(word(entryOf(arena, previous), LINK) === -slot - 1, "the free list does not lead to the slot");
    setWord(entryOf(arena, previous), LINK, link);
  } else {
    assert(word(arena, FREE_HEAD) === slot + 1, "the free list does not start with the slot");
    setWord(arena, FREE_HEAD, -link);
  }
}

/** Retires a free slot that has been given its last generation. `previous` is as for `unlink`. */
export function retireSlot(arena: usize, slot: i32, previous: i32): void {
  assert((word(entryOf(arena, slot), TAG) & LAST_GENERATION) === LAST_GENERATION, "the slot has a generation left");
  unlink(arena, slot, previous);
  freeSlot(arena, slot);
}

/**
 * Lengthens the table to `count` slots. The new ones are free, with generation 0 dead. They go to the end of the list,
 * lowest first, which is when insertions would have come to them anyway.
 */
export function appendFreeSlots(arena: usize, count: i32): void {
  const first = word(arena, SLOT_COUNT);
  assert(count > first && count <= word(arena, SLOT_CAPACITY), "the slots are not new, or do not fit");
  setWord(arena, SLOT_COUNT, count);
  for (let slot = first; slot < count; slot++) {
    setWord(entryOf(arena, slot), TAG, word(arena, ID) << GENERATION_BITS);
    setWord(entryOf(arena, slot), LINK, slot + 1 < count ? -(slot + 2) : 0);
  }
  let last = -1;
  for (let next = word(arena, FREE_HEAD); next > 0; next = -word(entryOf(arena, last), LINK)) last = next - 1;
  if (last < 0) setWord(arena, FREE_HEAD, first + 1);
  else setWord(entryOf(arena, last), LINK, -(first + 1));
}

/** Gives `row` a vacant slot under a chosen tag. If the slot is free, `previous` comes before it on the list, or is -1. */
export function claimSlot(arena: usize, row: i32, slot: i32, tag: i32, previous: i32): void {
  const isNew = slot >= word(arena, SLOT_COUNT);
  if (isNew) extendTo(arena, slot);
  const entry = entryOf(arena, slot);
  assert(word(entry, LINK) <= 0, "the slot is live");
  if ((word(entry, TAG) & LAST_GENERATION) === LAST_GENERATION) setWord(arena, RETIRED, word(arena, RETIRED) - 1);
  else if (!isNew) unlink(arena, slot, previous);
  setWord(entry, TAG, tag);
  setWord(entry, LINK, row + 1);
  setWord(startOf(arena, OWNERS), row, slot);
}

/** Puts the handles of `count` rows, an even number, into the transfer buffer as f64s. */
export function readHandles(arena: usize, first: i32, count: i32): void {
  const owners = startOf(arena, OWNERS) + <usize>first * 4;
  const tags = region(arena, SLOTS_OFFSET) + TAG * 4;
  for (let at: usize = 0; at < <usize>count * 4; at += 8) {
    const firstTag = v128.load32_zero(tags + load<usize>(owners + at) * 8);
    const twoTags = f64x2.convert_low_i32x4_s(v128.load32_lane(tags + load<usize>(owners + at, 4) * 8, firstTag, 1));
    const twoSlots = f64x2.convert_low_i32x4_s(v128.load64_zero(owners + at));
    v128.store(transfer + at * 2, f64x2.add(f64x2.mul(twoTags, f64x2.splat(MAX_SLOTS)), twoSlots));
  }
}

/** Lists the first `count` marked rows from row `from` on, in the transfer buffer: their handles as f64s, and the rows. */
export function readMarked(arena: usize, from: i32, count: usize): void {
  const marks = region(arena, MARKS_OFFSET);
  const owners = startOf(arena, OWNERS);
  const slots = region(arena, SLOTS_OFFSET);
  let group = from >> 5;
  let bits = word(marks, group) & (-1 << from);
  for (let i: usize = 0; i < count; i++, bits &= bits - 1) {
    while (bits === 0) bits = word(marks, ++group);
    const row = group * 32 + ctz(bits);
    assert(row < word(arena, SIZE), "too few rows are marked");
    const slot = word(owners, row);
    store<f64>(transfer + i * 8, <f64>(((<i64>word(slots, slot * 2 + TAG)) << SLOT_BITS) | slot));
    store<i32>(transfer + i * 4, row, MARKED_BATCH * 8);
  }
}
