// Each operation on scalars: how it is typed, what it gives for constants, and its SIMD.
import { SLOT_BITS, SLOT_MASK } from "../../assembly/layout.js";
import { acos, asin, atan, atan2, cbrt, cos, exp, log, log2, pow, sin, tan, tanh } from "./emit/approximations.js";
import { correctedSum, exactPower, remainder } from "./emit/exact.js";
import { hypot } from "./emit/hypot.js";
import type { Comparison, Lanes, Simd } from "./emit/lanes.js";
import {
  DOUBLE,
  EXACT,
  EXACT_IF_WHOLE,
  INT,
  Level,
  LONG,
  NUMBER,
  numberType,
  plainType,
  ROUNDED,
  SINGLE,
  type Type,
  widest,
} from "./types.js";

/** From the operands' types to the type in which they are combined, and that of the result. */
type Typing = (types: readonly Type[]) => [within: Type, result: Type];

export interface Operation {
  readonly arity: number;
  readonly typing: Typing;
  /** As JavaScript would. Undefined where engines may differ, which leaves the work to `emit`. */
  readonly fold: ((...constants: number[]) => number | boolean | undefined) | undefined;
  readonly emit: (simd: Simd, ...args: Lanes[]) => Lanes;
  /** Takes the place of `emit` where the operands are whole numbers, held in f64. */
  readonly emitWhole?: Operation["emit"];
  /** How many of the first arguments arrive in their own types. */
  readonly unconverted: number;
}

const both = (type: Type): [Type, Type] => [type, type];
const SAME: Typing = (types) => both(widest(types));
const WHOLE: Typing = (types) => [
  widest(types),
  { ...widest(types), fraction: new Level(0), rounding: new Level(EXACT) },
];
const REAL: Typing = (types) => both(widest([...types, numberType(NUMBER, true)]));
const TEST: Typing = (types) => [widest(types), plainType("bool")];
const BITS: Typing = () => both(numberType(INT, false));
const APPROXIMATE: Typing = () => both(numberType(SINGLE, true));

function operation(
  arity: number,
  typing: Typing,
  fold: Operation["fold"],
  emit: Operation["emit"],
  unconverted = 0,
): Operation {
  return { arity, typing, fold, emit, unconverted };
}

function comparison(name: Comparison, fold: (a: number, b: number) => boolean): Operation {
  return operation(2, TEST, fold, (simd, a, b) => simd.compare(name, a, b));
}

function rounding(fold: (x: number) => number, emit: (simd: Simd, x: Lanes) => Lanes): Operation {
  return operation(1, WHOLE, fold, (simd, x) => (x.laneType === "i32x4" ? x : emit(simd, x)));
}

function conversion(levels: () => Partial<Type>): Operation {
  return operation(
    1,
    (types) => both({ ...widest(types), ...levels() }),
    undefined,
    (_, x) => x,
  );
}

/** Halves go up, where WebAssembly's `nearest` goes to the even. */
function round(simd: Simd, x: Lanes): Lanes {
  const up = simd.apply("ceil", x);
  return simd.sub(up, simd.bits("and", simd.apply("gt", simd.sub(up, 0.5), x), 1));
}

/** Dividing by a power of two gives the same bits as multiplying by its reciprocal, which is quicker ("towers"). */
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

/** Only whole powers, and by multiplying, since the last bit of `Math.pow` is each engine's own. */
function wholePower(base: number, exponent: number): number | undefined {
  if (!Number.isInteger(exponent)) return undefined;
  const power = (x: number, n: number): number => (n === 0 ? 1 : power(x * x, Math.floor(n / 2)) * (n % 2 ? x : 1));
  const size = power(base, Math.abs(exponent));
  return exponent >= 0 ? size : Number.isFinite(size) ? 1 / size : power(1 / base, -exponent);
}

/** `least` is how it rounds if both operands are whole. */
function power(least: number): Operation {
  const typing: Typing = (types) => {
    const rounding = new Level(
      least,
      types.map((type) => type.rounding),
    );
    // The approximation may give a fraction wherever it is used.
    return both({ ...numberType(SINGLE, false), fraction: rounding, rounding });
  };
  return { ...operation(2, typing, wholePower, pow), emitWhole: exactPower };
}

export const POWER: Operation = power(EXACT_IF_WHOLE);
/** For an exponent that is known not to be negative. */
export const NATURAL_POWER: Operation = power(EXACT);

export const BINARY: Readonly<Record<string, Operation>> = {
  "+": operation(
    2,
    SAME,
    (a, b) => a + b,
    (simd, a, b) => simd.add(a, b),
  ),
  "-": operation(
    2,
    SAME,
    (a, b) => a - b,
    (simd, a, b) => simd.sub(a, b),
  ),
  "*": operation(
    2,
    SAME,
    (a, b) => a * b,
    (simd, a, b) => simd.mul(a, b),
  ),
  "/": operation(2, REAL, (a, b) => a / b, divide),
  "%": operation(2, SAME, (a, b) => a % b, remainder),
  "&": operation(
    2,
    BITS,
    (a, b) => a & b,
    (simd, a, b) => simd.bits("and", a, b),
  ),
  "|": operation(
    2,
    BITS,
    (a, b) => a | b,
    (simd, a, b) => simd.bits("or", a, b),
  ),
  "^": operation(
    2,
    BITS,
    (a, b) => a ^ b,
    (simd, a, b) => simd.bits("xor", a, b),
  ),
  "<<": operation(
    2,
    BITS,
    (a, b) => a << b,
    (simd, a, b) => simd.shift("shl", a, b),
  ),
  ">>": operation(
    2,
    BITS,
    (a, b) => a >> b,
    (simd, a, b) => simd.shift("shr_s", a, b),
  ),
  ">>>": operation(
    2,
    () => [numberType(INT, false), numberType(NUMBER, false)],
    (a, b) => a >>> b,
    (simd, a, b) => simd.unsigned(simd.shift("shr_u", a, b)),
  ),
};

/** A product in which ints do not wrap. */
export const LONG_PRODUCT: Operation = { ...BINARY["*"], typing: (types) => both(widest(types, LONG)) };

const corrections = new Map<string, Operation>();

/** Takes a sum of products and then the two factors of each, and puts right what whole products lost beyond 2^53. */
export function correction(signs: readonly number[]): Operation {
  // The same signs give the same operation, so that compact code has one subroutine for it.
  const made: Operation = corrections.get(signs.join()) ?? {
    ...operation(
      1 + 2 * signs.length,
      SAME,
      (sum) => sum,
      (_, sum) => sum,
    ),
    emitWhole: (simd, sum, ...factors) => correctedSum(simd, sum, factors, signs),
  };
  corrections.set(signs.join(), made);
  return made;
}

/** As `f32`, but a whole number stays exact. */
export const TO_SINGLE: Operation = conversion(() => ({ rank: new Level(SINGLE) }));

export const COMPARISONS: Readonly<Record<string, Operation>> = {
  "==": comparison("eq", (a, b) => a === b),
  "!=": comparison("ne", (a, b) => a !== b),
  "<": comparison("lt", (a, b) => a < b),
  "<=": comparison("le", (a, b) => a <= b),
  ">": comparison("gt", (a, b) => a > b),
  ">=": comparison("ge", (a, b) => a >= b),
};

/** Gives its operand the result's type, whatever that turns out to be. */
export const COPY: Operation = operation(
  1,
  SAME,
  (x) => x,
  (_, x) => x,
);

export const UNARY: Readonly<Record<string, Operation>> = {
  "+": COPY,
  "-": operation(
    1,
    SAME,
    (x) => -x,
    (simd, x) => simd.apply("neg", x),
  ),
  "~": operation(
    1,
    BITS,
    (x) => ~x,
    (simd, x) => simd.bits("not", x),
  ),
};

export const TRUTH: Operation = operation(1, TEST, Boolean, (simd, x) => simd.truth(x));
export const NOT: Operation = operation(
  1,
  TEST,
  (x) => !x,
  (simd, x) => simd.bits("not", x),
);
export const AND: Operation = operation(
  2,
  TEST,
  (a, b) => a && b,
  (simd, a, b) => simd.bits("and", a, b),
);
export const OR: Operation = operation(
  2,
  TEST,
  (a, b) => a || b,
  (simd, a, b) => simd.bits("or", a, b),
);

/** A bool, and the values for true and for false. */
export const SELECT: Operation = operation(
  3,
  (types) => both(widest(types.slice(1))),
  (test, yes, no) => (test ? yes : no),
  (simd, test, yes, no) => simd.select(test, yes, no),
  1,
);

/** The functions that go element by element. */
export const FUNCTIONS = {
  abs: operation(1, SAME, Math.abs, (simd, x) => simd.apply("abs", x)),
  sign: operation(1, WHOLE, Math.sign, sign),
  floor: rounding(Math.floor, (simd, x) => simd.apply("floor", x)),
  ceil: rounding(Math.ceil, (simd, x) => simd.apply("ceil", x)),
  trunc: rounding(Math.trunc, (simd, x) => simd.apply("trunc", x)),
  round: rounding(Math.round, round),
  sqrt: operation(1, REAL, Math.sqrt, (simd, x) => simd.apply("sqrt", x)),
  min: operation(2, SAME, Math.min, (simd, a, b) => extreme(simd, "min", a, b)),
  max: operation(2, SAME, Math.max, (simd, a, b) => extreme(simd, "max", a, b)),
  imul: operation(2, BITS, Math.imul, (simd, a, b) => simd.mul(a, b)),
  // Takes any number of operands. It is not folded, since the last bit of `Math.hypot` is each engine's own.
  hypot: operation(2, REAL, undefined, hypot),
  f32: conversion(() => ({ rank: new Level(SINGLE), rounding: new Level(ROUNDED) })),
  f64: conversion(() => ({ rank: new Level(DOUBLE) })),
  sin: operation(1, APPROXIMATE, undefined, sin),
  cos: operation(1, APPROXIMATE, undefined, cos),
  tan: operation(1, APPROXIMATE, undefined, tan),
  asin: operation(1, APPROXIMATE, undefined, asin),
  acos: operation(1, APPROXIMATE, undefined, acos),
  atan: operation(1, APPROXIMATE, undefined, atan),
  atan2: operation(2, APPROXIMATE, undefined, atan2),
  exp: operation(1, APPROXIMATE, undefined, exp),
  log: operation(1, APPROXIMATE, undefined, log),
  log2: operation(1, APPROXIMATE, undefined, log2),
  tanh: operation(1, APPROXIMATE, undefined, tanh),
  cbrt: operation(1, APPROXIMATE, undefined, cbrt),
} satisfies Record<string, Operation>;

/** The operations whose result an f32 holds exactly if it holds their operands. */
export const NEVER_ROUNDING: ReadonlySet<Operation> = new Set([
  ...[COPY, TO_SINGLE, SELECT, TRUTH, UNARY["-"], BINARY["%"], ...Object.values(COMPARISONS)],
  ...(["abs", "sign", "floor", "ceil", "trunc", "round", "min", "max"] as const).map((name) => FUNCTIONS[name]),
]);

/** The operations that take whole numbers to whole numbers, which may have more digits. */
export const GROWING: ReadonlySet<Operation> = new Set([BINARY["+"], BINARY["-"], BINARY["*"], LONG_PRODUCT]);

/** The operations whose result may not fit in an int although their operands do. */
export const WRAPPING: ReadonlySet<Operation> = new Set([...GROWING, UNARY["-"], FUNCTIONS.abs]);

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

/** The entity's handle, and the two integers. */
export const RANDOM: Operation = operation(3, APPROXIMATE, undefined, random, 3);
