// Sums in two 64-bit lanes: integers exactly, floats as f64.
import { F32, I8, I16, I32, U8, U16, U32 } from "../layout";

/** Adds the elements of a vector into two wide lanes. */
function widen<T>(lanes: v128): v128 {
  if (isFloat<T>()) {
    if (sizeof<T>() === 8) return lanes;
    const upper = v128.shuffle<u64>(lanes, lanes, 1, 1);
    return f64x2.add(f64x2.promote_low_f32x4(lanes), f64x2.promote_low_f32x4(upper));
  } else if (sizeof<T>() === 4) {
    return i64x2.add(v128.extend_low<T>(lanes), v128.extend_high<T>(lanes));
  } else if (sizeof<T>() === 2) {
    return widen<i32>(v128.extadd_pairwise<T>(lanes));
  } else {
    return widen<i16>(v128.extadd_pairwise<T>(lanes));
  }
}

function sumOf<T, Wide>(at: usize, count: i32): f64 {
  const end = at + <usize>count * sizeof<T>();
  let even = i64x2.splat(0);
  let odd = even;
  for (; at + 32 <= end; at += 32) {
    even = v128.add<Wide>(even, widen<T>(v128.load(at)));
    odd = v128.add<Wide>(odd, widen<T>(v128.load(at, 16)));
  }
  even = v128.add<Wide>(even, odd);
  let total = v128.extract_lane<Wide>(even, 0) + v128.extract_lane<Wide>(even, 1);
  for (; at < end; at += sizeof<T>()) total += <Wide>load<T>(at);
  return <f64>total;
}

export function sum(type: i32, start: usize, count: i32): f64 {
  switch (type) {
    case I8:
      return sumOf<i8, i64>(start, count);
    case U8:
      return sumOf<u8, i64>(start, count);
    case I16:
      return sumOf<i16, i64>(start, count);
    case U16:
      return sumOf<u16, i64>(start, count);
    case I32:
      return sumOf<i32, i64>(start, count);
    case U32:
      return sumOf<u32, i64>(start, count);
    case F32:
      return sumOf<f32, f64>(start, count);
    default:
      return sumOf<f64, f64>(start, count);
  }
}
