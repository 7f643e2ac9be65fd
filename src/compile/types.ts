// The types of scalars. A local has the widest type that is ever assigned to it, also further down, so a type is not
// final until the whole source has been read: it is a level that rises, and lifts those that were made from it.
import { F32, F64, U32 } from "../../assembly/layout.js";
import type { Kind } from "../schema/kinds.js";

export const INT = 0;
/** An int that does not wrap. It is held in an f64. */
export const LONG = 1;
export const NUMBER = 2;
export const SINGLE = 3;
export const DOUBLE = 4;

// How a value of rank SINGLE rounds. A value of another rank passes this on to the SINGLE that it meets.
/** Made of whole numbers alone, as `floor(x) + n` is. It is not rounded to f32. */
export const EXACT = 0;
/** Made with a whole number to a power that may be negative. It is rounded only where it turns out to have a fraction. */
export const EXACT_IF_WHOLE = 1;
/** Made with a fraction or with `f32()`. */
export const ROUNDED = 2;

export class Level {
  value: number;
  readonly #above: Level[] = [];

  /** At least `floor`, and never below any of `below`. */
  constructor(floor: number, below: readonly Level[] = []) {
    this.value = floor;
    for (const level of below) level.lifts(this);
  }

  lifts(other: Level): void {
    this.#above.push(other);
    const due = [other];
    for (let level = due.pop(); level; level = due.pop()) {
      if (level.value >= this.value) continue;
      level.value = this.value;
      for (const next of level.#above) due.push(next);
    }
  }
}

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

export function numberType(rank: number, mayHaveFraction: boolean): Type {
  return {
    family: "number",
    rank: new Level(rank),
    fraction: new Level(Number(mayHaveFraction)),
    rounding: new Level(mayHaveFraction ? ROUNDED : EXACT),
    wide: new Level(0),
  };
}

export function plainType(family: "bool" | "handle"): Type {
  return { ...numberType(family === "bool" ? INT : DOUBLE, false), family };
}

const LEVELS = ["rank", "fraction", "rounding", "wide"] as const;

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
  if (family === "bool" || family === "handle") return plainType(family);
  const code = cell?.element.code;
  if (code === F32 || code === F64) return numberType(code === F32 ? SINGLE : DOUBLE, true);
  return numberType(code === U32 ? NUMBER : INT, false);
}
