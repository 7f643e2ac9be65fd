// Remainders, whole powers and sums of whole products, for which the obvious instructions would round.
import { pow } from "./approximations.js";
import type { Lanes, Simd } from "./lanes.js";

/** An f64 holds every whole number up to this. */
const MAX_EXACT = 2 ** 53;

/** The mask of the lanes in which no value has a fraction or is NaN. */
export function areWhole(simd: Simd, values: readonly Lanes[]): Lanes {
  return values.map((x) => simd.compare("eq", simd.apply("trunc", x), x)).reduce((a, b) => simd.bits("and", a, b));
}

/** The upper half of the digits: 12 bits of an f32, or 26 of an f64. The product of two halves is exact. */
function upperHalf(simd: Simd, x: Lanes): Lanes {
  const mask = x.laneType === "f32x4" ? new Int32Array(4).fill(-1 << 12) : Int32Array.of(-1 << 27, -1, -1 << 27, -1);
  return simd.bits("and", x, simd.everywhere(x.laneType, simd.literal(mask)));
}

/** `x - count × unit` with no rounding, for a count of half the digits that is close to `x / unit`. */
function lessMultiple(simd: Simd, x: Lanes, count: Lanes, unit: Lanes): Lanes {
  const upper = upperHalf(simd, unit);
  return simd.sub(simd.sub(x, simd.mul(count, upper)), simd.mul(count, simd.sub(unit, upper)));
}

/**
 * JavaScript's `%`, by long division. One step is enough for a quotient of half the digits. For a larger one, a loop
 * first takes off that many digits a round. An infinite `a` or a `b` of 0 gives NaN in its first round, which ends it.
 */
export function remainder(simd: Simd, a: Lanes, b: Lanes): Lanes {
  const quotient = (x: Lanes, y: Lanes): Lanes => simd.apply("trunc", simd.apply("div", x, y));
  if (a.laneType === "i32x4") {
    const unit = b.constant ?? 0;
    if (unit > 0 && (unit & (unit - 1)) === 0) {
      // The remainder by a power of two is a mask of bits, which avoids the slow division in f64 below. The bias gives
      // a negative `a` a negative remainder, as in JavaScript. The benchmark case "stencil" shows the gain.
      const bias = simd.bits("and", simd.shift("shr_s", a, 31), unit - 1);
      return simd.sub(simd.bits("and", simd.add(a, bias), unit - 1), bias);
    }
    const [x, y] = [simd.convert(a, "f64x2"), simd.convert(b, "f64x2")];
    return simd.convert(simd.sub(x, simd.mul(quotient(x, y), y)), a.laneType);
  }
  const [mostAtOnce, leap] = a.laneType === "f32x4" ? [2 ** 11, 2 ** 100] : [2 ** 25, 2 ** 1000];
  const [size, unit] = [simd.apply("abs", a), simd.apply("abs", b)];
  const rest = simd.copy(size);
  simd.code.repeat(
    () => simd.any(simd.compare("gt", simd.apply("abs", rest), simd.mul(unit, mostAtOnce))),
    () => {
      // A multiple of the unit stands in for it where the quotient might overflow.
      const larger = (x: Lanes): Lanes =>
        simd.select(simd.compare("gt", simd.apply("abs", rest), simd.mul(x, leap)), simd.mul(x, leap), x);
      const divisor = larger(larger(unit));
      simd.assign(rest, lessMultiple(simd, rest, upperHalf(simd, quotient(rest, divisor)), divisor));
    },
  );
  // A quotient that was rounded up leaves less than nothing.
  const last = lessMultiple(simd, rest, quotient(rest, unit), unit);
  const positive = simd.add(last, simd.bits("and", simd.apply("lt", last, 0), unit));
  // The last choice is for an infinite `b`.
  return simd.select(simd.compare("lt", size, unit), a, simd.bits("or", positive, simd.bits("and", a, -0)));
}

/** For whole numbers in f64. Below 2^52 one division is exact, so the general way is seldom needed. */
export function wholeRemainder(simd: Simd, a: Lanes, b: Lanes): Lanes {
  const quick = simd.sub(a, simd.mul(simd.apply("trunc", simd.apply("div", a, b)), b));
  const isLarge = (x: Lanes): Lanes => simd.compare("ge", simd.apply("abs", x), 2 ** 52);
  return simd.unless(simd.bits("or", isLarge(a), isLarge(b)), quick, () => remainder(simd, a, b));
}

/** By squaring, where that is exact. Any other lane gets the approximation. */
export function exactPower(simd: Simd, base: Lanes, exponent: Lanes): Lanes {
  // Beyond 63, only 0 and ±1 have an exact power, and only the exponent's lowest bit matters to them.
  const known = exponent.constant;
  const words = simd.convert(exponent, "i32x4");
  const bits = simd.bits("or", words, simd.bits("and", simd.compare("gt", exponent, 63), 62));
  let [product, square] = [simd.splat("f64x2", 1), base];
  for (let bit = 1; bit < 64; bit *= 2) {
    if (known === undefined || known > 63) {
      product = simd.select(simd.truth(simd.bits("and", bits, bit)), simd.mul(product, square), product);
    } else if (known & bit) product = simd.mul(product, square);
    else if (known < bit) break;
    square = simd.mul(square, square);
  }
  const isExact = [
    areWhole(simd, [base, exponent]),
    simd.compare("ge", exponent, 0),
    simd.compare("lt", exponent, Infinity),
    simd.compare("le", simd.apply("abs", product), MAX_EXACT),
  ].reduce((a, b) => simd.bits("and", a, b));
  return simd.unless(simd.bits("not", isExact), product, () => {
    const approximation = pow(simd, simd.convert(base, "f32x4"), simd.convert(exponent, "f32x4"));
    return simd.select(isExact, product, simd.convert(approximation, "f64x2"));
  });
}

/**
 * `sum` is the sum in f64 of the products of pairs of `factors`, each with its sign. Products beyond 2^53 are rounded,
 * though they may cancel. The same sum in ints has the true low 32 bits, and up to 2^76 the error lies within those.
 */
export function correctedSum(simd: Simd, sum: Lanes, factors: readonly Lanes[], signs: readonly number[]): Lanes {
  const products = (of: readonly Lanes[]): Lanes[] => signs.map((_, i) => simd.mul(of[2 * i], of[2 * i + 1]));
  const size = products(factors)
    .map((product) => simd.apply("abs", product))
    .reduce((a, b) => simd.add(a, b));
  const isRounded = simd.compare("ge", size, MAX_EXACT);
  return simd.unless(isRounded, sum, () => {
    const error = products(factors.map((factor) => simd.convert(factor, "i32x4"))).reduce(
      (rest, product, i) => simd.apply(signs[i] > 0 ? "sub" : "add", rest, product),
      simd.convert(sum, "i32x4"),
    );
    const exact = simd.sub(sum, simd.convert(error, "f64x2"));
    const isExact = [
      areWhole(simd, factors),
      simd.compare("lt", size, 2 ** 76),
      simd.compare("le", simd.apply("abs", exact), MAX_EXACT),
    ].reduce((a, b) => simd.bits("and", a, b));
    return simd.select(isExact, exact, sum);
  });
}
