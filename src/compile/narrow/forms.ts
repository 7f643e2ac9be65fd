// The rules by which an operation on doubles is done in i32 or f32 instead, which take four lanes to a double's two.
//
// A use may want a number as it is, or only its `| 0`, or only its `Math.fround`. So each number gets several
// *forms*, each worked out in its own way. The emitter passes over those that nothing uses.
import { type Computation, type MachineType, type OperationName, unconvertedOperands } from "../ir/operations.js";
import type { Value } from "../ir/program.js";
import { equalsI32, fitsF32, fitsI32, isSafeInteger, MAX_I32, type Range } from "./ranges.js";

export interface Forms {
  readonly range: Range;
  /** The number itself, in the narrowest type that is at hand. */
  readonly exact: Value;
  /** Its `| 0`, as an i32. Only a safe integer has this form. */
  readonly wrapped?: Value | undefined;
  /** Its `Math.fround`, as an f32. */
  readonly rounded?: Value | undefined;
  /** A whole number that names the same row or element, or none if this names none. */
  readonly index?: Value | undefined;
}

type Hints = Pick<Computation, "isWhole" | "widenedFrom">;

/** Adds a step that gives a value of that type. */
export type Compute = (
  operation: OperationName,
  within: MachineType,
  args: Value[],
  type?: MachineType,
  hints?: Hints,
) => Value;

const setOf = (...names: OperationName[]): ReadonlySet<OperationName> => new Set(names);

const ROUNDINGS = setOf("floor", "ceil", "trunc", "round");
const COMPARISONS = setOf("equal", "notEqual", "less", "lessOrEqual", "greater", "greaterOrEqual", "truth");
/** The low 32 bits of the result depend only on those of the operands, as long as it is a safe integer. */
const MODULAR = setOf("add", "subtract", "multiply", "negate", "select");
const GROWING = setOf("add", "subtract", "multiply");
/** In i32 these give the result's `| 0`, if the operands are i32. */
const ON_INTS = setOf("abs", "sign", "min", "max", "remainder");
/** An f32 holds the result if it holds the operands. */
const NEVER_ROUNDING = setOf("select", "negate", "abs", "sign", "min", "max", "remainder", ...ROUNDINGS);
/**
 * For f32 operands, rounding the result to f64 and then to f32 gives the same as rounding it to f32 at once. That is so
 * because 53 digits are at least twice 24 and two more (Figueroa, "When is double rounding innocuous?", 1995).
 */
const ROUNDING_ONCE = setOf("add", "subtract", "multiply", "divide", "sqrt");
/** It is all the same whether the operands are rounded or the result, since rounding keeps signs and order. */
const KEEPING_ORDER = setOf("select", "negate", "abs", "min", "max");

export function constant(type: MachineType, value: number, at: number): Value {
  return { step: "constant", type, at, value };
}

/** Picks the narrowest form that is the number itself. */
export function formsOf(range: Range, wide: Value, wrapped?: Value, rounded?: Value): Forms {
  const exact = (fitsI32(range) && wrapped) || (fitsF32(range) && rounded) || wide;
  return { range, exact, wrapped, rounded };
}

/** The best form for a use that converts the number to that type. */
export function formFor({ exact, wrapped, rounded }: Forms, type: MachineType): Value {
  return (type === "i32" ? wrapped : type === "f32" ? rounded : undefined) ?? exact;
}

export const isInt = ({ wrapped, range }: Forms): boolean => wrapped !== undefined && equalsI32(range);
const isSingle = ({ exact, range }: Forms): boolean => exact.type !== "f64" && fitsF32(range);

/** The nearest f32 on one side of a number. `side` is 1 for above and -1 for below. */
function f32Beside(value: number, side: number): number {
  const nearest = Float32Array.of(value);
  // The bits of an f32 count up with its size.
  if ((nearest[0] - value) * side < 0) new Int32Array(nearest.buffer)[0] += Math.sign(value) * side;
  return nearest[0];
}

/** No f32 lies between a constant and the f32 beside it. So `x < 0.1` is `x < ` the one above, and so on. */
function comparedWithF32(operation: OperationName, [a, b]: readonly Forms[]): Value[] | undefined {
  const side = { less: 1, greaterOrEqual: 1, greater: -1, lessOrEqual: -1 }[operation as string];
  const beside = ({ exact }: Forms, side: number): Value | undefined =>
    exact.step === "constant" ? constant("f32", f32Beside(exact.value, side), exact.at) : undefined;
  if (!side) return undefined;
  const [left, right] = isSingle(a) ? [a.exact, beside(b, side)] : isSingle(b) ? [beside(a, -side), b.exact] : [];
  return left && right && [left, right];
}

function comparison(compute: Compute, operation: OperationName, operands: readonly Forms[]): Value {
  const within = operands.every(isInt) ? "i32" : operands.every(isSingle) ? "f32" : "f64";
  const adjusted = within === "f64" && comparedWithF32(operation, operands);
  const args = adjusted || operands.map((operand) => formFor(operand, within));
  return compute(operation, adjusted ? "f32" : within, args, "bool");
}

/** An int needs no rounding, and a bound only on a side where it may pass it. */
function clamped(compute: Compute, [x, least, greatest]: readonly Forms[]): Value {
  let value = x.wrapped as Value;
  if (x.range.low < least.range.low) value = compute("max", "i32", [value, least.exact]);
  if (Math.min(x.range.high, MAX_I32) > greatest.range.high) value = compute("min", "i32", [value, greatest.exact]);
  return value;
}

/** A whole number needs no test to be an index, since the emitter takes any that is out of range for none. */
function asIndex(compute: Compute, x: Forms, range: Range): Forms {
  const exact = isInt(x)
    ? compute("max", "i32", [x.wrapped as Value, constant("i32", -1, x.exact.at)])
    : compute("toIndex", "f64", [x.exact], "i32");
  const index = x.range.mayHaveFraction ? undefined : formFor(x, isInt(x) ? "i32" : "f64");
  return { range, exact, wrapped: exact, index };
}

/**
 * `Math.floor(x / 16)` of an f32, as for a tile. The quotient could be too small for an f32, but that of `Math.floor(x)`
 * cannot, and it has the same floor.
 */
function flooredQuotient(compute: Compute, { exact }: Forms): Value | undefined {
  if (exact.step !== "compute" || exact.operation !== "divide" || exact.within !== "f64") return undefined;
  const [x, by] = exact.args;
  const isPowerOfTwo = by.step === "constant" && by.value === 2 ** (31 - Math.clz32(by.value)) && by.value >= 1;
  if (x.type !== "f32" || !isPowerOfTwo) return undefined;
  return compute("floor", "f32", [compute("divide", "f32", [compute("floor", "f32", [x]), by])]);
}

/** For whole numbers that come from f32, the emitter tries f32 first, and tests that nothing was rounded. */
function hintsFor(operation: OperationName, operands: readonly Forms[]): Hints {
  const isFromF32 = ({ exact }: Forms): boolean =>
    exact.type === "f32" || (exact.step === "compute" && exact.widenedFrom === "f32");
  const isWorthTrying =
    GROWING.has(operation) &&
    operands.some(isFromF32) &&
    operands.every((x) => !x.range.mayHaveFraction && (isFromF32(x) || x.exact.type === "i32"));
  return isWorthTrying ? { isWhole: true, widenedFrom: "f32" } : {};
}

/** The forms of an operation in f64, whose result has that range. */
export function narrowed(compute: Compute, operation: OperationName, all: readonly Forms[], range: Range): Forms {
  const [first] = all;
  if (operation === "copy" || (ROUNDINGS.has(operation) && !first.range.mayHaveFraction)) {
    return formsOf(range, first.exact, first.wrapped, first.rounded);
  }
  if (COMPARISONS.has(operation)) return { range, exact: comparison(compute, operation, all) };
  if (operation === "toIndex") return asIndex(compute, first, range);
  const floored = operation === "floor" && flooredQuotient(compute, first);
  if (floored) return { range: { ...range, isFromF32: true }, exact: floored, rounded: floored };

  const operands = all.slice(unconvertedOperands(operation));
  const within = (type: MachineType): Value =>
    compute(
      operation,
      type,
      all.map((operand) => formFor(operand, type)),
      type,
      type === "f64" ? hintsFor(operation, operands) : {},
    );
  const wide = within("f64");
  if (operation === "nearestWithin") {
    return formsOf(range, wide, isInt(first) ? clamped(compute, all) : compute("copy", "i32", [wide]));
  }
  const wraps =
    isSafeInteger(range) &&
    (MODULAR.has(operation)
      ? operands.every(({ wrapped }) => wrapped)
      : ON_INTS.has(operation) && operands.every(isInt));
  const wrapped = wraps ? within("i32") : undefined;
  const areSingle = operands.every(isSingle);
  if (areSingle && NEVER_ROUNDING.has(operation)) {
    const single = within("f32");
    return formsOf(range, single, wrapped, single);
  }
  // Rounding two doubles would cost more than it saves.
  const doubles = operands.filter(({ exact, rounded }) => exact.type === "f64" && !rounded).length;
  const rounds = ROUNDING_ONCE.has(operation) ? areSingle : KEEPING_ORDER.has(operation) && doubles < 2;
  return formsOf(range, wide, wrapped, rounds ? within("f32") : undefined);
}
