// A plain evaluator of the kernel language: one entity at a time, straight from the tree.
import { APPROXIMATE, approximate } from "./approximate.js";
import { apply, constant, convert, heldAs, isTrue, randomOf, scalar, type Value, widest } from "./arithmetic.js";
import { times } from "./dice.js";
import { Frozen } from "./frozen.js";
import {
  assigned,
  type CountedLoop,
  type Effect,
  type EntityLoop,
  type Expression,
  expressionsOf,
  type Invocation,
  partsOf,
  type Replacement,
  type Statement,
  statementsOf,
  type Variable,
} from "./tree.js";

/** What one entity's turn can reach. Its fields are typed arrays, which round and wrap what is stored. */
export interface Turn {
  handle: number;
  row: number;
  /** The elements of a field, a parameter or a table. */
  load(variable: Variable): number[];
  store(field: Variable, index: number, value: number): void;
  /** An arena among the parameters, as it stood when the run began. */
  frozen(arena: Variable): Frozen;
  /** Notes a write for the end of the run. `where` is a handle or a table's index. */
  contribute(to: Pick<Effect, "of" | "field" | "operator">, where: number, index: number, value: number): void;
  /** Empties the string in the optional field of that entity. Without `of`, it is the entity's own. */
  blank(of: Variable | undefined, handle: number): void;
  remove(of: Variable, handle: number): void;
}

type LocalType = Pick<Value, "type" | "whole" | "rounded"> & { constant?: Value };

/** The types of the locals of the kernel's body, or of one call of a function. */
export class LocalTypes extends Map<Variable, LocalType> {
  private readonly calls = new Map<Invocation, LocalTypes>();

  /** The types inside a function, for this call of it. */
  inside(call: Invocation): LocalTypes {
    if (!this.calls.has(call)) {
      const given = call.operands.map((operand) => sample(operand, this));
      this.calls.set(call, inferLocals(call.callee.body, call.callee.parameters, given));
    }
    return this.calls.get(call);
  }

  /** Widens a local so that it can hold the value, and tells whether that changed it. */
  widen(variable: Variable, value: Value): boolean {
    const old = this.get(variable);
    const type = widest(value.type, old?.type ?? value.type);
    const whole = value.whole && (old?.whole ?? true);
    const rounded = value.rounded || (old?.rounded ?? false);
    const isConstant = value.constant && !variable.writable;
    this.set(variable, { type, whole, rounded, constant: isConstant ? value : undefined });
    const changed = type !== old?.type || whole !== old?.whole || rounded !== old?.rounded;
    if (changed) this.calls.clear();
    return changed;
  }
}

type Exit = "return" | "break" | "continue" | undefined;

const READ_AS = { i8: "int", u8: "int", i16: "int", u16: "int", i32: "int", u32: "number" };

export const isInteger = (variable: Variable) => variable.element in READ_AS;

const zerosOf = (variable: Variable) => times(variable.width || 1, () => 0);
const int = (x: number): Value => ({ ...scalar("int", x), whole: true, rounded: false });

/** The value of a field, a parameter or a table's element that holds these numbers. */
function stored(variable: Variable, numbers: number[]): Value {
  const type = READ_AS[variable.element] ?? variable.element;
  const items = numbers.map((x) => (type === "bool" ? Number(x !== 0) : convert(x, type)));
  const whole = isInteger(variable);
  return { type, items, vector: variable.width > 0, constant: false, whole, rounded: !whole };
}

const itemOf = (of: Value, index: number): Value => ({ ...of, items: [of.items[index]], vector: false });

class Evaluator {
  readonly locals = new Map<Variable, number[]>();

  constructor(
    readonly types: LocalTypes,
    readonly turn: Turn,
  ) {}

  // No expression has an effect, so both sides of `&&` and `?:` are worked out, for the sake of their types.
  value(expression: Expression): Value {
    const { turn } = this;
    switch (expression.is) {
      case "this":
        return scalar("handle", turn.handle);
      case "row":
        return int(turn.row);
      case "size":
        return int(turn.frozen(expression.of).handles.length);
      case "length":
        return int(turn.load(expression.of).length);
      case "variable":
        return this.read(expression.variable);
      case "literal": {
        const { value } = expression;
        if (typeof value === "number") return constant([value], false, expression.decimal && "number");
        return scalar(value === null ? "handle" : "bool", Number(value), true);
      }
    }
    const operands = expression.operands.map((operand) => this.value(operand));
    const [first, second] = operands;
    const [x] = first?.items ?? [];
    // An entity is held as its handle, and no entity as 0.
    switch (expression.is) {
      case "get":
        return scalar("handle", turn.frozen(expression.of).handles.includes(x) ? x : 0);
      case "atRow":
        return scalar("handle", turn.frozen(expression.of).handles[x] ?? 0);
      case "index":
        return stored(expression.of, [turn.load(expression.of)[x] ?? 0]);
      case "member": {
        const { of, field, index } = expression;
        const all = stored(field, turn.frozen(of).read(x, field) ?? zerosOf(field));
        const value = index === undefined ? all : itemOf(all, index);
        return second ? apply("?:", [first, value, second]) : value;
      }
      case "invoke":
        return this.invoke(expression, operands);
      case "chain":
        return apply("?:", operands);
      case "pick":
        return { ...itemOf(first, 0), items: [first.items[second.items[0]] ?? 0], constant: false, keepsType: false };
      case "element":
        if (!first.constant) return itemOf(first, expression.index);
        return constant([first.items[expression.index]], false, first.keepsType && first.type);
    }
    if (expression.name === "random") return scalar("f32", randomOf(turn.handle, x, second?.items[0] ?? 0));
    if (expression.name in APPROXIMATE) return approximate(expression.name, operands);
    return apply(expression.is === "unary" ? `unary ${expression.name}` : expression.name, operands);
  }

  invoke(call: Invocation, operands: Value[]): Value {
    const { parameters, body, result } = call.callee;
    const inner = new Evaluator(this.types.inside(call), this.turn);
    // A lone `return` at the end gives its value as it is, so a constant stays one.
    const isPlain = statementsOf(body).find(({ is }) => is === "return") === body.at(-1);
    if (this.turn !== NO_ENTITY) {
      for (const [i, parameter] of parameters.entries()) inner.write(parameter, undefined, operands[i]);
      inner.run(isPlain ? body.slice(0, -1) : body);
    }
    return isPlain ? inner.value(body.at(-1).value) : inner.read(result);
  }

  read(variable: Variable): Value {
    if (variable.role === "constant") {
      const { value } = variable;
      return typeof value === "number"
        ? { ...constant([value]), keepsType: true }
        : scalar("bool", Number(value), true);
    }
    if (variable.role !== "local") return stored(variable, this.turn.load(variable));
    const { type, whole, rounded, constant: known } = this.types.get(variable);
    if (known) return { ...known, keepsType: true };
    const items = this.locals.get(variable) ?? zerosOf(variable);
    return { type, whole, rounded, items, vector: variable.width > 0, constant: false };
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
  run(body: Statement[]): Exit {
    for (const statement of body) {
      const exit = this.step(statement);
      if (exit) return exit;
    }
  }

  /** What the loop's variable holds in each round. */
  rounds(loop: CountedLoop | EntityLoop): number[] {
    const [first, second] = loop.operands.map((operand) => this.value(operand).items);
    if (loop.is === "each") {
      const arena = this.turn.frozen(loop.of);
      const met = first ? arena.near(first, loop.radius) : arena.handles;
      return met.filter((handle) => !(loop.of.isOwn && handle === this.turn.handle));
    }
    const counts = [];
    for (let i = first[0]; loop.inclusive ? i <= second[0] : i < second[0]; i += loop.step) {
      if (counts.push(i) > 1000) throw new RangeError("The loop is too long");
    }
    return counts;
  }

  effect(effect: Effect): void {
    const [value, where, at] = effect.operands.map((operand) => this.value(operand));
    const only = at?.items[0] ?? effect.index;
    for (let i = 0; i < (effect.field?.width || 1); i++) {
      if (i === (only ?? i)) this.turn.contribute(effect, where?.items[0] ?? 0, i, value.items[value.vector ? i : 0]);
    }
  }

  replace({ of, field, given, operands }: Replacement): void {
    const values = operands.map((operand) => this.value(operand));
    const handle = of ? values.at(-1).items[0] : this.turn.handle;
    for (const part of [field, ...field.members]) {
      const value = part === field ? int(Number(given !== null)) : (values[given?.indexOf(part)] ?? int(0));
      for (let i = 0; i < (part.width || 1); i++) {
        const x = value.items[value.vector ? i : 0];
        if (of) this.turn.contribute({ of, field: part, operator: "=" }, handle, i, x);
        else this.turn.store(part, i, x);
      }
    }
    this.turn.blank(of, handle);
  }

  step(statement: Statement): Exit {
    switch (statement.is) {
      case "effect":
        this.effect(statement);
        break;
      case "replace":
        this.replace(statement);
        break;
      case "remove":
        this.turn.remove(statement.of, this.value(statement.operands[0]).items[0]);
        break;
      case "put": {
        const [x, index] = statement.operands.map((operand) => this.value(operand).items[0]);
        if (index >= 0 && index < statement.field.width) this.turn.store(statement.field, index, x);
        break;
      }
      case "return":
        if (statement.value) this.write(statement.variable, undefined, this.value(statement.value));
        return "return";
      case "break":
      case "continue":
        return statement.is;
      case "block":
        return this.run(statement.body);
      case "if":
        return this.run(isTrue(this.value(statement.value)) ? statement.body : statement.otherwise);
      case "count":
      case "each":
        for (const x of this.rounds(statement)) {
          this.write(statement.variable, undefined, scalar("f64", x));
          const exit = this.run(statement.body);
          if (exit === "return") return exit;
          if (exit === "break") break;
        }
        break;
      case "declare":
        this.write(statement.variable, undefined, this.value(statement.value));
        break;
      case "assign":
        this.write(statement.variable, statement.index, this.value(assigned(statement)));
    }
  }
}

const NO_ARENA = new Frozen([], {});
const NO_ENTITY = { handle: 0, row: 0, load: zerosOf, frozen: () => NO_ARENA } as Turn;

/** A value with the expression's type, width and wholeness, none of which depends on the entity. */
export function sample(expression: Expression, types: LocalTypes): Value {
  return new Evaluator(types, NO_ENTITY).value(expression);
}

/** A sample of what the statement puts into its variable. */
function sampleStored(statement: Statement, types: LocalTypes): Value {
  if (statement.is === "each") return scalar("handle", 0);
  if (statement.is === "count") return { ...sample(statement.operands[0], types), constant: false };
  return sample(statement.is === "assign" ? assigned(statement) : statement.value, types);
}

/** Widens each local to what is assigned to it, until none changes. A function's parameters start from `given`. */
export function inferLocals(body: Statement[], parameters: Variable[] = [], given: Value[] = []): LocalTypes {
  const types = new LocalTypes();
  for (const [i, parameter] of parameters.entries()) types.widen(parameter, given[i]);
  const stores = statementsOf(body).filter((statement) => statement.variable?.role === "local");
  for (let changed = true; changed; ) {
    changed = false;
    for (const statement of stores)
      changed = types.widen(statement.variable, sampleStored(statement, types)) || changed;
  }
  return types;
}

/** Calls `visit` for each operand that must be whole and is not, in the body and in every call that it makes. */
export function forEachFraction(body: Statement[], types: LocalTypes, visit: (list: Expression[], i: number) => void) {
  const check = (operands: Expression[], mustBeWhole = (_: number) => true) => {
    for (const [i, operand] of operands.entries()) {
      if (mustBeWhole(i) && !sample(operand, types).whole) visit(operands, i);
    }
  };
  for (const statement of statementsOf(body)) {
    for (const part of expressionsOf(statement).flatMap(partsOf)) {
      if (part.is === "invoke") forEachFraction(part.callee.body, types.inside(part), visit);
      if (["atRow", "index"].includes(part.is) || ["random", "imul"].includes(part.name)) check(part.operands);
      if (part.is === "pick") check(part.operands, (i) => i === 1);
    }
    const { is, operands, of, field, given } = statement;
    if (is === "count") check(operands);
    if (is === "put") check(operands, (i) => i === 1 || isInteger(field));
    if (is === "effect") check(operands, (i) => [isInteger(field ?? of), !field, true][i]);
    if (is === "replace") check(operands, (i) => i < given?.length && isInteger(given[i]));
  }
}

export function evaluate(body: Statement[], types: LocalTypes, turn: Turn): void {
  new Evaluator(types, turn).run(body);
}
