// The syntax tree. Every node keeps its position, for the caret.
import type { Exit } from "../ir/program.js";

/** The expressions that text and functions share. `More` is the nodes that only a function has (see `JsExpression`). */
export type Expression<More = never> =
  | More
  | ({ readonly at: number } & ( // `isDecimal` marks a number that is written with a point or an exponent.
      | { readonly kind: "literal"; readonly value: number | boolean | null; readonly isDecimal?: boolean }
      | { readonly kind: "string"; readonly value: string }
      | { readonly kind: "list"; readonly items: readonly Expression<More>[] }
      | { readonly kind: "object"; readonly properties: readonly Property<More>[] }
      | { readonly kind: "name"; readonly name: string }
      | { readonly kind: "this" }
      // `optionalAt` is the position of the `?.`, if there is one.
      | {
          readonly kind: "member";
          readonly object: Expression<More>;
          readonly name: string;
          readonly optionalAt?: number;
        }
      | {
          readonly kind: "index";
          readonly object: Expression<More>;
          readonly index: Expression<More>;
          readonly optionalAt?: number;
        }
      | {
          readonly kind: "call";
          readonly callee: Expression<More>;
          readonly args: readonly Expression<More>[];
          readonly optionalAt?: number;
        }
      | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression<More> }
      // Operators that apply from left to right are a list, so that a long sum is not a deep tree.
      | { readonly kind: "chain"; readonly first: Expression<More>; readonly links: readonly Link<More>[] }
      | {
          readonly kind: "choice";
          readonly test: Expression<More>;
          readonly yes: Expression<More>;
          readonly no: Expression<More>;
        }
    ));

export interface Property<More = never> extends Name {
  readonly value: Expression<More>;
}

export interface Link<More = never> {
  readonly at: number;
  readonly operator: string;
  readonly operand: Expression<More>;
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
export function nameIn(node: Access | JsAccess): string | undefined {
  if (node.kind === "member") return node.name;
  return node.index.kind === "string" ? node.index.value : undefined;
}

/** The `a` of `a.b[c]`. */
export function rootOf(node: Expression): Expression {
  return node.kind === "member" || node.kind === "index" ? rootOf(node.object) : node;
}

/** The text of `a.b.c`, if the node is only names and dots. */
export function pathOf(node: JsExpression): string | undefined {
  if (node.kind !== "member") return node.kind === "name" ? node.name : undefined;
  const start = pathOf(node.object);
  return start && `${start}.${node.name}`;
}

/** The field or local that an assignment to the node changes: the `a` of `a.x` and of `this.a.x`. */
export function nameAssigned(node: Expression): string | undefined {
  if (node.kind !== "member" && node.kind !== "index") return node.kind === "name" ? node.name : undefined;
  return node.object.kind === "this" ? nameIn(node) : nameAssigned(node.object);
}

// What follows is the rest of JavaScript, which only a function has.

/**
 * In a function, the shared nodes differ from text's in these ways:
 * - `undefined`, `NaN` and `Infinity` are names, which a variable may hide. There is no `this`.
 * - A unary operator may be `void` or `typeof`. A link keeps `===` apart from `==`.
 * - One chain may hold several operators, as `a * b + c < d && e || f` does. Each applies to all that stands before it.
 * - A `?.` that finds nothing skips the rest of its members, indices and calls. Brackets end that, so `(a?.b).c` has a
 *   sequence of one item as its object.
 */
export type JsExpression = Expression<JsOnly>;
export type JsOnly = Assignment | Update | Sequence | Inlined;
export type JsExpressionOf<Kind> = Extract<JsExpression, { kind: Kind }>;
export type JsAccess = JsExpressionOf<"member" | "index">;

/** What can be written to. A declaration or a parameter has only names and patterns. */
export type Target = JsExpressionOf<"name"> | JsAccess | Pattern;

/** `{ a, b: c, d: { e } = f }`, or `[a, , b]`, whose properties are named "0" and "2". */
export interface Pattern {
  readonly kind: "pattern";
  readonly at: number;
  readonly isArray: boolean;
  readonly properties: readonly (Name & Binding)[];
}

/** A parameter, or a property of a pattern. */
export interface Binding {
  readonly target: Target;
  /** The default, which is worked out only if the value is undefined. */
  readonly fallback: JsExpression | undefined;
}

export interface Assignment {
  readonly kind: "assign";
  /** Of the operator. */
  readonly at: number;
  readonly target: Target;
  /** "" for `=`, "+" for `+=`, "??" for `??=`. A pattern takes only "". */
  readonly operator: string;
  readonly value: JsExpression;
}

/** `++` or `--`. */
export interface Update {
  readonly kind: "update";
  readonly at: number;
  readonly target: Exclude<Target, Pattern>;
  readonly operator: "+" | "-";
  readonly isPrefix: boolean;
}

/** `a, b, c`. It has at least one item. */
export interface Sequence {
  readonly kind: "sequence";
  readonly at: number;
  readonly items: readonly JsExpression[];
}

/** A function that is called where it is written, as a minifier leaves one. It sees the variables around it. */
export interface Inlined {
  readonly kind: "inlined";
  readonly at: number;
  readonly callee: JsFunction;
  readonly args: readonly JsExpression[];
}

export type Keyword = "var" | "let" | "const";

export interface JsArm {
  /** Undefined for a last `else`, and for the `default` of a switch, which may stand anywhere. */
  readonly test: JsExpression | undefined;
  readonly body: readonly JsStatement[];
}

/** Each `body` is a scope for `let` and `const`. Empty statements, directives and coverage counters are left out. */
export type JsStatement = { readonly at: number } & (
  | { readonly kind: "expression"; readonly value: JsExpression }
  // One for each declarator. With no value, a `let` becomes undefined and a `var` stays as it is.
  | {
      readonly kind: "declare";
      readonly keyword: Keyword;
      readonly target: Target;
      readonly value: JsExpression | undefined;
    }
  | { readonly kind: "if"; readonly arms: readonly JsArm[] }
  | { readonly kind: "block"; readonly body: readonly JsStatement[] }
  // `for (;;)`, `while` and `do`. `start` has a scope of its own, around the body's. Only `do` tests last.
  | {
      readonly kind: "loop";
      readonly labels: readonly string[];
      readonly start: readonly JsStatement[];
      readonly test: JsExpression | undefined;
      readonly testsLast: boolean;
      readonly update: JsExpression | undefined;
      readonly body: readonly JsStatement[];
    }
  // `for (const a of b)`. With no keyword, the target is assigned to.
  | {
      readonly kind: "each";
      readonly labels: readonly string[];
      readonly keyword: Keyword | undefined;
      readonly target: Target;
      readonly over: JsExpression;
      readonly body: readonly JsStatement[];
    }
  // The cases fall through, and share one scope.
  | { readonly kind: "switch"; readonly value: JsExpression; readonly cases: readonly JsArm[] }
  // Labels on anything but a loop, which has its own.
  | { readonly kind: "labelled"; readonly labels: readonly string[]; readonly body: readonly JsStatement[] }
  // The parser has made sure that there is a statement to leave.
  | { readonly kind: "break"; readonly label: string | undefined }
  | { readonly kind: "continue"; readonly label: string | undefined }
  | { readonly kind: "return"; readonly value: JsExpression | undefined }
);

export type JsStatementOf<Kind> = Extract<JsStatement, { kind: Kind }>;

export interface JsFunction {
  readonly at: number;
  /** The name by which a function expression or declaration can call itself. */
  readonly name: string | undefined;
  readonly parameters: readonly Binding[];
  /** An arrow's expression is one `return`. */
  readonly body: readonly JsStatement[];
  /** The names that `var` declares anywhere in the body, each once. One may also be a parameter's. */
  readonly hoisted: readonly string[];
  /** Characters, without spaces and comments. */
  readonly length: number;
  /** Of its deepest nesting. */
  readonly depth: number;
}
