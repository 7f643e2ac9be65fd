// The syntax tree that the generator makes, the printer writes out and the evaluator runs.

export type Kind = "numeric" | "bool" | "handle";

/** What the generator must know of an expression. A scalar has width 0, since a vector may have width 1. */
export interface Shape {
  kind: Kind;
  width: number;
}

export interface Variable extends Shape {
  role: "field" | "parameter" | "local";
  name: string;
  writable: boolean;
  /** The declared type of a field's or a parameter's elements. */
  element?: string;
}

export type Expression =
  | { is: "literal"; value: number | boolean | null; decimal?: boolean }
  | { is: "this" }
  | { is: "variable"; variable: Variable }
  | { is: "element"; index: number; operands: Expression[] }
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

export type Statement =
  | Assignment
  | { is: "declare"; variable: Variable; value: Expression }
  | { is: "if"; value: Expression; body: Statement[]; otherwise: Statement[] }
  | { is: "block"; body: Statement[] }
  | { is: "return" };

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

/** The expression and all those inside it. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...("operands" in expression ? expression.operands.flatMap(partsOf) : [])];
}
