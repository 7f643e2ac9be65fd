// Random programs whose every result is exact. They are built by shape; the types follow from the finished program.
import { type Dice, times } from "./dice.js";
import { forEachFraction, inferLocals, isInteger, sample } from "./evaluate.js";
import {
  assigned,
  binary,
  call,
  conditional,
  type Expression,
  element,
  type Kind,
  literal,
  partsOf,
  read,
  type Shape,
  type Statement,
  statementsOf,
  unary,
  type Variable,
} from "./tree.js";
import { anyNumber } from "./values.js";

const ARITHMETIC = ["+", "+", "-", "-", "*", "*", "/", "%"];
const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];
export const ROUNDING = ["floor", "ceil", "round", "trunc"];
const OF_ONE = [...ROUNDING, "abs", "sign", "sqrt", "f32", "f64"];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const LOGICAL = ["&&", "||"];

export class Generator {
  scope: Variable[];
  readonly widths: number[];

  constructor(
    readonly dice: Dice,
    variables: Variable[],
    /** False inside a function, which sees neither `this` nor `row`. */
    readonly hasEntity = true,
  ) {
    this.scope = variables;
    this.widths = [2, 3, ...variables.map(({ width }) => width).filter(Boolean)];
  }

  /** One of the variables, with a leaning to the latest locals. */
  recent(variables: Variable[]): Variable {
    return this.dice.pick(this.dice.chance(0.3) ? variables.slice(-3) : variables);
  }

  leaf({ kind, width }: Shape): Expression {
    const { dice } = this;
    const exact = this.scope.filter((variable) => variable.kind === kind && variable.width === width);
    const vectors = width ? [] : this.scope.filter((variable) => variable.kind === kind && variable.width);
    const ofVector = (variable) => element(read(variable), dice.below(variable.width));
    const constant = () =>
      literal(kind === "numeric" ? anyNumber(dice) : kind === "bool" ? dice.chance(0.5) : null, dice.chance(0.15));
    return dice.weighted<Expression>([
      [exact.length && 6, () => read(this.recent(exact))],
      [vectors.length && 2, () => ofVector(this.recent(vectors))],
      [kind === "handle" && this.hasEntity ? 2 : 0, () => ({ is: "this" })],
      [width ? 0 : kind === "numeric" ? 3 : 1, constant],
      [width && 1, () => call("vec", ...times(width, constant))],
      [width && 1, () => this.joined(width, 0)],
    ]);
  }

  joined(width: number, depth: number): Expression {
    const parts = [];
    for (let left = width; left > 0; ) {
      const fitting = this.widths.filter((part) => part < left || (part === left && depth > 0));
      const part = fitting.length && this.dice.chance(0.4) ? this.dice.pick(fitting) : 0;
      parts.push(this.numeric(part, width > 4 ? 0 : depth));
      left -= part || 1;
    }
    return call("vec", ...parts);
  }

  numeric(width: number, depth: number): Expression {
    const { dice } = this;
    if (depth <= 0 || dice.chance(0.15)) return this.leaf({ kind: "numeric", width });
    const below = (of = width) => this.numeric(of, depth - 1);
    /** Operands of which one has the width, while the others may be scalars to spread. */
    const several = (count) => {
      const full = dice.below(count);
      return times(count, (i) => below(i === full || dice.chance(0.6) ? width : 0));
    };
    const other = dice.pick(this.widths);
    const ifScalar = (weight) => (width ? 0 : weight);
    const small = () => literal(dice.below(9) - 3);
    return dice.weighted([
      [12, () => binary(dice.pick(ARITHMETIC), ...several(2))],
      [3, () => binary(dice.pick(BITWISE), ...several(2))],
      [1, () => binary(dice.pick(BITWISE), below(), literal(dice.below(40)))],
      [2, () => unary(dice.pick("---~~+"), below())],
      [5, () => call(dice.pick(OF_ONE), below())],
      [2, () => call(dice.pick(["min", "max"]), ...several(dice.pick([2, 2, 2, 3, 4])))],
      [2, () => call(dice.pick(["clamp", "mix"]), ...several(3))],
      [2, () => conditional(this.condition(depth - 1), ...several(2))],
      [0.7, () => binary("**", below(), literal(2))],
      [0.4, () => call("pow", this.varying(below()), literal(2))],
      [ifScalar(0.3), () => binary("**", small(), small())],
      [ifScalar(1), () => binary(dice.pick(LOGICAL), below(), below())],
      [ifScalar(1), () => element(below(other), dice.below(other))],
      [ifScalar(1.5), () => call(dice.pick(["dot", "distance"]), below(other), below(other))],
      [ifScalar(0.7), () => call("length", below(other))],
      [ifScalar(0.7), () => call("random", ...several(1 + dice.below(2)))],
      [width && 3, () => this.joined(width, depth - 1)],
      [width && 1, () => call("normalize", below())],
      [width === 3 ? 2 : 0, () => call("cross", below(), below())],
    ]);
  }

  /** The expression, made into one that is no constant. */
  varying(expression: Expression): Expression {
    const varies = partsOf(expression).some(
      (part) =>
        part.is === "variable" && (!["local", "constant"].includes(part.variable.role) || part.variable.writable),
    );
    return varies ? expression : call("f64", expression);
  }

  bool(depth: number): Expression {
    const { dice } = this;
    if (depth <= 0 || dice.chance(0.1)) return this.leaf({ kind: "bool", width: 0 });
    const two = (kind: Kind) => times(2, () => this.expression({ kind, width: 0 }, depth - 1));
    const mixed = () => {
      const sides = [dice.chance(0.7) ? this.bool(depth - 1) : this.handle(depth - 1)];
      const isBool = dice.chance(0.6);
      sides.splice(dice.below(2), 0, isBool ? this.bool(depth - 1) : this.numeric(0, depth - 1));
      return sides;
    };
    return dice.weighted([
      [8, () => binary(dice.pick(COMPARISONS), ...two("numeric"))],
      [2, () => binary(dice.pick(["==", "!="]), ...two(dice.pick<Kind>(["bool", "handle"])))],
      [3, () => binary(dice.pick(LOGICAL), ...mixed())],
      [2, () => unary("!", this.condition(depth - 1))],
      [1, () => conditional(this.condition(depth - 1), ...two("bool"))],
    ]);
  }

  handle(depth: number): Expression {
    const { dice } = this;
    if (depth <= 0 || dice.chance(0.6)) return this.leaf({ kind: "handle", width: 0 });
    const sides = times(2, () => this.handle(depth - 1));
    return dice.chance(0.5) ? binary(dice.pick(LOGICAL), ...sides) : conditional(this.condition(depth - 1), ...sides);
  }

  expression({ kind, width }: Shape, depth: number): Expression {
    if (kind === "numeric") return this.numeric(width, width > 8 ? Math.min(depth, 2) : depth);
    return kind === "bool" ? this.bool(depth) : this.handle(depth);
  }

  condition(depth: number): Expression {
    return this.expression(
      { kind: this.dice.pick<Kind>(["bool", "bool", "bool", "numeric", "handle"]), width: 0 },
      depth,
    );
  }

  declaration(): Statement {
    const { dice } = this;
    const kind = dice.pick<Kind>(["numeric", "numeric", "numeric", "numeric", "bool", "handle"]);
    const width = kind === "numeric" && dice.chance(0.35) ? dice.pick(this.widths) : 0;
    const value = this.expression({ kind, width }, dice.below(4));
    // Named by its place in the scope, so that sibling blocks use one name for different things.
    const variable: Variable = {
      role: "local",
      name: `t${this.scope.length}`,
      kind,
      width,
      writable: dice.chance(0.7),
    };
    this.scope = [...this.scope, variable];
    return { is: "declare", variable, value };
  }

  assignment(): Statement {
    const { dice } = this;
    const variable = this.recent(this.scope.filter(({ writable }) => writable));
    const index = variable.width && dice.chance(0.35) ? dice.below(variable.width) : undefined;
    const width = index === undefined && dice.chance(0.85) ? variable.width : 0;
    const value = this.expression({ kind: variable.kind, width }, dice.below(5));
    const plain = { is: "assign", variable, index, value } as const;
    if (variable.kind !== "numeric") return plain;
    return dice.weighted<Statement>([
      [10, () => plain],
      [7, () => ({ ...plain, operator: dice.pick(ARITHMETIC) })],
      [2, () => ({ ...plain, operator: dice.pick(BITWISE) })],
      [1.5, () => ({ ...plain, operator: dice.pick("+-"), value: literal(1) })],
      [0.3, () => ({ ...plain, operator: "**", value: literal(2) })],
    ]);
  }

  /** Stores a local in a field, so that a wrong one shows. */
  reveal(local: Variable): Statement[] {
    const { dice } = this;
    const held = local.kind === "entity" ? "handle" : local.kind;
    const fields = this.scope.filter(({ role, kind, writable }) => role === "field" && writable && kind === held);
    if (!fields.length) return [];
    const variable = dice.pick(fields);
    if (variable.width === local.width) return [{ is: "assign", variable, value: read(local) }];
    const value = local.width ? element(read(local), dice.below(local.width)) : read(local);
    return [{ is: "assign", variable, index: variable.width ? dice.below(variable.width) : undefined, value }];
  }

  branch(nesting: number): Statement {
    const { dice } = this;
    const value = this.condition(1 + dice.below(3));
    const body = this.block(dice.below(4), nesting + 1);
    const otherwise = dice.weighted<Statement[]>([
      [3, () => []],
      [2, () => this.block(1 + dice.below(3), nesting + 1)],
      [1, () => [this.branch(nesting)]],
    ]);
    return { is: "if", value, body, otherwise };
  }

  /** A statement that leaves the block. */
  exit(): Statement {
    return { is: "return" };
  }

  /** One statement, or a few that belong together. */
  statement(nesting: number): Statement[] {
    const { dice } = this;
    const statement = dice.weighted<Statement>([
      [this.scope.some(({ writable }) => writable) ? 10 : 0, () => this.assignment()],
      [4, () => this.declaration()],
      [nesting < 4 ? 4 - nesting : 0, () => this.branch(nesting)],
      [nesting < 3 ? 0.4 : 0, () => ({ is: "block", body: this.block(dice.below(4), nesting + 1) })],
      [nesting ? 0.2 : 0.03, () => this.exit()],
    ]);
    return [statement];
  }

  program(): Statement[] {
    return this.block(1 + this.dice.below(this.dice.pick([3, 8, 16])), 0);
  }

  block(count: number, nesting: number): Statement[] {
    const { dice, scope } = this;
    const body = times(count, () => this.statement(nesting)).flat();
    for (const local of this.scope.slice(scope.length)) if (dice.chance(0.7)) body.push(...this.reveal(local));
    if (nesting && dice.chance(0.12)) body.push(this.exit());
    this.scope = scope;
    return body;
  }
}

/** Rounds what must be whole and is not, and nothing else, so that the compiler must prove the rest whole. */
function roundFractions(dice: Dice, body: Statement[]): void {
  const types = inferLocals(body);
  const whole = (value) => (sample(value, types).whole ? value : call(dice.pick(ROUNDING), value));
  forEachFraction(body, types, (operands, i) => {
    operands[i] = call(dice.pick(ROUNDING), operands[i]);
  });
  for (const statement of statementsOf(body)) {
    if (statement.is === "assign" && isInteger(statement.variable) && !sample(assigned(statement), types).whole) {
      statement.value = whole(assigned(statement));
      statement.operator = undefined;
    }
  }
}

/** A valid program over the generator's fields and parameters, of which at least one is writable. */
export function generate(generator: Generator): Statement[] {
  const body = generator.program();
  roundFractions(generator.dice, body);
  return body;
}
