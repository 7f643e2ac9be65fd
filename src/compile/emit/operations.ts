// The SIMD of each operation that ir/operations.ts names.
import { SLOT_BITS, SLOT_MASK } from "../../../assembly/layout.js";
import type { OperationName } from "../ir/operations.js";
import { acos, asin, atan, atan2, cbrt, cos, exp, log, log2, pow, sin, tan, tanh } from "./approximations.js";
import { areWhole, correctedSum, exactPower, remainder, wholeRemainder } from "./exact.js";
import { hypot } from "./hypot.js";
import { type Lanes, lanesOf, reinterpret, type Simd } from "./lanes.js";

type Emit = (simd: Simd, ...args: Lanes[]) => Lanes;

/** An int is whole already. */
function rounding(emit: Emit): Emit {
  return (simd, x) => (x.laneType === "i32x4" ? x : emit(simd, x));
}

/** Halves go up, where WebAssembly's `nearest` goes to the even. */
function round(simd: Simd, x: Lanes): Lanes {
  const up = simd.apply("ceil", x);
  return simd.sub(up, simd.bits("and", simd.apply("gt", simd.sub(up, 0.5), x), 1));
}

/**
 * Division is slow, so dividing by a power of two becomes multiplying by its reciprocal, which gives the same bits.
 * The benchmark case "towers: text kernels" shows the gain.
 */
function divide(simd: Simd, a: Lanes, b: Lanes): Lanes {
  const divisor = b.constant ?? 0;
  const isPowerOfTwo = divisor > 0 && (divisor | 0) === divisor && (divisor & (divisor - 1)) === 0;
  return isPowerOfTwo ? simd.mul(a, 1 / divisor) : simd.apply("div", a, b);
}

function sign(simd: Simd, x: Lanes): Lanes {
  if (x.laneType === "i32x4") return simd.apply("min", simd.apply("max", x, -1), 1);
  return simd.select(simd.truth(x), simd.bits("or", simd.bits("and", x, -0), 1), x);
}

/** `pmin` and `pmax` are one instruction where `min` and `max` are eight, but pass over a NaN or a zero in second place. */
function extreme(simd: Simd, name: "min" | "max", a: Lanes, b: Lanes): Lanes {
  const [x, bound] = a.constant === undefined ? [a, b.constant] : [b, a.constant];
  if (a.laneType === "i32x4" || bound === undefined || Number.isNaN(bound) || Object.is(bound, -0)) {
    return simd.apply(name, a, b);
  }
  const picked = simd.apply(`p${name}`, x, bound);
  // Adding 0 turns -0 into 0, which is the greater.
  return name === "max" && bound === 0 ? simd.add(picked, 0) : picked;
}

function fitI32(simd: Simd, ...values: Lanes[]): Lanes {
  return values
    .map((x) => simd.compare("lt", simd.apply("abs", simd.add(x, 0.5)), 2 ** 31))
    .reduce((a, b) => simd.bits("and", a, b));
}

/** The exponent of an f32 tells the highest bit. The bit below that is cleared first, so that nothing rounds up to the next. */
function leadingZeros(simd: Simd, x: Lanes): Lanes {
  const float = simd.convert(simd.bits("andnot", x, simd.shift("shr_u", x, 1)), "f32x4");
  // With the sign, a negative number has an exponent above 255. That of 0 is 0.
  const exponent = simd.shift("shr_u", reinterpret(float, "i32x4"), 23);
  return simd.apply("min", simd.apply("max", simd.sub(simd.splat("i32x4", 127 + 31), exponent), 0), 32);
}

function nearestWithin(simd: Simd, x: Lanes, least: Lanes, greatest: Lanes): Lanes {
  const number = simd.bits("and", x, simd.apply("eq", x, x));
  const clamped = simd.apply("pmin", simd.apply("pmax", number, least), greatest);
  // At this magnitude an f64 counts in ones, so the sum is rounded, and its low word is the integer.
  const shifted = simd.add(clamped, 1.5 * 2 ** 52);
  const [low, high] = shifted.registers;
  return { ...simd.sub(shifted, 1.5 * 2 ** 52), wrapped: lanesOf("i32x4", simd.shuffle(low, high, [0, 2, 4, 6])) };
}

function toIndex(simd: Simd, x: Lanes): Lanes {
  const nearest = simd.saturate(x);
  return simd.bits("or", nearest, simd.compare("ne", simd.convert(nearest, "f64x2"), x));
}

/** The multipliers are those of Chris Wellons's lowbias32, which is in the public domain. */
function scramble(simd: Simd, x: Lanes): Lanes {
  const fold = (value: Lanes, bits: number): Lanes => simd.bits("xor", value, simd.shift("shr_u", value, bits));
  return fold(simd.mul(fold(simd.mul(fold(x, 16), 0x7feb352d), 15), 0x846ca68b), 16);
}

function random(simd: Simd, handle: Lanes, n: Lanes, stream: Lanes): Lanes {
  const word = (x: Lanes): Lanes => simd.convert(x, "i32x4");
  const slot = simd.bits("and", word(handle), SLOT_MASK);
  const tag = word(simd.mul(handle, 2 ** -SLOT_BITS));
  const entity = scramble(simd, simd.bits("xor", scramble(simd, simd.add(slot, 0x9e3779b9)), tag));
  const hash = scramble(simd, simd.bits("xor", scramble(simd, simd.add(entity, word(n))), word(stream)));
  return simd.mul(simd.convert(simd.shift("shr_u", hash, 8), "f32x4"), 2 ** -24);
}

export const SIMD: Readonly<Record<OperationName, Emit>> = {
  copy: (_, x) => x,
  add: (simd, a, b) => simd.add(a, b),
  subtract: (simd, a, b) => simd.sub(a, b),
  multiply: (simd, a, b) => simd.mul(a, b),
  remainder,
  negate: (simd, x) => simd.apply("neg", x),
  abs: (simd, x) => simd.apply("abs", x),
  sign,
  min: (simd, a, b) => extreme(simd, "min", a, b),
  max: (simd, a, b) => extreme(simd, "max", a, b),
  floor: rounding((simd, x) => simd.apply("floor", x)),
  ceil: rounding((simd, x) => simd.apply("ceil", x)),
  trunc: rounding((simd, x) => simd.apply("trunc", x)),
  round: rounding(round),
  divide,
  sqrt: (simd, x) => simd.apply("sqrt", x),
  hypot,
  orZero: (simd, x) => simd.bits("and", simd.add(x, 0), simd.apply("eq", x, x)),
  and: (simd, a, b) => simd.bits("and", a, b),
  or: (simd, a, b) => simd.bits("or", a, b),
  xor: (simd, a, b) => simd.bits("xor", a, b),
  not: (simd, x) => simd.bits("not", x),
  shiftLeft: (simd, a, b) => simd.shift("shl", a, b),
  shiftRight: (simd, a, b) => simd.shift("shr_s", a, b),
  shiftRightUnsigned: (simd, a, b) => simd.unsigned(simd.shift("shr_u", a, b)),
  leadingZeros,
  nearestWithin,
  toIndex,
  equal: (simd, a, b) => simd.compare("eq", a, b),
  notEqual: (simd, a, b) => simd.compare("ne", a, b),
  less: (simd, a, b) => simd.compare("lt", a, b),
  lessOrEqual: (simd, a, b) => simd.compare("le", a, b),
  greater: (simd, a, b) => simd.compare("gt", a, b),
  greaterOrEqual: (simd, a, b) => simd.compare("ge", a, b),
  truth: (simd, x) => simd.truth(x),
  areWhole: (simd, ...values) => areWhole(simd, values),
  fitI32,
  select: (simd, test, yes, no) => simd.select(test, yes, no),
  ...{ sin, cos, tan, asin, acos, atan, atan2, exp, log, log2, tanh, cbrt, pow },
  random,
  wholeRemainder,
  exactPower,
  correctSum: (simd, sum, ...factors) => correctedSum(simd, sum, factors, Array(factors.length / 2).fill(1)),
  correctDifference: (simd, sum, ...factors) => correctedSum(simd, sum, factors, [1, -1]),
};
