// The lane type in which an operation is carried out.
//
// Whole numbers that come from f32, as in `floor(x) * 128 + floor(y)`, may need an f64 to be exact. Two things let most
// of them take four lanes all the same. An operation that cannot round stays in f32x4 if its operands are there. And a
// short expression that is wanted in four lanes is tried in f32x4, and done again in f64x2 only if some step reaches 2^24.
import { type Formula, type OperationName, unconvertedOperands } from "../ir/operations.js";
import type { Value } from "../ir/program.js";
import { LANE_TYPES, type Lanes, type LaneType, type Simd } from "./lanes.js";
import { SIMD } from "./operations.js";

type Computed = Extract<Value, { step: "compute" }>;

/** Where the values of earlier steps are. */
export interface Operands {
  /** In whatever lane type it was worked out. */
  held(value: Value): Lanes;
  converted(value: Value, laneType: LaneType): Lanes;
}

/** The most operations that are tried in f32x4 at once. Each is in the code three times. */
const MOST_TRIED = 12;

type Operations = ReadonlySet<OperationName | Formula>;

/** An f32 holds the result of these exactly if it holds their operands. */
const NEVER_ROUNDING: Operations = new Set([
  ...(["copy", "select", "truth", "negate", "remainder", "abs", "sign", "min", "max"] as const),
  ...(["floor", "ceil", "trunc", "round"] as const),
  ...(["equal", "notEqual", "less", "lessOrEqual", "greater", "greaterOrEqual"] as const),
]);

/** These take whole numbers to whole numbers, which may have more digits. */
const GROWING: Operations = new Set(["add", "subtract", "multiply"] as const);

/** These take many instructions in any type. */
const LENGTHY: Operations = new Set([
  "remainder",
  "wholeRemainder",
  "exactPower",
  "correctSum",
  "correctDifference",
] as const);

function isWholeFromF32({ isWhole, widenedFrom }: Computed): boolean {
  return isWhole === true && widenedFrom === "f32";
}

function fitsF32({ laneType, constant }: Lanes): boolean {
  return laneType === "f32x4" || (constant !== undefined && Object.is(Math.fround(constant), constant));
}

/** Whether it may take many instructions, with the conversions of its operands. */
function isLengthy({ operation, widenedFrom }: Computed): boolean {
  return typeof operation !== "string" || LENGTHY.has(operation) || (widenedFrom !== undefined && operation !== "copy");
}

function carryOut(simd: Simd, operation: OperationName, args: readonly Lanes[]): Lanes {
  return simd.hoisted(args, () => SIMD[operation](simd, ...args));
}

type OperandIn = (index: number, laneType: LaneType) => Lanes;

function carryOutFormula(simd: Simd, { parts, lowBits }: Formula, arity: number, operandIn: OperandIn): Lanes {
  const results: Lanes[] = [];
  const converted = new Map<string, Lanes>();
  const lanesIn: OperandIn = (index, laneType) => {
    const lanes =
      converted.get(index + laneType) ??
      (index < arity ? operandIn(index, laneType) : simd.convert(results[index - arity], laneType));
    converted.set(index + laneType, lanes);
    return lanes;
  };
  for (const { operation, within, args } of parts) {
    const lanes = args.map((index, i) =>
      lanesIn(index, LANE_TYPES[operation === "select" && i === 0 ? "bool" : within]),
    );
    results.push(carryOut(simd, operation, lanes));
  }
  const last = results[results.length - 1];
  return lowBits === undefined ? last : { ...last, wrapped: results[lowBits - arity] };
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
    const { operation, args } = step;
    const isFormula = typeof operation !== "string";
    const unconverted = isFormula ? 0 : unconvertedOperands(operation);
    const staysNarrow =
      isWholeFromF32(step) &&
      NEVER_ROUNDING.has(operation) &&
      args.slice(unconverted).every((arg) => fitsF32(operands.held(arg)));
    const laneType = staysNarrow ? "f32x4" : LANE_TYPES[step.within];
    const build = (into: Simd, operandIn: OperandIn): Lanes => {
      if (isFormula) return carryOutFormula(into, operation, args.length, operandIn);
      const lanes = args.map(({ type }, i) => operandIn(i, i < unconverted ? LANE_TYPES[type] : laneType));
      return carryOut(into, operation, lanes);
    };
    if (!simd.code.isCompact || !isLengthy(step)) return build(simd, (i, to) => operands.converted(args[i], to));
    return simd.outlined(
      `${isFormula ? operation.name : operation} in ${laneType}`,
      args.map((arg) => operands.held(arg)),
      (inner, ...held) => build(inner, (i, to) => inner.convert(held[i], to)),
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
      if (step.step !== "compute" || !isWholeFromF32(step) || steps.size === MOST_TRIED) continue;
      const { operation } = step;
      const { laneType, registers } = this.#operands.held(step);
      if (laneType !== "f64x2" || registers[0].isInvariant || operation === "select") continue;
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
          ? SIMD[value.operation as OperationName](this.#simd, ...value.args.map(lanesOf))
          : this.#simd.convert(this.#operands.held(value), laneType));
      known.set(value, lanes);
      return lanes;
    };
    lanesOf(last);
    return known;
  }
}
