// The syntax tree. Every node keeps its position, for the caret.
import type { Exit } from "../ir/program.js";

export type Expression = {
  readonly at: number;
} & ( // `isDecimal` marks a number that is written with a point or an exponent.
  | { readonly kind: "literal"; readonly value: number | boolean | null; readonly isDecimal?: boolean }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "object"; readonly properties: readonly Property[] }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "this" }
  // `optionalAt` is the position of the `?.`, if there is one.
  | { readonly kind: "member"; readonly object: Expression; readonly name: string; readonly optionalAt?: number }
  | { readonly kind: "index"; readonly object: Expression; readonly index: Expression; readonly optionalAt?: number }
  | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  // Operators that apply from left to right are a list, so that a long sum is not a deep tree.
  | { readonly kind: "chain"; readonly first: Expression; readonly links: readonly Link[] }
  | { readonly kind: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
);

export interface Property extends Name {
  readonly value: Expression;
}

export interface Link {
  readonly at: number;
  readonly operator: string;
  readonly operand: Expression;
}

export interface Arm {
  /** Undefined for a last `else`. */
  readonly test: Expression | undefined;
  readonly body: readonly Statement[];
}

interface Loop {
  /** Of the loop's variable. */
  readonly name: string;
  readonly body: readonly Statement[];
}

/** What follows `let i =` in the head of a counted loop. */
export interface Range {
  readonly from: Expression;
  readonly to: Expression;
  readonly isInclusive: boolean;
  readonly stride: Expression;
}

export type Statement = { readonly at: number } & (
  | { readonly kind: "let" | "const"; readonly name: string; readonly value: Expression }
  // `operator` is "" for a plain assignment, and "+" for `+=` and `++`.
  | { readonly kind: "assign"; readonly target: Expression; readonly operator: string; readonly value: Expression }
  | { readonly kind: "remove"; readonly call: ExpressionOf<"call"> }
  | { readonly kind: "if"; readonly arms: readonly Arm[] }
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | ({ readonly kind: "for"; readonly over: Expression } & Loop)
  | ({ readonly kind: "count" } & Range & Loop)
  // The `return` of a function.
  | { readonly kind: "result"; readonly value: Expression }
  | { readonly kind: "exit"; readonly exit: Exit }
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;
export type Access = ExpressionOf<"member" | "index">;
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

export interface Name {
  readonly name: string;
  readonly at: number;
}

/** A name in an expression. */
export interface Mention extends Name {
  readonly isCalled: boolean;
  /** The whole `a.b.c` that it starts, and whether that is called. For messages. */
  path?: { readonly node: Expression; readonly isCalled: boolean };
  /** How deeply it is nested. */
  readonly depth: number;
}

/** What the parser notes about a function, or about the rest of the source, so that no pass has to search the tree. */
export interface Outline {
  readonly mentions: Mention[];
  /** Where each of its own names was last declared. They may not hide each other, so an assignment can mean no other. */
  readonly declared: Map<string, number>;
  /** Characters, without spaces and comments. */
  length: number;
  /** Of its deepest nesting. */
  depth: number;
  loops: number;
}

export interface UserFunction extends Name {
  readonly parameters: readonly Name[];
  readonly body: readonly Statement[];
  /** False for one that is the value of a `const`, which cannot be called from further up. */
  readonly isHoisted: boolean;
  readonly outline: Outline;
}

export interface Tree {
  readonly body: readonly Statement[];
  readonly outline: Outline;
  readonly functions: ReadonlyMap<string, UserFunction>;
  /** By the position of a local's name: the most that is assigned to. A `let` without an entry is as good as a `const`. */
  readonly assigned: ReadonlyMap<number, "whole" | "part">;
}

/** The name in `a.name` or `a["name"]`. */
export function nameIn(node: Access): string | undefined {
  if (node.kind === "member") return node.name;
  return node.index.kind === "string" ? node.index.value : undefined;
}

/** The `a` of `a.b[c]`. */
export function rootOf(node: Expression): Expression {
  return node.kind === "member" || node.kind === "index" ? rootOf(node.object) : node;
}

/** The text of `a.b.c`, if the node is only names and dots. */
export function pathOf(node: Expression): string | undefined {
  if (node.kind !== "member") return node.kind === "name" ? node.name : undefined;
  const start = pathOf(node.object);
  return start && `${start}.${node.name}`;
}

/** The field or local that an assignment to the node changes: the `a` of `a.x` and of `this.a.x`. */
export function nameAssigned(node: Expression): string | undefined {
  if (node.kind !== "member" && node.kind !== "index") return node.kind === "name" ? node.name : undefined;
  return node.object.kind === "this" ? nameIn(node) : nameAssigned(node.object);
}
