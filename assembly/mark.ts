// Marks the rows whose element lies in a closed interval, or outside it. Every comparison is such an interval.
import { startOf, word } from "./header";
import { F32, F64, I16, I32, SIZE } from "./layout";

/** For integers, `high` is the interval's length: one unsigned comparison then serves signed types too. */
function inside<T>(lanes: v128, low: v128, high: v128): i32 {
  if (isFloat<T>()) {
    const both = v128.and(v128.le<T>(low, lanes), v128.le<T>(lanes, high));
    return sizeof<T>() === 4 ? i32x4.bitmask(both) : i64x2.bitmask(both);
  } else {
    return v128.bitmask<T>(v128.le<T>(v128.sub<T>(lanes, low), high));
  }
}

function bound<T>(value: f64): v128 {
  return v128.splat<T>(isFloat<T>() ? <T>value : <T>(<i64>value));
}

function markOf<T>(
  start: usize,
  from: i32,
  to: i32,
  first: f64,
  last: f64,
  invert: i32,
  into: usize,
  among: usize,
  besides: usize,
): i32 {
  const lanes = <i32>(16 / sizeof<T>());
  const low = bound<T>(first);
  const high = bound<T>(isFloat<T>() ? last : last - first);
  const bytes = <usize>(((to + 31) >> 5) - (from >> 5)) * 4;
  let at = start + <usize>(from & ~31) * sizeof<T>();
  let count = 0;
  // Whole groups of 32 rows are read. What lies past a column's end is still inside the block.
  for (let offset: usize = 0; offset < bytes; offset += 4) {
    let bits = 0;
    let bit = 0;
    // Written so that a column of bytes has no inner loop.
    do {
      bits |= (inside<T>(v128.load(at), low, high) | (inside<T>(v128.load(at, 16), low, high) << lanes)) << bit;
      bit += lanes * 2;
      at += 32;
    } while (sizeof<T>() > 1 && bit < 32);
    bits ^= invert;
    if (among) bits &= load<i32>(among + offset);
    if (besides) bits |= load<i32>(besides + offset);
    store<i32>(into + offset, bits);
    count += popcnt(bits);
  }
  return count;
}

/** Clears some bits of a word, and returns how many of them were set. */
function clear(at: usize, unwanted: i32): i32 {
  const bits = load<i32>(at);
  store<i32>(at, bits & ~unwanted);
  return popcnt(bits & unwanted);
}

/**
 * Writes a bit for each of the rows `from` to `to` (exclusive), in whole words, and returns how many are set.
 * The bounds are values of the type, and for integers `low <= high`.
 *
 * The last three are addresses of bits, each of the word that has row `from`: `into = (passes & among) | besides`.
 * `among` and `besides` may be 0, which leaves them out.
 */
export function mark(
  arena: usize,
  column: i32,
  type: i32,
  from: i32,
  to: i32,
  low: f64,
  high: f64,
  outside: bool,
  into: usize,
  among: usize,
  besides: usize,
): i32 {
  assert(from >= 0 && from <= to && to <= word(arena, SIZE), "the rows are not live");
  assert(type >= F32 || low <= high, "an interval of integers is empty");
  const start = startOf(arena, column);
  const invert = outside ? -1 : 0;
  let count: i32;
  if (type === F64) count = markOf<f64>(start, from, to, low, high, invert, into, among, besides);
  else if (type === F32) count = markOf<f32>(start, from, to, low, high, invert, into, among, besides);
  else if (type >= I32) count = markOf<u32>(start, from, to, low, high, invert, into, among, besides);
  else if (type >= I16) count = markOf<u16>(start, from, to, low, high, invert, into, among, besides);
  else count = markOf<u8>(start, from, to, low, high, invert, into, among, besides);
  if (from & 31) count -= clear(into, ~(-1 << from));
  if (to & 31) count -= clear(into + <usize>((to >> 5) - (from >> 5)) * 4, -1 << to);
  return count;
}
