// The operations of the intermediate form, by name. They belong to no source language: each is carried out in one machine
// type, in which an i32 wraps and a float rounds to nearest. Otherwise each gives what its namesake in JavaScript does.

/** A handle is an f64. One type is converted to another as JavaScript would: to f32 by `Math.fround`, and to i32 by `| 0`. */
export type MachineType = "i32" | "f32" | "f64" | "bool";

export type OperationName =
  | ("copy" | "add" | "subtract" | "multiply" | "remainder" | "negate" | "abs" | "sign" | "min" | "max")
  | ("floor" | "ceil" | "trunc" | "round")
  // On floats. `hypot` takes any number of operands, and `orZero` is `x || 0`.
  | ("divide" | "sqrt" | "hypot" | "orZero")
  // On i32, and the first four on bools too. `shiftRightUnsigned` gives an f64.
  | ("and" | "or" | "xor" | "not" | "shiftLeft" | "shiftRight" | "shiftRightUnsigned")
  // On i32: `Math.clz32`.
  | "leadingZeros"
  // In f64: a value, and the least and greatest integers of a column, as constants. It gives the nearest integer between
  // those, the even one in a tie, and 0 for NaN and -0.
  | "nearestWithin"
  // In f64, and gives an i32: the operand if it is a whole number from 0 to 2^31 - 1, and otherwise -1.
  | "toIndex"
  // These give bools.
  | ("equal" | "notEqual" | "less" | "lessOrEqual" | "greater" | "greaterOrEqual" | "truth")
  // Whether all operands are whole, and whether all, being whole, fit in an i32.
  | ("areWhole" | "fitI32")
  // A bool, and the values for true and for false.
  | "select"
  // Approximations in f32, which are the same on every engine.
  | ("sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "atan2" | "exp" | "log" | "log2" | "tanh" | "cbrt" | "pow")
  // A handle and two whole numbers give an f32.
  | "random"
  // `remainder` for whole numbers in f64. It is quicker, and may give 0 of either sign.
  | "wholeRemainder"
  // In f64. Exact for whole operands with a whole result up to 2^53, and otherwise `pow`.
  | "exactPower"
  // In f64. These take a sum of products, or a difference of two, and then the two factors of each.
  // They put right what whole products lost beyond 2^53.
  | ("correctSum" | "correctDifference");

/** How many of the first operands keep their own types. The others are converted to the operation's. */
export function unconvertedOperands(name: OperationName): number {
  return name === "select" ? 1 : name === "random" ? 3 : 0;
}

/** One operation of a formula. `args` count through the formula's operands, and then through the results of its parts. */
export interface FormulaPart {
  readonly operation: OperationName;
  readonly within: MachineType;
  readonly args: readonly number[];
}

/** A few operations that make one step, so that compact code can have them once. The last part gives the result. */
export interface Formula {
  /** Formulas with the same name have the same parts. */
  readonly name: string;
  readonly parts: readonly FormulaPart[];
  /** The result that equals the last one's `| 0`, counted as `args` are. It spares that conversion. */
  readonly lowBits?: number | undefined;
}

/** What a `compute` step does with its operands. Its result is then converted to the step's type, which holds it exactly. */
export interface Computation {
  readonly operation: OperationName | Formula;
  /** The type in which it is carried out. */
  readonly within: MachineType;
  // The rest are facts that change no result. They let the emitter choose quicker or shorter code.
  /** For an operation in f64 whose operands mostly come from a narrower type: that type. */
  readonly widenedFrom?: "i32" | "f32" | undefined;
  /** Whether no operand has a fraction. */
  readonly isWhole?: boolean | undefined;
}
