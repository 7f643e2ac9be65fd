// Folds a column into the sixteen lanes of a checksum. docs/checksum-format.md defines them.
import { transfer } from "./cells";
import { BOOL, F32, F64, LANES_AT, STRIPE_BYTES } from "./layout";

// These constants are loaded from memory. Written as vectors in the loop, they make it slower in Node 20.
// The benchmark case "checksum" shows the gain.
const PRIMES = memory.data<u32>([0x9e3779b1, 0x85ebca77]);
const NAN_32 = memory.data<u32>([0x7fc00000]);
const NAN_64 = memory.data<u64>([0x7ff8000000000000]);

function oneNaN32(values: v128, nan: v128): v128 {
  return v128.bitselect(values, nan, f32x4.eq(values, values));
}

function oneNaN64(values: v128, nan: v128): v128 {
  return v128.bitselect(values, nan, f64x2.eq(values, values));
}

/** XXH32's round. It is one-to-one in the lane and in the word, so a change of one word always shows. */
function round(lanes: v128, words: v128, prime1: v128, prime2: v128): v128 {
  const sums = i32x4.add(lanes, i32x4.mul(words, prime2));
  return i32x4.mul(v128.or(i32x4.shl(sums, 13), i32x4.shr_u(sums, 19)), prime1);
}

/**
 * Mixes whole stripes of elements of that type into the lanes, which lie in the transfer buffer between calls.
 * With four vectors at a time, no multiplication waits for the one before.
 */
export function mixIntoLanes(type: i32, start: usize, bytes: usize): void {
  const prime1 = v128.load32_splat(PRIMES);
  const prime2 = v128.load32_splat(PRIMES, 4);
  const nan32 = v128.load32_splat(NAN_32);
  const nan64 = v128.load64_splat(NAN_64);
  const ones = i8x16.splat(1);
  const lanes = transfer + LANES_AT;
  let lanesA = v128.load(lanes);
  let lanesB = v128.load(lanes, 16);
  let lanesC = v128.load(lanes, 32);
  let lanesD = v128.load(lanes, 48);
  for (let at = start; at < start + bytes; at += STRIPE_BYTES) {
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    if (type === F32) {
      a = oneNaN32(a, nan32);
      b = oneNaN32(b, nan32);
      c = oneNaN32(c, nan32);
      d = oneNaN32(d, nan32);
    } else if (type === F64) {
      a = oneNaN64(a, nan64);
      b = oneNaN64(b, nan64);
      c = oneNaN64(c, nan64);
      d = oneNaN64(d, nan64);
    } else if (type === BOOL) {
      a = i8x16.min_u(a, ones);
      b = i8x16.min_u(b, ones);
      c = i8x16.min_u(c, ones);
      d = i8x16.min_u(d, ones);
    }
    lanesA = inline.always(round(lanesA, a, prime1, prime2));
    lanesB = inline.always(round(lanesB, b, prime1, prime2));
    lanesC = inline.always(round(lanesC, c, prime1, prime2));
    lanesD = inline.always(round(lanesD, d, prime1, prime2));
  }
  v128.store(lanes, lanesA);
  v128.store(lanes, lanesB, 16);
  v128.store(lanes, lanesC, 32);
  v128.store(lanes, lanesD, 48);
}
