// The rules for numbers in a kernel's text: the type of each value, and what that means for the machine.
//
//   type                    comes from                          held in   what + - * do
//   INT                     integer fields, whole literals      i32       wrap
//   INT, wide               a counter that may pass 2^31 - 1    f64       wrap only if all operands fit in 32 bits
//   LONG                    `x ** 2`, `dot`, `cross` of ints    f64       do not wrap, and give 0 for -0 and NaN
//   NUMBER                  u32, other literals, int / int      f64       round to f64
//   SINGLE, EXACT           `floor` and the like of an f32      f64       round to f64, so whole numbers stay exact
//   SINGLE, EXACT_IF_WHOLE  a whole number to a whole power     f64       round to f32 only if an operand has a fraction
//   SINGLE, ROUNDED         f32 fields, `f32()`, `sin` …        f32       round to f32
//   DOUBLE                  f64 fields, `f64()`                 f64       round to f64
//
// Where two types meet, the one further down wins, except that a SINGLE becomes ROUNDED if the other may have a fraction.
// A local has the widest type that is ever assigned to it, also later in the source. So a type is made of levels that
// can still rise, and is not final until the whole source has been read.
import { F32, F64, U32 } from "../../../assembly/layout.js";
import type { Kind } from "../../schema/kinds.js";
import type { Computation, Formula, FormulaPart, MachineType, OperationName } from "../ir/operations.js";
import { type CountedLoop, leavesLoop } from "../ir/program.js";
import { Level } from "./levels.js";

export const INT = 0;
/** An int that does not wrap. It is held in an f64. */
export const LONG = 1;
export const NUMBER = 2;
export const SINGLE = 3;
export const DOUBLE = 4;

// How a value of rank SINGLE rounds. A value of another rank passes this on to the SINGLE that it meets.
/** Made of whole numbers alone, as `floor(x) + n` is. It is not rounded to f32. */
const EXACT = 0;
/** Made with a whole number to a power that may be negative. It is rounded only where it turns out to have a fraction. */
const EXACT_IF_WHOLE = 1;
/** Made with a fraction or with `f32()`. */
const ROUNDED = 2;

export interface Type {
  readonly family: "number" | "bool" | "handle";
  /** From INT to DOUBLE. A bool computes as an int, and a handle as an f64. */
  readonly rank: Level;
  /** Above 0 if a value may have a fraction. */
  readonly fraction: Level;
  /** From EXACT to ROUNDED. */
  readonly rounding: Level;
  /** Above 0 if it is made from a loop's counter that may pass 2^31 - 1. See `isWideInt`. */
  readonly wide: Level;
}

/**
 * An int that is held in an f64, since it may be too large for 32 bits. An operation on it wraps, as on any int, only
 * where all of its operands fit in 32 bits.
 */
export function isWideInt({ rank, wide }: Type): boolean {
  return rank.value === INT && wide.value > 0;
}

export function numberType(rank: number, hasFraction: boolean): Type {
  return {
    family: "number",
    rank: new Level(rank),
    fraction: new Level(Number(hasFraction)),
    rounding: new Level(hasFraction ? ROUNDED : EXACT),
    wide: new Level(0),
  };
}

export function plainType(family: "bool" | "handle"): Type {
  return { ...numberType(family === "bool" ? INT : DOUBLE, false), family };
}

const LEVELS = ["rank", "fraction", "rounding", "wide"] as const;

/** For a type that nothing widens, and that many programs share. */
export function fixed(type: Type): Type {
  for (const name of LEVELS) type[name].fix();
  return type;
}

/** Makes a local's type at least as wide as that of a value that is assigned to it. */
export function widen(local: Type, value: Type): void {
  for (const name of LEVELS) value[name].lifts(local[name]);
}

/** The widest of types of one family, and at least `least`. */
export function widest(types: readonly Type[], least: number = INT): Type {
  const levels = (name: (typeof LEVELS)[number]): Level[] => types.map((type) => type[name]);
  return {
    family: types[0].family,
    rank: new Level(least, levels("rank")),
    fraction: new Level(0, levels("fraction")),
    rounding: new Level(EXACT, levels("rounding")),
    wide: new Level(0, levels("wide")),
  };
}

export function typeOfConstants(values: readonly number[], mayBeInt: boolean): Type {
  const fits = values.every((value) => Object.is(value | 0, value));
  // NaN and the infinities have no fraction either.
  return numberType(
    fits && mayBeInt ? INT : NUMBER,
    values.some((value) => Math.abs(value % 1) > 0),
  );
}

/** The type in which a field or a parameter is read. */
export function typeOfKind({ family, cell }: Kind): Type {
  if (family === "bool") return plainType(family);
  if (cell?.holdsHandles) return plainType("handle");
  const code = cell?.element.code;
  if (code === F32 || code === F64) return numberType(code === F32 ? SINGLE : DOUBLE, true);
  return numberType(code === U32 ? NUMBER : INT, false);
}

/** Whether what was worked out from constants of that type may be an int. `keepsType` is as in a `Term`. */
export function foldsToInt({ rank }: Type, keepsType: boolean): boolean {
  return !keepsType || rank.value < NUMBER;
}

/** A type only ever widens, so once this or `mayHaveFraction` is true it stays so. */
export function isRounded({ rounding }: Type): boolean {
  return rounding.value === ROUNDED;
}

export function mayHaveFraction({ fraction }: Type): boolean {
  return fraction.value > 0;
}

const MAX_INT = 2 ** 31 - 1;
/** The rounds are counted in an int. */
const MAX_ROUNDS = MAX_INT;

/** The counter has the type of its start. If that is an int and may pass 2^31 - 1, this widens it: see `isWideInt`. */
export function widenCounter({
  counter: { type },
  from,
  to,
  isInclusive,
  stride,
  body,
}: CountedLoop<{ type: Type; computation: unknown }>): void {
  const start = from.step === "constant" ? from.value : undefined;
  const end = to.step === "constant" ? to.value + Number(isInclusive) : Number.POSITIVE_INFINITY;
  if (!(end > MAX_INT + 1)) return;
  if (start !== undefined) {
    const rounds = Math.min(Math.ceil((end - start) / stride), MAX_ROUNDS);
    if (start + (rounds - 1) * stride <= MAX_INT) return;
    // A counter that is sure to leave the ints is no int at all, so sums of it do not wrap either.
    if (to.step === "constant" && !leavesLoop(body)) widen(type, numberType(NUMBER, false));
  }
  // The counter is wide unless the bound is a plain int. A later assignment may still widen the bound, hence the links.
  to.type.rank.lifts(type.wide);
  to.type.wide.lifts(type.wide);
}

/** From the operands' types to the type in which they are combined, and that of the result. */
export type Typing = (types: readonly Type[]) => [within: Type, result: Type];

const both = (type: Type): [Type, Type] => [type, type];

/** `least` is how it rounds if both operands are whole. */
function power(least: number): Typing {
  return (types) => {
    const rounding = new Level(
      least,
      types.map((type) => type.rounding),
    );
    // The approximation may give a fraction wherever it is used.
    return both({ ...numberType(SINGLE, false), fraction: rounding, rounding });
  };
}

/** Each operator and function in operations.ts names one of these. */
export const TYPINGS = {
  widest: (types) => both(widest(types)),
  long: (types) => both(widest(types, LONG)),
  real: (types) => both(widest([...types, numberType(NUMBER, true)])),
  whole: (types) => [widest(types), { ...widest(types), fraction: new Level(0), rounding: new Level(EXACT) }],
  test: (types) => [widest(types), plainType("bool")],
  choice: (types) => both(widest(types.slice(1))),
  bits: () => both(numberType(INT, false)),
  unsignedBits: () => [numberType(INT, false), numberType(NUMBER, false)],
  approximate: () => both(numberType(SINGLE, true)),
  power: power(EXACT_IF_WHOLE),
  naturalPower: power(EXACT),
  single: (types) => both({ ...widest(types), rank: new Level(SINGLE) }),
  f32: (types) => both({ ...widest(types), rank: new Level(SINGLE), rounding: new Level(ROUNDED) }),
  f64: (types) => both({ ...widest(types), rank: new Level(DOUBLE) }),
} satisfies Record<string, Typing>;

// The rest puts final types in machine terms: the last two columns of the table at the top.

export function machineTypeOf(type: Type): MachineType {
  if (type.family === "bool") return "bool";
  if (type.rank.value === INT && !isWideInt(type)) return "i32";
  return type.rank.value === SINGLE && isRounded(type) ? "f32" : "f64";
}

/** Whether `+` and `-` are each one operation in that type. */
export function addsPlainly(type: Type): boolean {
  return type.rounding.value !== EXACT_IF_WHOLE && !isWideInt(type);
}

/** These take whole numbers to whole numbers, which may have more digits. */
const GROWING: readonly OperationName[] = ["add", "subtract", "multiply"];
/** The result may not fit in an int although the operands do. */
const WRAPPING: readonly OperationName[] = [...GROWING, "negate", "abs"];
/** In f64 these can give -0 or NaN, for which an int has 0. */
const LEAVING_INTS: readonly OperationName[] = ["multiply", "remainder", "wholeRemainder", "negate"];

/** Some operations have another form for whole numbers. */
function variantOf(name: OperationName, within: Type): OperationName {
  if (name === "remainder" && isWideInt(within)) return "wholeRemainder";
  if (name === "pow" && !isRounded(within)) return "exactPower";
  return (name === "correctSum" || name === "correctDifference") && isRounded(within) ? "copy" : name;
}

/** An operation in f64, and what must follow it in that type. Undefined if nothing must. */
function formulaOf(name: OperationName, within: Type, arity: number): Formula | undefined {
  const { rank, rounding } = within;
  const clears = (rank.value === LONG || isWideInt(within)) && LEAVING_INTS.includes(name);
  const wraps = isWideInt(within) && WRAPPING.includes(name);
  const rounds = rank.value === SINGLE && rounding.value === EXACT_IF_WHOLE && GROWING.includes(name);
  if (!clears && !wraps && !rounds) return undefined;

  const parts: FormulaPart[] = [];
  const operands = Array.from({ length: arity }, (_, i) => i);
  const part = (operation: OperationName, type: MachineType, args = operands): number =>
    arity + parts.push({ operation, within: type, args }) - 1;
  const plain = part(name, "f64");
  const exact = clears ? part("orZero", "f64", [plain]) : plain;
  const wrapped = wraps ? part(name, "i32") : undefined;
  if (wrapped !== undefined) part("select", "f64", [part("fitI32", "f64"), wrapped, exact]);
  if (rounds) part("select", "f64", [part("areWhole", "f64"), exact, part(name, "f32")]);
  // `abs` depends on the sign, which the low bits of a large operand do not have.
  return { name: parts.map(({ operation }) => operation).join(), parts, lowBits: name === "abs" ? undefined : wrapped };
}

/** What the machine does for that operation on so many operands, which are combined in that type. */
export function computationOf(name: OperationName, type: Type, arity: number): Computation {
  const [operation, within, rank] = [variantOf(name, type), machineTypeOf(type), type.rank.value];
  if (within !== "f64") return { operation, within };
  return {
    operation: formulaOf(operation, type, arity) ?? operation,
    within,
    widenedFrom: rank <= LONG ? "i32" : rank === SINGLE ? "f32" : undefined,
    isWhole: rank === SINGLE && type.rounding.value === EXACT,
  };
}
