// The least or greatest element. Flipping some bits of each element turns every case into a signed minimum,
// so five loops serve for sixteen.
import { numberAt, transfer } from "../cells";
import { F32, I8, I16, I32, U8, U16, U32 } from "../layout";

/** Leaves in the transfer buffer the element that is least after `flip`. */
function least<T>(at: usize, count: i32, flip: v128): void {
  const end = at + <usize>count * sizeof<T>();
  let even = v128.xor(v128.load_splat<T>(at), flip);
  let odd = even;
  let signs = i32x4.splat(0);
  let nans = signs;
  for (; at + 32 <= end; at += 32) {
    const a = v128.xor(v128.load(at), flip);
    const b = v128.xor(v128.load(at, 16), flip);
    if (isFloat<T>()) {
      // The exact `min` takes several instructions. `pmin` takes one, and leaves -0 and NaN to be noted apart.
      even = v128.pmin<T>(even, a);
      odd = v128.pmin<T>(odd, b);
      signs = v128.or(signs, v128.or(a, b));
      nans = v128.or(nans, v128.or(v128.ne<T>(a, a), v128.ne<T>(b, b)));
    } else {
      even = v128.min<T>(even, a);
      odd = v128.min<T>(odd, b);
    }
  }
  if (isFloat<T>()) {
    // A lane that saw a sign bit has a least element with one, and a lane of all ones is NaN.
    even = v128.or(v128.min<T>(even, odd), v128.or(v128.and(signs, v128.splat<T>(<T>-0.0)), nans));
  }
  for (; at < end; at += sizeof<T>()) odd = v128.min<T>(odd, v128.xor(v128.load_splat<T>(at), flip));
  v128.store(transfer, v128.min<T>(even, odd));
  for (at = transfer; at < transfer + 16; at += sizeof<T>()) even = v128.min<T>(even, v128.load_splat<T>(at));
  v128.store(transfer, v128.xor(even, flip));
}

/** The top bit turns unsigned order into signed order, and all the bits reverse it. */
function integerFlip(bits: i32, unsigned: bool, greatest: bool): i32 {
  return (unsigned ? 1 << (bits - 1) : 0) ^ (greatest ? -1 : 0);
}

export function extreme(type: i32, start: usize, count: i32, greatest: bool): f64 {
  if (count === 0) return greatest ? -Infinity : Infinity;
  switch (type) {
    case I8:
    case U8:
      least<i8>(start, count, i8x16.splat(<i8>integerFlip(8, type === U8, greatest)));
      break;
    case I16:
    case U16:
      least<i16>(start, count, i16x8.splat(<i16>integerFlip(16, type === U16, greatest)));
      break;
    case I32:
    case U32:
      least<i32>(start, count, i32x4.splat(integerFlip(32, type === U32, greatest)));
      break;
    case F32:
      least<f32>(start, count, i32x4.splat(greatest ? i32.MIN_VALUE : 0));
      break;
    default:
      least<f64>(start, count, i64x2.splat(greatest ? i64.MIN_VALUE : 0));
  }
  return numberAt(type, transfer, 0);
}
