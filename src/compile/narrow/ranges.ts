// What is known of a number before a run, and what each operation on doubles makes of that.
import { F32 } from "../../../assembly/layout.js";
import type { Cell } from "../../schema/kinds.js";
import type { MachineType, OperationName } from "../ir/operations.js";

export interface Range {
  /** It lies between these, unless it is NaN. They make no difference between 0 and -0. */
  readonly low: number;
  readonly high: number;
  readonly mayBeNaN: boolean;
  readonly mayBeMinusZero: boolean;
  readonly mayHaveFraction: boolean;
  /** Whether it comes from an f32 with nothing that could add a digit. See `fitsF32`. */
  readonly isFromF32: boolean;
}

export const ANY: Range = {
  low: -Infinity,
  high: Infinity,
  mayBeNaN: true,
  mayBeMinusZero: true,
  mayHaveFraction: true,
  isFromF32: false,
};

export function integers(low: number, high: number): Range {
  return { low, high, mayBeNaN: false, mayBeMinusZero: false, mayHaveFraction: false, isFromF32: false };
}

export const MAX_I32: number = 2 ** 31 - 1;
const ANY_I32 = integers(-MAX_I32 - 1, MAX_I32);
const ANY_F32: Range = { ...ANY, isFromF32: true };

/** A bool counts as 0 or 1. */
export function rangeOfType(type: MachineType): Range {
  if (type === "bool") return integers(0, 1);
  return type === "i32" ? ANY_I32 : type === "f32" ? ANY_F32 : ANY;
}

export function rangeOfCell({ element: { range, code } }: Cell): Range {
  return range ? integers(range[0], range[1]) : code === F32 ? ANY_F32 : ANY;
}

export function rangeOfConstant(value: number): Range {
  return {
    low: value || 0,
    high: value || 0,
    mayBeNaN: Number.isNaN(value),
    mayBeMinusZero: Object.is(value, -0),
    mayHaveFraction: Math.abs(value % 1) > 0,
    isFromF32: Object.is(Math.fround(value), value),
  };
}

const size = ({ low, high }: Range): number => Math.max(-low, high);
const mayBeZero = ({ low, high }: Range): boolean => low <= 0 && high >= 0;

/** Whether it is a whole number that no operation can have rounded. It may be -0. */
export function isSafeInteger(range: Range): boolean {
  return !range.mayBeNaN && !range.mayHaveFraction && size(range) <= Number.MAX_SAFE_INTEGER;
}

/** Whether it equals its own `| 0`. It may be -0, which no comparison tells from 0. */
export function equalsI32(range: Range): boolean {
  return isSafeInteger(range) && range.low >= ANY_I32.low && range.high <= ANY_I32.high;
}

export function fitsI32(range: Range): boolean {
  return equalsI32(range) && !range.mayBeMinusZero;
}

export function fitsF32(range: Range): boolean {
  return range.isFromF32 || (!range.mayHaveFraction && size(range) <= 2 ** 24);
}

export function union(a: Range, b: Range): Range {
  return {
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    mayBeNaN: a.mayBeNaN || b.mayBeNaN,
    mayBeMinusZero: a.mayBeMinusZero || b.mayBeMinusZero,
    mayHaveFraction: a.mayHaveFraction || b.mayHaveFraction,
    isFromF32: fitsF32(a) && fitsF32(b),
  };
}

export function converted(range: Range, to: MachineType): Range {
  if (to === "i32") return equalsI32(range) ? integers(range.low, range.high) : ANY_I32;
  return to === "f32" && !fitsF32(range) ? ANY_F32 : range;
}

/** Rounding keeps the order of numbers, so the least and greatest results are among those of the operands' bounds. */
function arithmetic(a: Range, b: Range, operate: (a: number, b: number) => number, mayBeMinusZero: boolean): Range {
  const mayHaveFraction = a.mayHaveFraction || b.mayHaveFraction;
  // An infinity can make NaN.
  if (size(a) === Infinity || size(b) === Infinity) return { ...ANY, mayBeMinusZero, mayHaveFraction };
  const ends = [operate(a.low, b.low), operate(a.low, b.high), operate(a.high, b.low), operate(a.high, b.high)];
  const [low, high, mayBeNaN] = [Math.min(...ends), Math.max(...ends), a.mayBeNaN || b.mayBeNaN];
  return { low, high, mayBeNaN, mayBeMinusZero, mayHaveFraction, isFromF32: false };
}

function product(a: Range, b: Range): Range {
  // A fraction may make the product too small for a double.
  const zeroTakesSign = (x: Range, y: Range): boolean =>
    x.mayBeMinusZero || (y.low < 0 && (mayBeZero(x) || x.mayHaveFraction));
  return arithmetic(a, b, (x, y) => x * y, zeroTakesSign(a, b) || zeroTakesSign(b, a));
}

/** It has the sign of `a`, also when it is zero. */
function remainder(a: Range, b: Range): Range {
  const most = Math.min(size(a), size(b));
  return {
    ...union(a, b),
    low: a.low < 0 ? -most : 0,
    high: a.high > 0 ? most : 0,
    mayBeNaN: a.mayBeNaN || b.mayBeNaN || size(a) === Infinity || mayBeZero(b),
    mayBeMinusZero: a.mayBeMinusZero || a.low < 0,
  };
}

function rounding(round: (x: number) => number): (x: Range) => Range {
  return (x) => ({
    ...x,
    low: round(x.low),
    high: round(x.high),
    mayBeMinusZero: x.mayBeMinusZero || (x.mayHaveFraction && x.low < 0),
    mayHaveFraction: false,
  });
}

function extreme(pick: (a: number, b: number) => number): (a: Range, b: Range) => Range {
  return (a, b) => ({ ...union(a, b), low: pick(a.low, b.low), high: pick(a.high, b.high) });
}

/** The least count by which it may shift. */
const shiftOf = ({ low, high }: Range): number => (low === high ? low & 31 : 0);

/** The operands have been converted to the operation's type. An operation that is not here may give anything. */
export const RESULTS: Partial<Record<OperationName, (...operands: Range[]) => Range>> = {
  copy: (x) => x,
  add: (a, b) => arithmetic(a, b, (x, y) => x + y, a.mayBeMinusZero && b.mayBeMinusZero),
  subtract: (a, b) => arithmetic(a, b, (x, y) => x - y, a.mayBeMinusZero),
  multiply: product,
  remainder,
  negate: (x) => ({ ...x, low: -x.high, high: -x.low, mayBeMinusZero: mayBeZero(x) }),
  abs: (x) => ({ ...x, low: Math.max(x.low, -x.high, 0), high: size(x), mayBeMinusZero: false }),
  sign: (x) => ({ ...x, low: Math.sign(x.low), high: Math.sign(x.high), mayHaveFraction: false }),
  min: extreme(Math.min),
  max: extreme(Math.max),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  trunc: rounding(Math.trunc),
  round: rounding(Math.round),
  select: (_, yes, no) => union(yes, no),
  nearestWithin: (_, least, greatest) => integers(least.low, greatest.high),
  // An operand that is not negative has no bit above its highest.
  and: (a, b) => {
    const highs = [a, b].filter(({ low }) => low >= 0).map(({ high }) => high);
    return highs.length > 0 ? integers(0, Math.min(...highs)) : ANY_I32;
  },
  or: (a, b) => (size(b) === 0 ? a : ANY_I32),
  shiftRight: (x, by) => integers(Math.min(x.low >> shiftOf(by), 0), Math.max(x.high >> shiftOf(by), 0)),
  shiftRightUnsigned: (x, by) => integers(0, (x.low < 0 ? -1 : x.high) >>> shiftOf(by)),
  toIndex: () => integers(-1, MAX_I32),
  leadingZeros: () => integers(0, 32),
};
