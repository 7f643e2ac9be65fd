// The least or greatest element. Flipping some bits of each element turns every case into a signed minimum,
// so five loops serve for sixteen.
import { numberAt, tray } from "../cells";
import { F32, I8, I16, I32, U8, U16, U32 } from "../layout";

/** Leaves in the tray the element that is least after `flip`. */
function least<T>(at: usize, count: i32, flip: v128): void {
  const end = at + <usize>count * sizeof<T>();
  let even = v128.xor(v128.load_splat<T>(at), flip);
  let odd = even;
  for (; at + 64 <= end; at += 64) {
    even = v128.min<T>(even, v128.min<T>(v128.xor(v128.load(at), flip), v128.xor(v128.load(at, 16), flip)));
    odd = v128.min<T>(odd, v128.min<T>(v128.xor(v128.load(at, 32), flip), v128.xor(v128.load(at, 48), flip)));
  }
  for (; at < end; at += sizeof<T>()) odd = v128.min<T>(odd, v128.xor(v128.load_splat<T>(at), flip));
  v128.store(tray, v128.min<T>(even, odd));
  for (at = tray; at < tray + 16; at += sizeof<T>()) even = v128.min<T>(even, v128.load_splat<T>(at));
  v128.store(tray, v128.xor(even, flip));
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
  return numberAt(type, tray, 0);
}
