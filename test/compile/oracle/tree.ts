// The syntax tree that the generator makes, the printer writes out and the evaluator runs.

export type Kind = "numeric" | "bool" | "handle" | "entity";

/** What the generator must know of an expression. A scalar has width 0, since a vector may have width 1. */
export interface Shape {
  kind: Kind;
  width: number;
  /** The arena of an entity. */
  of?: Variable;
  isCounter?: boolean;
}

export interface Variable extends Shape {
  role: "field" | "parameter" | "local" | "arena" | "table" | "constant" | "record";
  name: string;
  writable: boolean;
  /** The declared type of a field's or a parameter's elements. */
  element?: string;
  /** Of an arena: its fields, whether the kernel runs over it, and whether a loop over all of it is quick. */
  fields?: Variable[];
  isOwn?: boolean;
  isSmall?: boolean;
  /** Of an arena: its optional field, which is a bool with members. A member is named "field.member", as its column is. */
  optional?: Variable;
  members?: Variable[];
  within?: Variable;
  /** Of a second name for an arena or a table: the first. */
  same?: Variable;
  /** Of a table: whether it is a plain array, and the property that is read, if that holds records. */
  isPlain?: boolean;
  property?: string;
  /** Of a constant. */
  value?: number | boolean;
}

/** A function of the user's. What it returns is stored in the local `result`. */
export interface Callee {
  name: string;
  parameters: Variable[];
  body: Statement[];
  result: Variable;
  isArrow: boolean;
  /** For the generator: the parameters that must hold an entity, the work in its loops, and whether one is a search. */
  needs: Variable[];
  rounds: number;
  hasNear: boolean;
}

export interface Invocation {
  is: "invoke";
  callee: Callee;
  operands: Expression[];
}

export type Expression =
  | { is: "literal"; value: number | boolean | null; decimal?: boolean }
  | { is: "this" | "row" }
  | { is: "size" | "length"; of: Variable }
  | { is: "get" | "atRow" | "index"; of: Variable; operands: Expression[] }
  // The operands are the entity and, for `?.`, the fallback.
  | { is: "member"; of: Variable; field: Variable; index?: number; operands: Expression[] }
  | Invocation
  | { is: "variable"; variable: Variable }
  | { is: "element"; index: number; operands: Expression[] }
  // The operands are a vector and an index that is no constant.
  | { is: "pick"; operands: Expression[] }
  // `field?.member ?? fallback`. The operands are the field, the member and the fallback. `isTested` is about the entity.
  | { is: "chain"; isTested?: boolean; operands: Expression[] }
  | { is: "unary" | "binary" | "conditional" | "call"; name: string; operands: Expression[] };

export interface Assignment {
  is: "assign";
  variable: Variable;
  /** The element that is assigned, if not the whole variable. */
  index?: number;
  /** The binary operator of a compound assignment. */
  operator?: string;
  value: Expression;
}

export interface CountedLoop {
  is: "count";
  variable: Variable;
  /** The two bounds. */
  operands: Expression[];
  inclusive: boolean;
  step: number;
  body: Statement[];
}

export interface EntityLoop {
  is: "each";
  variable: Variable;
  of: Variable;
  /** The centre for `near`, and nothing for a loop over all. */
  operands: Expression[];
  radius: number;
  body: Statement[];
}

/** A write to a field of another entity, a cell of a table, or a number of a record. */
export interface Effect {
  is: "effect";
  of: Variable;
  field?: Variable;
  index?: number;
  operator: "=" | "+" | "-" | "max" | "min";
  /** The value, then the entity or the table's index, and then a vector's index if that is no constant. */
  operands: Expression[];
}

/** Assigns an optional field whole: the entity's own, or that of an entity in `of`. */
export interface Replacement {
  is: "replace";
  of?: Variable;
  field: Variable;
  /** The members that are given, or null. */
  given: Variable[] | null;
  /** A value for each of those, and then the entity. */
  operands: Expression[];
}

export type Statement =
  | Effect
  | Replacement
  | { is: "remove"; of: Variable; operands: Expression[] }
  // `vector[index] = value`, for an own field. The operands are the value and the index.
  | { is: "put"; field: Variable; operands: Expression[] }
  | CountedLoop
  | EntityLoop
  | Assignment
  | { is: "declare"; variable: Variable; value: Expression }
  | { is: "if"; value: Expression; body: Statement[]; otherwise: Statement[] }
  | { is: "block"; body: Statement[] }
  | { is: "break" | "continue" }
  | { is: "return"; variable?: Variable; value?: Expression };

export const MATH_CONSTANTS = ["PI", "E", "SQRT2"];

/** A `decimal` is written with a point or an exponent, as some numbers must be. */
export function literal(value: number | boolean | null, decimal = false): Expression {
  const size = Math.abs(Number(value));
  const isNamed = !Number.isFinite(size) || MATH_CONSTANTS.some((name) => Math[name] === size);
  return {
    is: "literal",
    value,
    decimal: typeof value === "number" && !isNamed && (decimal || /[.e]/.test(`${size}`)),
  };
}

export const read = (variable: Variable): Expression => ({ is: "variable", variable });
export const element = (of: Expression, index: number): Expression => ({ is: "element", index, operands: [of] });
export const unary = (name: string, operand: Expression): Expression => ({ is: "unary", name, operands: [operand] });
export const binary = (name: string, ...operands: Expression[]): Expression => ({ is: "binary", name, operands });
export const call = (name: string, ...operands: Expression[]): Expression => ({ is: "call", name, operands });
export const conditional = (...operands: Expression[]): Expression => ({ is: "conditional", name: "?:", operands });

/** What an assignment stores: `a += b` stores `a + b`. */
export function assigned({ variable, index, operator, value }: Assignment): Expression {
  if (!operator) return value;
  return binary(operator, index === undefined ? read(variable) : element(read(variable), index), value);
}

/** Every statement, at any depth, in the order of the text. */
export function statementsOf(body: Statement[]): Statement[] {
  return body.flatMap((statement) => [
    statement,
    ...("body" in statement ? statementsOf(statement.body) : []),
    ...("otherwise" in statement ? statementsOf(statement.otherwise) : []),
  ]);
}

/** The expressions of the statement itself, not those of statements inside it. */
export function expressionsOf(statement: Statement): Expression[] {
  return statement.operands ?? (statement.value ? [statement.value] : []);
}

/** The functions that the body calls, directly or not, each after those that it calls. */
export function calleesOf(body: Statement[]): Callee[] {
  const parts = statementsOf(body).flatMap(expressionsOf).flatMap(partsOf);
  const direct = new Set(parts.flatMap((part) => (part.is === "invoke" ? [part.callee] : [])));
  return [...new Set([...direct].flatMap((callee) => [...calleesOf(callee.body), callee]))];
}

/** The expression and all those inside it. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...("operands" in expression ? expression.operands.flatMap(partsOf) : [])];
}
