// Folds a column into the lanes of a checksum. docs/checksum-format.md defines them.
import { transfer } from "./cells";
import { BOOL, F32, F64, LANE_BYTES, LANES_AT } from "./layout";

/** Makes all NaNs one, and all true bools. */
function unify(type: i32, values: v128): v128 {
  if (type === F32) return v128.bitselect(values, i32x4.splat(0x7fc00000), f32x4.eq(values, values));
  if (type === F64) return v128.bitselect(values, i64x2.splat(0x7ff8000000000000), f64x2.eq(values, values));
  return type === BOOL ? i8x16.min_u(values, i8x16.splat(1)) : values;
}

/**
 * Gives each word to the next lane, by XXH32's round. The lanes lie in the transfer buffer, so that a later call can go
 * on after a multiple of LANE_BYTES. They are many because a multiplication takes long to finish, but not to start.
 */
export function mixIntoLanes(type: i32, start: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) {
    let words = inline.always(unify(type, v128.load(start + at)));
    if (bytes - at < 16) {
      const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
      words = v128.and(words, i8x16.lt_s(places, i8x16.splat(<i8>(bytes - at))));
    }
    const lanes = transfer + LANES_AT + (at & (LANE_BYTES - 1));
    const sums = i32x4.add(v128.load(lanes), i32x4.mul(words, i32x4.splat(<i32>0x85ebca77)));
    const rotated = v128.or(i32x4.shl(sums, 13), i32x4.shr_u(sums, 19));
    v128.store(lanes, i32x4.mul(rotated, i32x4.splat(<i32>0x9e3779b1)));
  }
}
