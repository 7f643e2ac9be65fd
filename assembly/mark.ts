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
  let count = 0;
  // Whole groups of 32 rows are read. What lies past a column's end is still inside the block.
  for (let row = from & ~31, offset: usize = 0; row < to; row += 32, offset += 4) {
    let at = start + <usize>row * sizeof<T>();
    let bits = 0;
    for (let bit = 0; bit < 32; bit += lanes * 2, at += 32) {
      bits |= (inside<T>(v128.load(at), low, high) | (inside<T>(v128.load(at, 16), low, high) << lanes)) << bit;
    }
    bits ^= invert;
    if (row < from) bits &= -1 << (from - row);
    if (to - row < 32) bits &= (1 << (to - row)) - 1;
    if (among) bits &= load<i32>(among + offset);
    if (besides) bits |= load<i32>(besides + offset);
    store<i32>(into + offset, bits);
    count += popcnt(bits);
  }
  return count;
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
  if (type === F64) return markOf<f64>(start, from, to, low, high, invert, into, among, besides);
  if (type === F32) return markOf<f32>(start, from, to, low, high, invert, into, among, besides);
  if (type >= I32) return markOf<u32>(start, from, to, low, high, invert, into, among, besides);
  if (type >= I16) return markOf<u16>(start, from, to, low, high, invert, into, among, besides);
  return markOf<u8>(start, from, to, low, high, invert, into, among, besides);
}
