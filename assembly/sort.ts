// A stable radix sort of row numbers, by 32-bit keys that order as the values do. An f64 takes two rounds.
import { numberAt, transfer } from "./cells";
import { setWord, word } from "./header";
import { F32, F64, I8, I16, I32 } from "./layout";

/**
 * Fills `order` with the rows of the `count` values in sorted order: NaN last either way, and -0 equal to 0.
 * `spare` has 16 bytes for each row.
 */
export function rank(type: i32, values: usize, count: i32, descending: bool, order: usize, spare: usize): void {
  for (let row = 0; row < count; row++) setWord(order, row, row);
  for (let shift: u64 = type === F64 ? 0 : 32; shift <= 32; shift += 32) {
    for (let i = 0; i < count; i++) {
      const row = word(order, i);
      const key = <u32>(keyOf(type, numberAt(type, values, row), descending) >> shift);
      store<u64>(spare + <usize>i * 8, ((<u64>key) << 32) | <u64>row);
    }
    const sorted = sortPairs(spare, spare + <usize>count * 8, <usize>count * 8);
    for (let i = 0; i < count; i++) setWord(order, i, word(sorted, i * 2));
  }
}

/** An unsigned key. For every type but f64, its upper half decides. */
function keyOf(type: i32, value: f64, descending: bool): u64 {
  // biome-ignore lint/suspicious/noSelfCompare: the test for NaN
  if (value !== value) return u64.MAX_VALUE;
  let key: u64;
  if (type >= F32) {
    // Adding zero turns -0 into 0. Negative floats order backwards by their bits, so all their bits flip.
    const bits = type === F32 ? (<i64>reinterpret<i32>(<f32>value + 0)) << 32 : reinterpret<i64>(value + 0);
    key = <u64>(bits ^ ((bits >> 63) | i64.MIN_VALUE));
  } else {
    const bias: i64 = type === I8 ? 1 << 7 : type === I16 ? 1 << 15 : type === I32 ? (<i64>1) << 31 : 0;
    key = (<u64>(<i64>value + bias)) << 32;
  }
  return descending ? ~key : key;
}

/** Sorts (row, key) pairs by key, a byte at a time, between two buffers. Returns the one that holds the result. */
function sortPairs(from: usize, to: usize, bytes: usize): usize {
  for (let digit: usize = 4; digit < 8; digit++) {
    memory.fill(transfer, 0, 256 * 4);
    for (let at = from + digit; at < from + bytes; at += 8) {
      const bucket = <i32>load<u8>(at);
      setWord(transfer, bucket, word(transfer, bucket) + 8);
    }
    if (<usize>word(transfer, <i32>load<u8>(from + digit)) === bytes) continue;

    for (let bucket = 0, offset = 0; bucket < 256; bucket++) {
      const length = word(transfer, bucket);
      setWord(transfer, bucket, offset);
      offset += length;
    }
    for (let at = from; at < from + bytes; at += 8) {
      const bucket = <i32>load<u8>(at + digit);
      const offset = word(transfer, bucket);
      store<u64>(to + <usize>offset, load<u64>(at));
      setWord(transfer, bucket, offset + 8);
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  return from;
}
