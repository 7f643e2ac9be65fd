// The checker's last pass. The types are final by then, so each can be put in machine terms, by the rules in numbers.ts.
import type * as ir from "../ir/program.js";
import type { Step, Value, Variable } from "./checked.js";
import { addsPlainly, computationOf, isWideInt, machineTypeOf } from "./numbers.js";

export function lower(steps: readonly Step[]): ir.Step[] {
  return new Lowering().steps(steps);
}

/** Values and variables are told apart by identity, so each is lowered once. */
class Lowering {
  readonly #values = new Map<Value, ir.Value>();
  readonly #variables = new Map<Variable, ir.Variable>();

  steps(steps: readonly Step[]): ir.Step[] {
    return steps.map((step) => this.#step(step));
  }

  #step(step: Step): ir.Step {
    switch (step.step) {
      case "declare":
      case "write":
        return { ...step, variable: this.#variable(step.variable), value: this.#value(step.value) };
      case "when":
        return { ...step, test: this.#value(step.test), body: this.steps(step.body) };
      case "exit":
      case "leave":
        return step;
      case "block":
      case "loop":
        return { ...step, body: this.steps(step.body) };
      case "remove":
        return { ...step, row: this.#value(step.row) };
      case "effect":
        return { ...step, index: step.index && this.#value(step.index), value: this.#value(step.value) };
      case "search": {
        const centre = step.centre.map((value) => this.#value(value));
        return { ...step, centre, radius: this.#value(step.radius), body: this.steps(step.body) };
      }
      case "count": {
        const [counter, from, to] = [step.counter, step.from, step.to].map((value) => this.#value(value));
        return { ...step, counter, from, to, keepsLowBits: isWideInt(step.counter.type), body: this.steps(step.body) };
      }
      case "each":
        return { ...step, row: this.#value(step.row), body: this.steps(step.body) };
      default:
        return this.#value(step);
    }
  }

  #variable(variable: Variable): ir.Variable {
    let lowered = this.#variables.get(variable);
    if (lowered) return lowered;
    const type = machineTypeOf(variable.type);
    lowered = variable.column
      ? { ...variable, type }
      : { type, initial: this.#value(variable.initial), isSum: variable.isSum && addsPlainly(variable.type) };
    this.#variables.set(variable, lowered);
    return lowered;
  }

  #value(value: Value): ir.Value {
    let lowered = this.#values.get(value);
    if (lowered) return lowered;
    lowered = this.#newValue(value);
    this.#values.set(value, lowered);
    return lowered;
  }

  #newValue(value: Value): ir.Value {
    const type = machineTypeOf(value.type);
    switch (value.step) {
      case "compute": {
        const { operation, within, widenedFrom, isWhole } = computationOf(
          value.operation.name,
          value.within,
          value.args.length,
        );
        // A correction that is not needed is a copy of its first operand.
        const args = (operation === "copy" ? [value.args[0]] : value.args).map((arg) => this.#value(arg));
        return { step: "compute", type, at: value.at, operation, within, args, widenedFrom, isWhole };
      }
      case "read":
        return { step: "read", type, at: value.at, variable: this.#variable(value.variable) };
      case "find":
        return { ...value, type, handle: this.#value(value.handle) };
      case "rowAt":
      case "element":
        return { ...value, type, index: this.#value(value.index) };
      case "load":
        return { ...value, type, row: this.#value(value.row) };
      default:
        return { ...value, type };
    }
  }
}
