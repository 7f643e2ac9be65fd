// The approximate functions, in f32. They use only operations that WebAssembly defines to the bit, so engines agree.
// The coefficients are minimax fits, with the error of each in exact arithmetic.
import { type Lanes, reinterpret, type Simd } from "./lanes.js";

/** (sin x) / x in x², up to π/2: 5e-9. */
const SINE = [1, -0.166666571, 0.00833301618, -0.00019806534, 2.59987415e-6];
/** cos x in x², up to π/2: 6e-8. */
const COSINE = [1, -0.49999932, 0.04166398, -0.00138558496, 2.31925149e-5];
/** (tan x) / x in x², up to π/4: 3e-7, relative. */
const TANGENT = [1, 0.333352031, 0.132915142, 0.0569511018, 0.0128844067, 0.0201944361];
/** (asin x) / x in x², up to 1/2: 9e-8, relative. */
const ARC_SINE = [1, 0.166655799, 0.075405357, 0.0400346211, 0.0499539822];
/** (tanh x) / x in x², up to 1/2: 2e-8, relative. */
const HYPERBOLIC_TANGENT = [1, -0.333331439, 0.133258783, -0.0530454407, 0.0172413637];
/** eˣ, up to ±(ln 2) / 2: 1e-7. */
const EXPONENTIAL = [1, 1, 0.499991482, 0.166664576, 0.0418981201, 0.00837460488];
/** (atan x) / x in x², up to 1: 4e-7. */
const ARC_TANGENT = [1, -0.333254467, 0.198625544, -0.134020082, 0.0822335765, -0.0355818765, 0.00739585811];
/** The series of ln((1 + s) / (1 - s)) / s in s², up to s = 0.172: 6e-11, relative. */
const LOGARITHM = [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9, 2 / 11];

/** Adding this rounds an f32 to an integer, which its low bits then hold. */
const ROUNDER = 1.5 * 2 ** 23;

function polynomial(simd: Simd, x: Lanes, coefficients: readonly number[]): Lanes {
  let sum = simd.splat(x.laneType, coefficients[coefficients.length - 1]);
  for (let i = coefficients.length - 2; i >= 0; i--) sum = simd.add(simd.mul(sum, x), coefficients[i]);
  return sum;
}

/** x times a polynomial in x². */
function oddPolynomial(simd: Simd, x: Lanes, coefficients: readonly number[]): Lanes {
  return simd.mul(x, polynomial(simd, simd.mul(x, x), coefficients));
}

function subtractedFrom(simd: Simd, constant: number, x: Lanes): Lanes {
  return simd.sub(simd.splat("f32x4", constant), x);
}

/** `size` is not negative. */
function withSignOf(simd: Simd, x: Lanes, size: Lanes): Lanes {
  return simd.bits("or", size, simd.bits("and", x, -0));
}

/** NaN stays NaN. */
function limited(simd: Simd, x: Lanes, bound: number): Lanes {
  return simd.apply("pmax", simd.apply("pmin", x, bound), -bound);
}

/** `x - count × unit`. The unit's `head` has so few bits that its multiples are exact. */
function remainder(simd: Simd, x: Lanes, count: Lanes, unit: number, head: number): Lanes {
  return simd.sub(simd.sub(x, simd.mul(count, head)), simd.mul(count, unit - head));
}

/** Each half turn flips the sign. An engine shares the reduction between a sine and a cosine of one angle. */
function wave(simd: Simd, x: Lanes, within: (angle: Lanes, square: Lanes) => Lanes): Lanes {
  const rounded = simd.add(simd.mul(x, 1 / Math.PI), ROUNDER);
  const angle = remainder(simd, x, simd.sub(rounded, ROUNDER), Math.PI, 3.140625);
  const value = limited(simd, within(angle, simd.mul(angle, angle)), 1);
  return simd.bits("xor", value, simd.shift("shl", rounded, 31));
}

export function sin(simd: Simd, x: Lanes): Lanes {
  return wave(simd, x, (angle, square) => simd.mul(angle, polynomial(simd, square, SINE)));
}

export function cos(simd: Simd, x: Lanes): Lanes {
  return wave(simd, x, (_, square) => polynomial(simd, square, COSINE));
}

/** π/2 in two parts. The first has so few bits that its multiples are exact, and the second goes on past Math.PI's. */
const RIGHT_ANGLE = [1.5703125, 4.838267948966192e-4];

export function tan(simd: Simd, x: Lanes): Lanes {
  const rounded = simd.add(simd.mul(x, 2 / Math.PI), ROUNDER);
  const rightAngles = simd.convert(simd.sub(rounded, ROUNDER), "f64x2");
  // In f64, since next to a pole the result is the inverse of the little that is left.
  const rest = RIGHT_ANGLE.reduce(
    (left, part) => simd.sub(left, simd.mul(rightAngles, part)),
    simd.convert(x, "f64x2"),
  );
  const tangent = oddPolynomial(simd, limited(simd, simd.convert(rest, "f32x4"), 1), TANGENT);
  const isOdd = simd.shift("shr_s", simd.shift("shl", rounded, 31), 31);
  return simd.select(isOdd, simd.apply("div", simd.splat("f32x4", -1), tangent), tangent);
}

/** Where |x| is above 1/2, `angle` is acos |x|, by the formula for half an angle. Elsewhere it is asin x. */
function arc(simd: Simd, x: Lanes): { isLarge: Lanes; angle: Lanes } {
  const size = simd.apply("abs", x);
  const isLarge = simd.compare("gt", size, 0.5);
  // Beyond 1 this is NaN.
  const sineOfHalf = simd.apply("sqrt", simd.mul(subtractedFrom(simd, 1, size), 0.5));
  const angle = oddPolynomial(simd, simd.select(isLarge, sineOfHalf, x), ARC_SINE);
  return { isLarge, angle: simd.select(isLarge, simd.add(angle, angle), angle) };
}

export function asin(simd: Simd, x: Lanes): Lanes {
  const { isLarge, angle } = arc(simd, x);
  return simd.select(isLarge, withSignOf(simd, x, subtractedFrom(simd, Math.PI / 2, angle)), angle);
}

export function acos(simd: Simd, x: Lanes): Lanes {
  const { isLarge, angle } = arc(simd, x);
  const ofLarge = simd.select(simd.compare("lt", x, 0), subtractedFrom(simd, Math.PI, angle), angle);
  return simd.select(isLarge, ofLarge, subtractedFrom(simd, Math.PI / 2, angle));
}

export function atan(simd: Simd, x: Lanes): Lanes {
  return atan2(simd, x, simd.splat("f32x4", 1));
}

export function atan2(simd: Simd, y: Lanes, x: Lanes): Lanes {
  const [up, across] = [simd.apply("abs", y), simd.apply("abs", x)];
  const isSteep = simd.compare("gt", up, across);
  const ratio = simd.apply("div", simd.select(isSteep, across, up), simd.select(isSteep, up, across));
  // Two zeros count as 0, and two infinities as 1.
  const tie = simd.select(simd.compare("eq", up, 0), 0, simd.splat("f32x4", 1));
  const slope = simd.select(simd.compare("eq", up, across), tie, ratio);
  const flat = oddPolynomial(simd, slope, ARC_TANGENT);
  const right = simd.select(isSteep, subtractedFrom(simd, Math.PI / 2, flat), flat);
  const upper = simd.select(simd.shift("shr_s", x, 31), subtractedFrom(simd, Math.PI, right), right);
  return withSignOf(simd, y, upper);
}

/** e^rest × 2^n, for `rounded` = n + ROUNDER. Two factors reach the subnormals and infinity, as one could not. */
function scaled(simd: Simd, rest: Lanes, rounded: Lanes): Lanes {
  const exponent = simd.sub(reinterpret(rounded, "i32x4"), simd.splat("f32x4", ROUNDER));
  const half = simd.shift("shr_s", exponent, 1);
  const factor = (n: Lanes): Lanes => simd.shift("shl", simd.add(n, 127), 23);
  return simd.mul(simd.mul(polynomial(simd, rest, EXPONENTIAL), factor(half)), factor(simd.sub(exponent, half)));
}

export function exp(simd: Simd, x: Lanes): Lanes {
  const bounded = limited(simd, x, 110);
  const rounded = simd.add(simd.mul(bounded, Math.LOG2E), ROUNDER);
  return scaled(simd, remainder(simd, bounded, simd.sub(rounded, ROUNDER), Math.LN2, 0.693359375), rounded);
}

export function tanh(simd: Simd, x: Lanes): Lanes {
  const size = simd.apply("abs", x);
  const gap = simd.apply("div", simd.splat("f32x4", 2), simd.add(exp(simd, simd.add(size, size)), 1));
  const ofLarge = withSignOf(simd, x, subtractedFrom(simd, 1, gap));
  // Near 0 the gap is almost 1, and subtracting it would lose the digits.
  return simd.select(simd.compare("lt", size, 0.5), oddPolynomial(simd, x, HYPERBOLIC_TANGENT), ofLarge);
}

/** The logarithm of an f32 that is not negative, to the base 2^(1 / unit), worked out in the given lane type. */
function logarithm(simd: Simd, x: Lanes, laneType: "f32x4" | "f64x2", unit: number): Lanes {
  const isSubnormal = simd.compare("lt", x, 2 ** -126);
  const bits = reinterpret(simd.select(isSubnormal, simd.mul(x, 2 ** 24), x), "i32x4");
  // Leaves a mantissa from √½ to √2.
  const shift = simd.shift("shr_s", simd.sub(bits, simd.splat("f32x4", Math.SQRT1_2)), 23);
  const mantissa = simd.convert(reinterpret(simd.sub(bits, simd.shift("shl", shift, 23)), "f32x4"), laneType);
  const exponent = simd.convert(simd.sub(shift, simd.bits("and", isSubnormal, 24)), "f32x4");
  // Zero, infinity and NaN enter through the exponent.
  const special = simd.select(simd.compare("lt", x, Infinity), exponent, x);
  const whole = simd.convert(simd.select(simd.compare("eq", x, 0), -Infinity, special), laneType);
  const s = simd.apply("div", simd.sub(mantissa, 1), simd.add(mantissa, 1));
  const series = LOGARITHM.map((coefficient) => coefficient * (unit / Math.LN2));
  return simd.add(simd.mul(whole, unit), oddPolynomial(simd, s, series));
}

export function log(simd: Simd, x: Lanes): Lanes {
  return simd.select(simd.compare("lt", x, 0), Number.NaN, logarithm(simd, x, "f32x4", Math.LN2));
}

export function log2(simd: Simd, x: Lanes): Lanes {
  return simd.select(simd.compare("lt", x, 0), Number.NaN, logarithm(simd, x, "f32x4", 1));
}

/** A float's bits are roughly its logarithm. So a third of them, plus this, are those of its cube root, within 4%. */
const CUBE_ROOT_BIAS = (2 / 3) * (127 - 0.05) * 2 ** 23;

export function cbrt(simd: Simd, x: Lanes): Lanes {
  const size = simd.apply("abs", x);
  const isSubnormal = simd.compare("lt", size, 2 ** -126);
  const cube = simd.select(isSubnormal, simd.mul(size, 2 ** 24), size);
  const bits = simd.add(simd.mul(simd.convert(reinterpret(cube, "i32x4"), "f32x4"), 1 / 3), CUBE_ROOT_BIAS);
  const guess = reinterpret(simd.convert(bits, "i32x4"), "f32x4");
  // A step of Newton's method, which squares the relative error.
  const improved = (root: Lanes, of: Lanes): Lanes =>
    simd.add(root, simd.mul(simd.sub(simd.apply("div", of, simd.mul(root, root)), root), 1 / 3));
  const close = improved(improved(guess, cube), cube);
  // The last step is in f64, so that a root which an f32 holds comes out exactly.
  const root = simd.convert(improved(simd.convert(close, "f64x2"), simd.convert(cube, "f64x2")), "f32x4");
  const isOrdinary = simd.bits("and", simd.compare("gt", size, 0), simd.compare("lt", size, Infinity));
  return simd.select(isOrdinary, withSignOf(simd, x, simd.select(isSubnormal, simd.mul(root, 2 ** -8), root)), x);
}

export function pow(simd: Simd, x: Lanes, y: Lanes): Lanes {
  const size = simd.apply("abs", x);
  // In f64, since the exponential magnifies this product's error by up to 128.
  const power = limited(simd, simd.mul(logarithm(simd, size, "f64x2", 1), simd.convert(y, "f64x2")), 160);
  const whole = simd.apply("nearest", power);
  const rest = simd.convert(simd.mul(simd.sub(power, whole), Math.LN2), "f32x4");
  const magnitude = scaled(simd, rest, simd.add(simd.convert(whole, "f32x4"), ROUNDER));

  const hasFraction = (value: Lanes): Lanes => simd.compare("ne", simd.apply("trunc", value), value);
  const isOdd = simd.bits("andnot", hasFraction(simd.mul(y, 0.5)), hasFraction(y));
  const signed = simd.bits("or", magnitude, simd.bits("and", simd.bits("and", x, -0), isOdd));
  const isNegative = simd.bits("and", simd.compare("lt", x, 0), simd.compare("lt", size, Infinity));
  const real = simd.select(simd.bits("and", isNegative, hasFraction(y)), Number.NaN, signed);
  return simd.select(simd.compare("eq", y, 0), 1, real);
}
