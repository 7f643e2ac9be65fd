// From the results to the elements of a target, four at a time and in f64.
import { F32, F64, I8, I16, I32, U8, U16, U32 } from "../layout";
import { ADD, MAX, MIN } from "./layout";

function combined(combining: i32, old: v128, results: v128): v128 {
  if (combining === ADD) return f64x2.add(old, results);
  if (combining === MAX) return f64x2.max(old, results);
  return combining === MIN ? f64x2.min(old, results) : results;
}

function upperHalf(words: v128): v128 {
  return v128.shuffle<u64>(words, words, 1, 1);
}

function applyToSingles(results: usize, elements: usize, count: usize, combining: i32): void {
  for (let at = elements, from = results; at < elements + count * 4; at += 16, from += 32) {
    const low = inline.always(combined(combining, f64x2.promote_low_f32x4(v128.load64_zero(at)), v128.load(from)));
    const old = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
    const high = inline.always(combined(combining, old, v128.load(from, 16)));
    v128.store_lane<u64>(at, f32x4.demote_f64x2_zero(low), 0);
    v128.store_lane<u64>(at, f32x4.demote_f64x2_zero(high), 0, 8);
  }
}

function applyToDoubles(results: usize, elements: usize, count: usize, combining: i32): void {
  for (let at: usize = 0; at < count * 8; at += 16) {
    v128.store(elements + at, inline.always(combined(combining, v128.load(elements + at), v128.load(results + at))));
  }
}

function loadIntegers(at: usize, type: i32): v128 {
  if (type >= I32) return v128.load(at);
  if (type >= I16) return type === I16 ? v128.load16x4_s(at) : v128.load16x4_u(at);
  return i32x4.extend_low_i16x8_s(type === I8 ? v128.load8x8_s(at) : v128.load8x8_u(at));
}

function storeIntegers(at: usize, type: i32, words: v128): void {
  if (type >= I32) v128.store(at, words);
  else if (type >= I16) v128.store_lane<u64>(at, v128.shuffle<u16>(words, words, 0, 2, 4, 6, 0, 2, 4, 6), 0);
  else v128.store_lane<u32>(at, v128.shuffle<u8>(words, words, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
}

function widened(words: v128, type: i32): v128 {
  return type === U32 ? f64x2.convert_low_i32x4_u(words) : f64x2.convert_low_i32x4_s(words);
}

/** The nearest integer within the bounds, in the low word of each lane. A tie goes to the even one, and NaN gives 0. */
function nearestIntegers(values: v128, least: v128, greatest: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(v128.and(values, f64x2.eq(values, values)), least), greatest);
  // At 1.5 × 2^52 an f64 counts in ones.
  return f64x2.add(bounded, f64x2.splat(6755399441055744));
}

function applyToIntegers(results: usize, elements: usize, count: usize, combining: i32, type: i32): void {
  const bytes: usize = type >= I32 ? 4 : type >= I16 ? 2 : 1;
  const values = <f64>((<u64>1) << (<u64>bytes * 8));
  const lowest = type === U8 || type === U16 || type === U32 ? 0 : -values / 2;
  const least = f64x2.splat(lowest);
  const greatest = f64x2.splat(lowest + values - 1);
  for (let at = elements, from = results; at < elements + count * bytes; at += bytes * 4, from += 32) {
    const old = inline.always(loadIntegers(at, type));
    let low = inline.always(widened(old, type));
    let high = inline.always(widened(upperHalf(old), type));
    low = inline.always(nearestIntegers(inline.always(combined(combining, low, v128.load(from))), least, greatest));
    high = inline.always(combined(combining, high, v128.load(from, 16)));
    high = inline.always(nearestIntegers(high, least, greatest));
    inline.always(storeIntegers(at, type, v128.shuffle<u32>(low, high, 0, 2, 4, 6)));
  }
}

/** Combines each of `count` elements of that type with its result. Both lists need 16 bytes and three items to spare. */
export function apply(results: usize, elements: usize, count: usize, combining: i32, type: i32): void {
  if (type === F64) applyToDoubles(results, elements, count, combining);
  else if (type !== F32) applyToIntegers(results, elements, count, combining, type);
  // A loop of its own, with no branch in it, for the commonest case.
  else if (combining === ADD) inline.always(applyToSingles(results, elements, count, ADD));
  else applyToSingles(results, elements, count, combining);
}
