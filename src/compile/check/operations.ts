// Each operator and function on scalars: the operation that it names, its typing from numbers.ts, and its value for constants.
import type { OperationName } from "../ir/operations.js";
import { TYPINGS, type Typing } from "./numbers.js";

export interface Operation {
  readonly name: OperationName;
  readonly arity: number;
  readonly typing: Typing;
  /** As JavaScript would. Undefined where engines may differ, which leaves the work to the kernel. */
  readonly fold: ((...constants: number[]) => number | boolean | undefined) | undefined;
}

function operation(
  name: OperationName,
  arity: number,
  typing: keyof typeof TYPINGS,
  fold?: Operation["fold"],
): Operation {
  return { name, arity, typing: TYPINGS[typing], fold };
}

/** Only whole powers, and by multiplying, since the last bit of `Math.pow` is each engine's own. */
function wholePower(base: number, exponent: number): number | undefined {
  if (!Number.isInteger(exponent)) return undefined;
  const power = (x: number, n: number): number => (n === 0 ? 1 : power(x * x, Math.floor(n / 2)) * (n % 2 ? x : 1));
  const size = power(base, Math.abs(exponent));
  return exponent >= 0 ? size : Number.isFinite(size) ? 1 / size : power(1 / base, -exponent);
}

export const BINARY: Readonly<Record<string, Operation>> = {
  "+": operation("add", 2, "widest", (a, b) => a + b),
  "-": operation("subtract", 2, "widest", (a, b) => a - b),
  "*": operation("multiply", 2, "widest", (a, b) => a * b),
  "/": operation("divide", 2, "real", (a, b) => a / b),
  "%": operation("remainder", 2, "widest", (a, b) => a % b),
  "&": operation("and", 2, "bits", (a, b) => a & b),
  "|": operation("or", 2, "bits", (a, b) => a | b),
  "^": operation("xor", 2, "bits", (a, b) => a ^ b),
  "<<": operation("shiftLeft", 2, "bits", (a, b) => a << b),
  ">>": operation("shiftRight", 2, "bits", (a, b) => a >> b),
  ">>>": operation("shiftRightUnsigned", 2, "unsignedBits", (a, b) => a >>> b),
};

export const COMPARISONS: Readonly<Record<string, Operation>> = {
  "==": operation("equal", 2, "test", (a, b) => a === b),
  "!=": operation("notEqual", 2, "test", (a, b) => a !== b),
  "<": operation("less", 2, "test", (a, b) => a < b),
  "<=": operation("lessOrEqual", 2, "test", (a, b) => a <= b),
  ">": operation("greater", 2, "test", (a, b) => a > b),
  ">=": operation("greaterOrEqual", 2, "test", (a, b) => a >= b),
};

/** Gives its operand the result's type, whatever that turns out to be. */
export const COPY: Operation = operation("copy", 1, "widest", (x) => x);

export const UNARY: Readonly<Record<string, Operation>> = {
  "+": COPY,
  "-": operation("negate", 1, "widest", (x) => -x),
  "~": operation("not", 1, "bits", (x) => ~x),
};

export const TRUTH: Operation = operation("truth", 1, "test", Boolean);
export const NOT: Operation = operation("not", 1, "test", (x) => !x);
export const AND: Operation = operation("and", 2, "test", (a, b) => a && b);
export const OR: Operation = operation("or", 2, "test", (a, b) => a || b);
export const SELECT: Operation = operation("select", 3, "choice", (test, yes, no) => (test ? yes : no));

export const POWER: Operation = operation("pow", 2, "power", wholePower);
/** For an exponent that is known not to be negative. */
export const NATURAL_POWER: Operation = operation("pow", 2, "naturalPower", wholePower);
/** A product in which ints do not wrap. */
export const LONG_PRODUCT: Operation = operation("multiply", 2, "long", (a, b) => a * b);
/** These two take any number of factors after the sum. */
export const CORRECT_SUM: Operation = operation("correctSum", 3, "widest", (sum) => sum);
export const CORRECT_DIFFERENCE: Operation = operation("correctDifference", 5, "widest", (sum) => sum);
/** As `f32`, but a whole number stays exact. */
export const TO_SINGLE: Operation = operation("copy", 1, "single");
export const LEADING_ZEROS: Operation = operation("leadingZeros", 1, "bits", Math.clz32);
/** Takes an f64 and the two ends of an integer field's range, and gives what an effect would store in that field. */
export const NEAREST_WITHIN: Operation = operation("nearestWithin", 3, "whole");
export const TO_INDEX: Operation = operation("toIndex", 1, "whole", (x) => (x >= 0 && (x | 0) === x ? x | 0 : -1));
export const RANDOM: Operation = operation("random", 3, "approximate");

/** The functions that go element by element. */
export const FUNCTIONS = {
  abs: operation("abs", 1, "widest", Math.abs),
  sign: operation("sign", 1, "whole", Math.sign),
  floor: operation("floor", 1, "whole", Math.floor),
  ceil: operation("ceil", 1, "whole", Math.ceil),
  trunc: operation("trunc", 1, "whole", Math.trunc),
  round: operation("round", 1, "whole", Math.round),
  sqrt: operation("sqrt", 1, "real", Math.sqrt),
  min: operation("min", 2, "widest", Math.min),
  max: operation("max", 2, "widest", Math.max),
  imul: operation("multiply", 2, "bits", Math.imul),
  // Takes any number of operands. It is not folded, since the last bit of `Math.hypot` is each engine's own.
  hypot: operation("hypot", 2, "real"),
  f32: operation("copy", 1, "f32"),
  f64: operation("copy", 1, "f64"),
  sin: operation("sin", 1, "approximate"),
  cos: operation("cos", 1, "approximate"),
  tan: operation("tan", 1, "approximate"),
  asin: operation("asin", 1, "approximate"),
  acos: operation("acos", 1, "approximate"),
  atan: operation("atan", 1, "approximate"),
  atan2: operation("atan2", 2, "approximate"),
  exp: operation("exp", 1, "approximate"),
  log: operation("log", 1, "approximate"),
  log2: operation("log2", 1, "approximate"),
  tanh: operation("tanh", 1, "approximate"),
  cbrt: operation("cbrt", 1, "approximate"),
} satisfies Record<string, Operation>;
