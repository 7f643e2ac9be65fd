// The lane type in which an operation is carried out.
//
// Whole numbers that come from f32, as in `floor(x) * 128 + floor(y)`, are exact, so their type's lane type is f64x2. Two
// things let most of them take four lanes all the same. An operation that cannot round stays in f32x4 if its operands
// are there. And a short expression that is wanted in four lanes is tried in f32x4, and done again in f64x2 only if
// some step reaches 2^24.

import type { Value } from "../ir/program.js";
import {
  BINARY,
  COPY,
  FUNCTIONS,
  GROWING,
  LONG_PRODUCT,
  NEVER_ROUNDING,
  type Operation,
  TO_SINGLE,
  UNARY,
  WRAPPING,
} from "../operations.js";
import { EXACT, EXACT_IF_WHOLE, INT, isWideInt, LONG, ROUNDED, SINGLE, type Type } from "../types.js";
import { areWhole, wideRemainder } from "./exact.js";
import type { Lanes, LaneType, Simd } from "./lanes.js";

type Computed = Extract<Value, { step: "compute" }>;

/** Where the values of earlier steps are. */
export interface Operands {
  /** In whatever lane type it was worked out. */
  held(value: Value): Lanes;
  converted(value: Value, laneType: LaneType): Lanes;
}

/** The most operations that are tried in f32x4 at once. Each is in the code three times. */
const MOST_TRIED = 12;

/** In f64 these can give -0 or NaN, for which an int has 0. */
const LEAVING_INTS: ReadonlySet<Operation> = new Set([BINARY["*"], LONG_PRODUCT, BINARY["%"], UNARY["-"]]);

export function laneTypeOf(type: Type): LaneType {
  const { rank, rounding } = type;
  if (rank.value === INT && !isWideInt(type)) return "i32x4";
  return rank.value === SINGLE && rounding.value === ROUNDED ? "f32x4" : "f64x2";
}

function isSingle({ rank, rounding }: Type, level: number): boolean {
  return rank.value === SINGLE && rounding.value === level;
}

function fitsF32({ laneType, constant }: Lanes): boolean {
  return laneType === "f32x4" || (constant !== undefined && Object.is(Math.fround(constant), constant));
}

/** Whether keeping it exact may take many instructions. */
function isLengthy({ operation, within }: Computed): boolean {
  if (operation === COPY || operation === TO_SINGLE) return false;
  if (operation === BINARY["%"] || within.rank.value === LONG || isWideInt(within)) return true;
  return within.rounding.value < ROUNDED && (within.rank.value === SINGLE || operation.emitWhole !== undefined);
}

const operationNumbers = new Map<Operation, number>();

function numberOf(operation: Operation): number {
  if (!operationNumbers.has(operation)) operationNumbers.set(operation, operationNumbers.size);
  return operationNumbers.get(operation) as number;
}

/** The mask of the lanes in which all these whole numbers fit in 32 bits. */
function fitInts(simd: Simd, values: readonly Lanes[]): Lanes {
  return values
    .map((x) => simd.compare("lt", simd.apply("abs", simd.add(x, 0.5)), 2 ** 31))
    .reduce((a, b) => simd.bits("and", a, b));
}

/** `argsIn` gives the operands in a lane type. */
function carryOut(simd: Simd, step: Computed, laneType: LaneType, argsIn: (laneType: LaneType) => Lanes[]): Lanes {
  const { operation, within } = step;
  const lanes = argsIn(laneType);
  const usual = (within.rounding.value < ROUNDED && operation.emitWhole) || operation.emit;
  const emit = isWideInt(within) && operation === BINARY["%"] ? wideRemainder : usual;
  let result = simd.hoisted(lanes, () => emit(simd, ...lanes));
  if ((within.rank.value === LONG || isWideInt(within)) && LEAVING_INTS.has(operation)) {
    result = simd.bits("and", simd.add(result, 0), simd.apply("eq", result, result));
  }
  if (isWideInt(within) && WRAPPING.has(operation)) {
    const wrapped = emit(simd, ...argsIn("i32x4"));
    const chosen = simd.select(fitInts(simd, lanes), simd.convert(wrapped, "f64x2"), result);
    // `abs` depends on the sign, which the low bits of a large operand do not have.
    return operation === FUNCTIONS.abs ? chosen : { ...chosen, wrapped };
  }
  if (isSingle(within, EXACT_IF_WHOLE) && GROWING.has(operation)) {
    return simd.select(areWhole(simd, lanes), result, simd.convert(emit(simd, ...argsIn("f32x4")), "f64x2"));
  }
  return result;
}

export class Arithmetic {
  readonly #simd: Simd;
  readonly #operands: Operands;

  constructor(simd: Simd, operands: Operands) {
    this.#simd = simd;
    this.#operands = operands;
  }

  compute(step: Computed): Lanes {
    const [simd, operands] = [this.#simd, this.#operands];
    const { operation, args, within } = step;
    const staysNarrow =
      isSingle(within, EXACT) &&
      NEVER_ROUNDING.has(operation) &&
      args.slice(operation.unconverted).every((arg) => fitsF32(operands.held(arg)));
    const laneType = staysNarrow ? "f32x4" : laneTypeOf(within);
    const wanted = (i: number, usual: LaneType): LaneType =>
      i < operation.unconverted ? laneTypeOf(args[i].type) : usual;
    if (!simd.code.isCompact || !isLengthy(step)) {
      return carryOut(simd, step, laneType, (to) => args.map((arg, i) => operands.converted(arg, wanted(i, to))));
    }
    const name = `${numberOf(operation)} ${within.rank.value} ${within.rounding.value} ${laneType}`;
    return simd.outlined(
      name,
      args.map((arg) => operands.held(arg)),
      (inner, ...held) => carryOut(inner, step, laneType, (to) => held.map((x, i) => inner.convert(x, wanted(i, to)))),
    );
  }

  convert(value: Value, laneType: LaneType): Lanes {
    const held = this.#operands.held(value);
    if (this.#simd.code.isCompact && held.constant === undefined && !(held.words && laneType === "i32x4")) {
      return this.#simd.outlined(`to ${laneType}`, [held], (simd, lanes) => simd.convert(lanes, laneType));
    }
    return this.#narrow(value, (lanes) => this.#simd.convert(lanes, laneType));
  }

  /** A whole number as an int that does not wrap. */
  index(value: Value): Lanes {
    return this.#narrow(value, (lanes) => this.#simd.saturate(lanes));
  }

  /** What `finish` makes of the value's exact lanes, which are f32x4 where that can be arranged. */
  #narrow(value: Value, finish: (lanes: Lanes) => Lanes): Lanes {
    const simd = this.#simd;
    const steps = this.#stepsToTry(value);
    if (steps.size === 0) return finish(this.#operands.held(value));
    // The engine drops the f64x2 that `compute` gave, unless something else uses it.
    const tried = this.#again(value, steps, "f32x4");
    const mayBeRounded = [...tried]
      .filter(([step]) =>
        steps.has(step) ? GROWING.has((step as Computed).operation) : !fitsF32(this.#operands.held(step)),
      )
      .map(([, lanes]) => simd.compare("ge", simd.apply("abs", lanes), 2 ** 24))
      .reduce((a, b) => simd.bits("or", a, b));
    return simd.unless(mayBeRounded, finish(tried.get(value) as Lanes), () =>
      finish(this.#again(value, steps, "f64x2").get(value) as Lanes),
    );
  }

  /** The last exact operations that lead to the value, of those that are in f64x2 and differ from row to row. */
  #stepsToTry(value: Value): Set<Value> {
    const steps = new Set<Value>();
    const due = [value];
    for (const step of due) {
      if (step.step !== "compute" || !isSingle(step.within, EXACT) || steps.size === MOST_TRIED) continue;
      const { operation } = step;
      const { laneType, registers } = this.#operands.held(step);
      if (laneType !== "f64x2" || registers[0].isInvariant || operation.unconverted > 0) continue;
      if (!GROWING.has(operation) && !NEVER_ROUNDING.has(operation)) continue;
      steps.add(step);
      due.push(...step.args);
    }
    return steps;
  }

  /** Carries out those steps in that lane type. Returns the lanes of each, and of their operands. */
  #again(last: Value, steps: ReadonlySet<Value>, laneType: LaneType): Map<Value, Lanes> {
    const known = new Map<Value, Lanes>();
    const lanesOf = (value: Value): Lanes => {
      const lanes =
        known.get(value) ??
        (value.step === "compute" && steps.has(value)
          ? value.operation.emit(this.#simd, ...value.args.map(lanesOf))
          : this.#simd.convert(this.#operands.held(value), laneType));
      known.set(value, lanes);
      return lanes;
    };
    lanesOf(last);
    return known;
  }
}
