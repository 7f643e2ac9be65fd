// The syntax tree. Every node keeps its position, for the caret.

export type Expression = {
  readonly at: number;
} & ( // `isDecimal` marks a number that is written with a point or an exponent.
  | { readonly kind: "literal"; readonly value: number | boolean | null; readonly isDecimal?: boolean }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "this" }
  | { readonly kind: "member"; readonly object: Expression; readonly name: string }
  | { readonly kind: "index"; readonly object: Expression; readonly index: Expression }
  | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  // Operators that apply from left to right are a list, so that a long sum is not a deep tree.
  | { readonly kind: "chain"; readonly first: Expression; readonly links: readonly Link[] }
  | { readonly kind: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
);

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

export type Exit = "return" | "break" | "continue";

export type Statement = { readonly at: number } & (
  | { readonly kind: "let" | "const"; readonly name: string; readonly value: Expression }
  // `operator` is "" for a plain assignment, and "+" for `+=` and `++`.
  | { readonly kind: "assign"; readonly target: Expression; readonly operator: string; readonly value: Expression }
  | { readonly kind: "if"; readonly arms: readonly Arm[] }
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | { readonly kind: "for"; readonly name: string; readonly over: Expression; readonly body: readonly Statement[] }
  | { readonly kind: "exit"; readonly exit: Exit }
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

export interface Tree {
  readonly body: readonly Statement[];
  /** By the position of a local's name: the most that is assigned to. A `let` without an entry is as good as a `const`. */
  readonly assigned: ReadonlyMap<number, "whole" | "part">;
}

/** The name in `a.name` or `a["name"]`. */
export function nameIn(node: ExpressionOf<"member" | "index">): string | undefined {
  if (node.kind === "member") return node.name;
  return node.index.kind === "string" ? node.index.value : undefined;
}

/** The `a` of `a.b[c]`. */
export function rootOf(node: Expression): Expression {
  return node.kind === "member" || node.kind === "index" ? rootOf(node.object) : node;
}
