// A plain evaluator of the kernel language: one entity at a time, straight from the tree.
import { apply, constant, convert, heldAs, isTrue, randomOf, scalar, type Value, widest } from "./arithmetic.js";
import { times } from "./dice.js";
import { assigned, type Expression, type Statement, statementsOf, type Variable } from "./tree.js";

/** What one entity's turn can reach. Its fields are typed arrays, which round and wrap what is stored. */
export interface Turn {
  handle: number;
  load(variable: Variable): number[];
  store(field: Variable, index: number, value: number): void;
}

export type LocalTypes = Map<Variable, Pick<Value, "type" | "whole" | "rounded"> & { constant?: Value }>;

const READ_AS = { i8: "int", u8: "int", i16: "int", u16: "int", i32: "int", u32: "number" };

export const isInteger = (variable: Variable) => variable.element in READ_AS;

class Evaluator {
  readonly locals = new Map<Variable, number[]>();

  constructor(
    readonly types: LocalTypes,
    readonly turn: Turn,
  ) {}

  // No expression has an effect, so both sides of `&&` and `?:` are worked out, for the sake of their types.
  value(expression: Expression): Value {
    if (expression.is === "this") return scalar("handle", this.turn.handle);
    if (expression.is === "variable") return this.read(expression.variable);
    if (expression.is === "literal") {
      const { value } = expression;
      if (typeof value === "number") return constant([value], false, expression.decimal && "number");
      return scalar(value === null ? "handle" : "bool", Number(value), true);
    }
    const operands = expression.operands.map((operand) => this.value(operand));
    if (expression.is === "element") {
      const [of] = operands;
      const items = [of.items[expression.index]];
      return of.constant ? constant(items, false, of.keepsType && of.type) : { ...of, items, vector: false };
    }
    if (expression.name === "random") {
      return scalar("f32", randomOf(this.turn.handle, operands[0].items[0], operands[1]?.items[0] ?? 0));
    }
    return apply(expression.is === "unary" ? `unary ${expression.name}` : expression.name, operands);
  }

  read(variable: Variable): Value {
    const common = { vector: variable.width > 0, constant: false };
    if (variable.role === "local") {
      const { type, whole, rounded, constant: known } = this.types.get(variable);
      if (known) return { ...known, keepsType: true };
      return { ...common, type, whole, rounded, items: this.locals.get(variable) ?? this.turn.load(variable) };
    }
    const type = READ_AS[variable.element] ?? variable.element;
    const items = this.turn.load(variable).map((x) => (type === "bool" ? Number(x !== 0) : convert(x, type)));
    return { ...common, type, items, whole: isInteger(variable), rounded: !isInteger(variable) };
  }

  write(variable: Variable, index: number | undefined, value: Value): void {
    const indices = index === undefined ? times(variable.width || 1, (i) => i) : [index];
    const local = variable.role === "local" && [...(this.locals.get(variable) ?? [])];
    for (const i of indices) {
      const x = value.items[value.vector ? i : 0];
      if (local) local[i] = convert(x, heldAs(this.types.get(variable)));
      else this.turn.store(variable, i, x);
    }
    if (local) this.locals.set(variable, local);
  }

  /** Gives the statement that cuts the body short, if one does. */
  run(body: Statement[]): "return" | undefined {
    for (const statement of body) {
      const exit = this.step(statement);
      if (exit) return exit;
    }
  }

  step(statement: Statement): "return" | undefined {
    switch (statement.is) {
      case "return":
        return "return";
      case "block":
        return this.run(statement.body);
      case "if":
        return this.run(isTrue(this.value(statement.value)) ? statement.body : statement.otherwise);
      case "declare":
        this.write(statement.variable, undefined, this.value(statement.value));
        break;
      case "assign":
        this.write(statement.variable, statement.index, this.value(assigned(statement)));
    }
  }
}

const NO_ENTITY: Turn = { handle: 0, load: (variable) => times(variable.width || 1, () => 0), store() {} };

/** A value with the expression's type, width and wholeness, none of which depends on the entity. */
export function sample(expression: Expression, types: LocalTypes): Value {
  return new Evaluator(types, NO_ENTITY).value(expression);
}

/** Widens each local to what is assigned to it, until none changes. */
export function inferLocals(body: Statement[]): LocalTypes {
  const types: LocalTypes = new Map();
  for (let changed = true; changed; ) {
    changed = false;
    for (const statement of statementsOf(body)) {
      if (!("variable" in statement) || statement.variable.role !== "local") continue;
      const value = sample(statement.is === "assign" ? assigned(statement) : statement.value, types);
      const old = types.get(statement.variable);
      const type = widest(value.type, old?.type ?? value.type);
      const whole = value.whole && (old?.whole ?? true);
      const rounded = value.rounded || (old?.rounded ?? false);
      changed ||= type !== old?.type || whole !== old?.whole || rounded !== old?.rounded;
      const isConstant = value.constant && !statement.variable.writable;
      types.set(statement.variable, { type, whole, rounded, constant: isConstant ? value : undefined });
    }
  }
  return types;
}

export function evaluate(body: Statement[], types: LocalTypes, turn: Turn): void {
  new Evaluator(types, turn).run(body);
}
