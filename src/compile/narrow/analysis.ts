// Finds the range of every value and local in a program.
//
// A local's range takes in all that has been written to it so far. In a loop that includes what earlier rounds wrote, so
// the program is gone through again until none of that grows.
// Where a comparison is known to have held or failed, its operands have tighter bounds: that is what keeps the counter
// of `for (let i = 0; i < n; i++)` among the ints. A bool field that has been tested is known too, until it is written.
// So a range holds for the lanes that are running, and not for the others.
import { type OperationName, unconvertedOperands } from "../ir/operations.js";
import type { Local, Step, Value, Variable } from "../ir/program.js";
import {
  ANY,
  converted,
  fitsF32,
  integers,
  MAX_I32,
  type Range,
  RESULTS,
  rangeOfCell,
  rangeOfConstant,
  rangeOfType,
  union,
} from "./ranges.js";

type Write = Extract<Step, { step: "declare" | "write" }>;

/** A bound that has to move goes on to the next of these, so that it soon stops. */
const STOPS = [0, 2 ** 24, MAX_I32, Infinity];
/** After so many passes, a local that is written may hold anything. */
const MOST_PASSES = 12;

/** For `a < b` and the like: which operand is the lesser if it holds, and whether they then differ. */
const ORDERS: Partial<Record<OperationName, readonly [lesser: number, isStrict: boolean]>> = {
  less: [0, true],
  lessOrEqual: [0, false],
  greater: [1, true],
  greaterOrEqual: [1, false],
};

function isWithin(a: Range, b: Range): boolean {
  const flags = ["mayBeNaN", "mayBeMinusZero", "mayHaveFraction"] as const;
  return (
    a.low >= b.low && a.high <= b.high && flags.every((flag) => b[flag] || !a[flag]) && (fitsF32(a) || !fitsF32(b))
  );
}

function widened(known: Range, range: Range): Range {
  const stopFor = (bound: number): number => STOPS.find((stop) => stop >= bound) as number;
  return {
    ...union(known, range),
    low: range.low < known.low ? -stopFor(-range.low) : known.low,
    high: range.high > known.high ? stopFor(range.high) : known.high,
    isFromF32: known.isFromF32 && range.isFromF32,
  };
}

export class Analysis {
  /** The steps that write to each variable. A declaration is not one. */
  readonly writes: Map<Variable, Set<Write>> = new Map();
  readonly #values = new Map<Value, Range>();
  readonly #locals = new Map<Local, Range>();
  /** The loops around this step, outermost first, and how many of them were around each local's declaration. */
  readonly #loops: Step[] = [];
  readonly #depths = new Map<Local, number>();
  /** For each loop, what its rounds write to the locals that are declared just outside it. */
  readonly #carried = new Map<Step, Map<Local, Range>>();
  /** For each variable, the first read since it may have changed. */
  readonly #firstReads = new Map<Variable, Value>();
  /** For each read, the first one that is sure to give the same. What a test shows of one holds for all. */
  readonly #sameAs = new Map<Value, Value>();
  /** What the tests on the way to this step have shown. */
  readonly #tested = new Map<Value, Range | undefined>();
  readonly #undo: [Value, Range | undefined][] = [];
  #passes = 0;
  #hasGrown = true;

  constructor(steps: readonly Step[]) {
    for (; this.#hasGrown && this.#passes <= MOST_PASSES; this.#passes++) {
      this.#hasGrown = false;
      this.#firstReads.clear();
      this.#region(steps);
    }
  }

  rangeOf(value: Value): Range {
    if (value.step === "constant") return converted(rangeOfConstant(value.value), value.type);
    return this.#values.get(value) ?? rangeOfType(value.type);
  }

  rangeOfLocal(local: Local): Range {
    return this.#locals.get(local) ?? rangeOfType(local.type);
  }

  #here(value: Value): Range {
    return this.#tested.get(this.#sameAs.get(value) ?? value) ?? this.rangeOf(value);
  }

  /** `test` holds in it. */
  #region(steps: readonly Step[], test?: Value): void {
    const start = this.#undo.length;
    if (test) this.#assume(test, true);
    for (const step of steps) this.#step(step);
    for (const [value, range] of this.#undo.splice(start).reverse()) this.#tested.set(value, range);
  }

  #step(step: Step): void {
    if ("type" in step) this.#values.set(step, this.#evaluate(step));
    else if (step.step === "declare") this.#declare(step.variable as Local, step.value);
    else if (step.step === "write") this.#write(step);
    else if (step.step === "when") {
      this.#region(step.body, step.test);
      if (step.body.some(({ step }) => step === "exit" || step === "leave")) this.#assume(step.test, false);
    } else if (step.step === "block") this.#region(step.body);
    else if ("body" in step) {
      // An earlier round may have written to any variable.
      this.#firstReads.clear();
      for (const [local, range] of this.#carried.get(step) ?? []) this.#include(local, range);
      if (step.step === "each") this.#values.set(step.row, integers(0, MAX_I32 - 1));
      this.#loops.push(step);
      this.#region(step.body);
      this.#loops.pop();
    }
  }

  #declare(local: Local, value: Value): void {
    const isUnknown = this.#passes === MOST_PASSES && this.writes.has(local);
    this.#locals.set(local, converted(isUnknown ? ANY : this.#here(value), local.type));
    this.#depths.set(local, this.#loops.length);
    this.#firstReads.delete(local);
  }

  #write(step: Write): void {
    const { variable, value } = step;
    this.writes.set(variable, (this.writes.get(variable) ?? new Set<Write>()).add(step));
    this.#firstReads.delete(variable);
    if (variable.column) return;
    const range = converted(this.#here(value), variable.type);
    const loop = this.#loops[this.#depths.get(variable) as number];
    this.#include(variable, range);
    if (!loop) return;
    const carried = this.#carried.get(loop) ?? new Map<Local, Range>();
    const known = carried.get(variable);
    if (known && isWithin(range, known)) return;
    this.#carried.set(loop, carried.set(variable, known ? widened(known, range) : range));
    this.#hasGrown = true;
  }

  #include(local: Local, range: Range): void {
    this.#locals.set(local, union(this.rangeOfLocal(local), range));
  }

  #read(value: Value, variable: Variable): Range {
    const first = this.#firstReads.get(variable) ?? value;
    this.#firstReads.set(variable, first);
    this.#sameAs.set(value, first);
    const tested = this.#tested.get(first);
    if (tested || value.type === "bool") return tested ?? rangeOfType("bool");
    return variable.column ? rangeOfCell(variable.column.cell) : this.rangeOfLocal(variable);
  }

  #evaluate(value: Value): Range {
    if (value.step === "read") return this.#read(value, value.variable);
    if (value.type === "bool") {
      if (value.step !== "compute" || value.operation !== "not") return rangeOfType("bool");
      const { low, high } = this.#here(value.args[0]);
      return integers(1 - high, 1 - low);
    }
    switch (value.step) {
      case "load":
        return rangeOfCell(value.source.cell);
      case "candidate":
      case "element":
        return rangeOfCell(value.cell);
      case "row":
      case "size":
      case "length":
        return integers(0, MAX_I32);
      case "compute": {
        const { operation, within, args } = value;
        if (typeof operation !== "string") return rangeOfType(value.type);
        const operands = args.map((arg, i) =>
          i < unconvertedOperands(operation) ? ANY : converted(this.#here(arg), within),
        );
        const result = RESULTS[operation]?.(...operands) ?? ANY;
        return operation === "shiftRightUnsigned" ? result : converted(result, within);
      }
      default:
        return rangeOfType(value.type);
    }
  }

  /** `depth` ends the search in a test that is made of very many. */
  #assume(test: Value, holds: boolean, depth = 0): void {
    this.#bound(test, integers(Number(holds), Number(holds)));
    if (test.step !== "compute" || typeof test.operation !== "string" || depth > 4) return;
    const { operation, args, within } = test;
    if (operation === "not") this.#assume(args[0], !holds, depth + 1);
    else if (operation === (holds ? "and" : "or")) for (const arg of args) this.#assume(arg, holds, depth + 1);
    const order = ORDERS[operation];
    if (!order || (within !== "f64" && args.some(({ type }) => type !== within))) return;
    // A comparison also fails for NaN, which shows nothing of the other operand.
    if (!holds && args.some((arg) => this.#here(arg).mayBeNaN)) return;
    const [lesser, greater] = (order[0] === 0) === holds ? args : [args[1], args[0]];
    const [a, b] = [this.#here(lesser), this.#here(greater)];
    const gap = order[1] === holds && !a.mayHaveFraction && !b.mayHaveFraction ? 1 : 0;
    this.#bound(lesser, { ...a, high: Math.min(a.high, b.high - gap), mayBeNaN: false });
    this.#bound(greater, { ...b, low: Math.max(b.low, a.low + gap), mayBeNaN: false });
  }

  #bound(value: Value, range: Range): void {
    // No lane comes here.
    if (range.low > range.high) return;
    const key = this.#sameAs.get(value) ?? value;
    this.#undo.push([key, this.#tested.get(key)]);
    this.#tested.set(key, range);
  }
}
