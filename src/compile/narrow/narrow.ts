// Rewrites a program whose numbers are doubles, so that it works in i32 and f32 wherever that gives the same bits.
// analysis.ts finds what each number may be, and forms.ts has the rules for operations.
import { type MachineType, unconvertedOperands } from "../ir/operations.js";
import type { EndlessLoop, Local, Program, Step, Value, Variable } from "../ir/program.js";
import { Analysis } from "./analysis.js";
import { type Compute, constant, type Forms, formFor, formsOf, isInt, narrowed } from "./forms.js";
import { fitsF32, fitsI32, isSafeInteger, type Range, rangeOfCell } from "./ranges.js";

export function narrow(program: Program): Program {
  return { ...program, steps: new Narrowing(program.steps).region(program.steps) };
}

function narrowestFor(range: Range): MachineType {
  return fitsI32(range) ? "i32" : fitsF32(range) ? "f32" : "f64";
}

function skipsToNextRound(steps: readonly Step[]): boolean {
  return steps.some((step) =>
    step.step === "when" || step.step === "block"
      ? skipsToNextRound(step.body)
      : step.step === "exit" && step.exit === "continue",
  );
}

/** Whether the steps only work on variables. A run is prepared for every search and effect, so those must stay. */
function isPlain(steps: readonly Step[]): boolean {
  return steps.every((step) => "type" in step || "variable" in step || (step.step === "when" && isPlain(step.body)));
}

class Narrowing {
  readonly #analysis: Analysis;
  readonly #forms = new Map<Value, Forms>();
  readonly #locals = new Map<Variable, Local>();
  /** A local that is never written is another name for its first value. */
  readonly #aliases = new Map<Variable, Forms>();
  #steps: Step[] = [];
  #at = 0;

  constructor(steps: readonly Step[]) {
    this.#analysis = new Analysis(steps);
  }

  region(steps: readonly Step[]): Step[] {
    const [outer, inner] = [this.#steps, []];
    this.#steps = inner;
    this.#addAll(steps);
    this.#steps = outer;
    return inner;
  }

  #addAll(steps: readonly Step[]): void {
    for (const step of steps) {
      this.#at = step.at;
      if ("type" in step) this.#forms.set(step, this.#value(step));
      else if (step.step === "declare") this.#declare(step.variable as Local, step.value);
      else if (step.step === "when" && this.#outcomeOf(step.test) !== undefined && isPlain(step.body)) {
        if (this.#outcomeOf(step.test)) this.#addAll(step.body);
      } else this.#add(this.#statement(step));
    }
  }

  /** Undefined unless the tests on the way to that bool have settled it. Each use of an optional field tests it again. */
  #outcomeOf(test: Value): boolean | undefined {
    const { low, high } = this.#analysis.rangeOf(test);
    return low === high ? low === 1 : undefined;
  }

  #add<T extends Step>(step: T): T {
    this.#steps.push(step);
    return step;
  }

  readonly #compute: Compute = (operation, within, args, type = within, hints = {}) =>
    this.#add({ step: "compute", at: this.#at, type, operation, within, args, ...hints });

  /** Constants and counters are not among the steps, so they get their forms when they are first used. */
  #formsOf(value: Value): Forms {
    const forms = this.#forms.get(value) ?? this.#held(value, this.#analysis.rangeOf(value));
    this.#forms.set(value, forms);
    return forms;
  }

  /** The forms that a value has with no work. */
  #held(value: Value, range: Range): Forms {
    const { type, at } = value;
    if (value.step !== "constant" || type === "bool") {
      return {
        range,
        exact: value,
        wrapped: type === "i32" ? value : undefined,
        rounded: type === "f32" ? value : undefined,
      };
    }
    const number = type === "f32" ? Math.fround(value.value) : value.value;
    const wrapped = isSafeInteger(range) ? constant("i32", number | 0, at) : undefined;
    return formsOf(range, value, wrapped, constant("f32", Math.fround(number), at));
  }

  #for(value: Value, type: MachineType = "f64"): Value {
    return formFor(this.#formsOf(value), type);
  }

  #index(value: Value): Value {
    const forms = this.#formsOf(value);
    return forms.index ?? formFor(forms, isInt(forms) ? "i32" : "f64");
  }

  /** For a use that takes a value in its own type, as with a handle. */
  #unchanged(value: Value): Value {
    const exact = this.#for(value);
    return exact.type === value.type ? exact : this.#compute("copy", value.type, [exact]);
  }

  #declare(local: Local, value: Value): void {
    const analysis = this.#analysis;
    if (!analysis.writes.has(local) && local.type === value.type) {
      this.#aliases.set(local, this.#formsOf(value));
      return;
    }
    const type = local.type === "f64" ? narrowestFor(analysis.rangeOfLocal(local)) : local.type;
    const initial = this.#for(value, type);
    const variable = { type, initial, isSum: local.isSum && type === local.type };
    this.#locals.set(local, variable);
    this.#add({ step: "declare", at: this.#at, variable, value: initial });
  }

  #statement(step: Exclude<Step, Value>): Step {
    switch (step.step) {
      case "declare":
      case "write": {
        const variable = this.#locals.get(step.variable) ?? step.variable;
        const cell = variable.column && rangeOfCell(variable.column.cell);
        const type = !cell ? variable.type : isSafeInteger(cell) ? "i32" : narrowestFor(cell);
        return { ...step, variable, value: this.#for(step.value, type) };
      }
      case "when":
        return { ...step, test: this.#for(step.test), body: this.region(step.body) };
      case "exit":
      case "leave":
        return step;
      case "remove":
        return { ...step, row: this.#index(step.row) };
      case "effect":
        return { ...step, index: step.index && this.#index(step.index), value: this.#for(step.value) };
      case "search": {
        const centre = step.centre.map((value) => this.#for(value, "f32"));
        return { ...step, centre, radius: this.#for(step.radius), body: this.region(step.body) };
      }
      case "count":
        return { ...step, from: this.#for(step.from), to: this.#for(step.to), body: this.region(step.body) };
      case "loop":
        return { ...step, counters: this.#countersOf(step.body), body: this.region(step.body) };
      default:
        return { ...step, body: this.region(step.body) };
    }
  }

  /**
   * A local whose only write adds a constant in every round becomes a counter. That goes on counting in the lanes that
   * have left, so it is the same in all if it starts so, and as an index it then takes one load and not four.
   */
  #countersOf(body: readonly Step[]): NonNullable<EndlessLoop["counters"]> {
    if (skipsToNextRound(body)) return [];
    return body.flatMap((step, place) => {
      if (step.step !== "write" || step.value.step !== "compute" || step.value.within !== "f64") return [];
      const [local, { operation, args }] = [this.#locals.get(step.variable), step.value];
      const [read, by] = args;
      if (!local || this.#analysis.writes.get(step.variable)?.size !== 1) return [];
      if ((operation !== "add" && operation !== "subtract") || by.step !== "constant" || by.type === "f32") return [];
      if (read.step !== "read" || read.variable !== step.variable || !body.slice(0, place).includes(read)) return [];
      // The local must not have counted before the loop, and its type must hold the stride.
      const isNew = this.#steps.some((other) => other.step === "declare" && other.variable === local);
      if (!isNew || local.type === "f32" || (local.type === "i32" && (by.value | 0) !== by.value)) return [];
      const counter: Value = { step: "counter", type: local.type, at: read.at };
      this.#forms.set(read, this.#held(counter, this.#analysis.rangeOf(read)));
      return { counter, from: local.initial, stride: operation === "add" ? by.value : -by.value };
    });
  }

  #value(value: Value): Forms {
    const range = this.#analysis.rangeOf(value);
    switch (value.step) {
      case "compute":
        return this.#computed(value, range);
      case "read": {
        // A read that stands for a counter has its forms already.
        const alias = this.#forms.get(value) ?? this.#aliases.get(value.variable);
        if (alias) return alias;
        const variable = this.#locals.get(value.variable);
        if (!variable) return this.#loaded(value, range);
        return this.#held(this.#add({ ...value, variable, type: variable.type }), range);
      }
      case "find":
        return this.#held(this.#add({ ...value, handle: this.#unchanged(value.handle) }), range);
      case "rowAt":
      case "element":
        return this.#loaded({ ...value, index: this.#index(value.index) }, range);
      case "load":
        return this.#loaded({ ...value, row: this.#index(value.row) }, range);
      default:
        return this.#loaded(value, range);
    }
  }

  /** A whole number in f64 that comes from a u32 or a shift still has its 32 bits, so its `| 0` costs nothing. */
  #loaded(value: Value, range: Range): Forms {
    this.#add(value);
    if (value.type !== "f64") return this.#held(value, range);
    const wrapped = isSafeInteger(range) ? this.#compute("copy", "i32", [value]) : undefined;
    return formsOf(range, value, wrapped, range.isFromF32 ? this.#compute("copy", "f32", [value]) : undefined);
  }

  #computed({ operation, within, args, type, at }: Extract<Value, { step: "compute" }>, range: Range): Forms {
    const outcome = operation === "select" && within === "f64" ? this.#outcomeOf(args[0]) : undefined;
    if (outcome !== undefined) return this.#formsOf(args[outcome ? 1 : 2]);
    const isNamed = typeof operation === "string";
    if (isNamed && within === "f64" && operation !== "areWhole" && operation !== "fitI32" && operation !== "random") {
      const operands = args.map((arg) => this.#formsOf(arg));
      return narrowed(this.#compute, operation, operands, range);
    }
    const kept = isNamed ? unconvertedOperands(operation) : args.length;
    const given = args.map((arg, i) => (i < kept ? this.#unchanged(arg) : this.#for(arg, within)));
    if (operation === "copy" && given[0].type === within) return this.#held(given[0], range);
    const result = isNamed && type === "f64" && operation !== "shiftRightUnsigned" ? within : type;
    return this.#loaded({ step: "compute", at, type: result, operation, within, args: given }, range);
  }
}
