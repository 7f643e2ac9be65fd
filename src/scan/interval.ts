// Turns a comparison into the closed interval of the field's own values that pass it, so WebAssembly needs one loop.
import { F32 } from "../../assembly/layout.js";
import { mismatch } from "../errors.js";
import { comparable } from "../schema/elements.js";
import { checkOperand } from "../schema/kinds.js";
import type { ColumnField } from "../schema/shape.js";

export type Comparison = "<" | "<=" | "==" | "!=" | ">=" | ">";

export const COMPARISONS: readonly unknown[] = ["<", "<=", "==", "!=", ">=", ">"];

export interface Interval {
  readonly low: number;
  readonly high: number;
  /** Whether it is the values outside that pass. */
  readonly outside: boolean;
}

let bits: DataView | undefined;

/** The least float of the type above `value`; NaN if there is none. */
function nextUp(value: number, type: number): number {
  if (!(value < Infinity)) return Number.NaN;
  bits ??= new DataView(new ArrayBuffer(8));
  // Floats of one sign order as their bits do. Adding zero turns -0 into 0.
  const step = value < 0 ? -1 : 1;
  if (type === F32) {
    bits.setFloat32(0, value + 0);
    bits.setInt32(0, bits.getInt32(0) + step);
    return bits.getFloat32(0);
  }
  bits.setFloat64(0, value + 0);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(step));
  return bits.getFloat64(0);
}

export function intervalOf({ kind, cell, subject }: ColumnField, comparison: Comparison, value: unknown): Interval {
  if (!COMPARISONS.includes(comparison))
    throw mismatch("The comparison", `one of ${COMPARISONS.join(" ")}`, comparison);
  const { range, code } = cell.element;
  const bound = comparable(cell.element, Number(checkOperand(kind, value, subject)));
  const above = (x: number): number => (range ? Math.floor(x) + 1 : nextUp(x, code));
  let low = comparison === ">" ? above(bound) : comparison[0] === "<" ? -Infinity : bound;
  let high = comparison === "<" ? -above(-bound) : comparison[0] === ">" ? Infinity : bound;
  const outside = comparison === "!=";
  if (!range) return { low, high, outside };

  const isBool = kind.family === "bool";
  low = Math.max(Math.ceil(low), range[0]);
  high = Math.min(Math.floor(high), isBool ? 1 : range[1]);
  // Nothing is inside an empty interval, which is to say that everything is outside the full one.
  if (!(low <= high)) return { low: range[0], high: range[1], outside: !outside };
  // Any byte but zero reads as true.
  return { low, high: isBool && high === 1 ? range[1] : high, outside };
}
