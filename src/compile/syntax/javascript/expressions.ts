// What a function adds to the expressions of text: commas, assignments, patterns, and functions that a minifier has inlined.
import { Mistake } from "../../mistake.js";
import { ASSIGNMENT, type Cursor, type JavaScriptRules } from "../cursor.js";
import { conditional, list } from "../expressions.js";
import { numberOf, stringOf, type Token } from "../tokens.js";
import type { Binding, JsExpression, JsFunction, Name, Pattern, Target, Update } from "../tree.js";
import { isVariable, NO_ASYNC, NO_INNER_FUNCTION, NO_REGULAR_EXPRESSION, refusalOf } from "./refusals.js";

const WORDS: Readonly<Record<string, boolean | null>> = { true: true, false: false, null: null };

/** Outside strict mode, `010` is 8 and `019` is 19. */
function javascriptNumber(token: Token): number {
  const { text, at } = token;
  if (/^0[0-7]+$/.test(text)) return Number.parseInt(text, 8);
  if (text.endsWith("n")) throw new Mistake(at, "A kernel has no BigInt. Write a number, without the n");
  return numberOf({ ...token, text: text.replace(/^0+(?=\d)/, "") });
}

function isOptional(node: JsExpression): boolean {
  let link = node;
  while (link.kind === "member" || link.kind === "index" || link.kind === "call") {
    if (link.optionalAt !== undefined) return true;
    link = link.kind === "call" ? link.callee : link.object;
  }
  return false;
}

export function writable(node: JsExpression): Update["target"] {
  if (node.kind === "name" || ((node.kind === "member" || node.kind === "index") && !isOptional(node))) return node;
  throw new Mistake(node.at, "This cannot be assigned to. Write a variable or a property, with no ?. in it");
}

/** Whether `a =>` or `(…) =>` stands this far ahead. */
export function startsArrow(cursor: Cursor, ahead = 0): boolean {
  const { kind, text } = cursor.peek(ahead);
  if (text === "(") return cursor.peek(cursor.pastBrackets(ahead)).text === "=>";
  return kind === "name" && cursor.peek(ahead + 1).text === "=>";
}

/** Whether an async function or method comes next, and not something that is only named async. */
export function startsAsync(cursor: Cursor): boolean {
  if (cursor.peek().text !== "async" || cursor.peek(1).startsLine) return false;
  return cursor.peek(1).text === "function" || startsArrow(cursor, 1);
}

export class Expressions implements JavaScriptRules {
  readonly refusal = refusalOf;
  readonly #cursor: Cursor;
  readonly #readFunction: () => JsFunction;
  /** What stands in for each coverage counter, until a comma or a statement drops it. */
  readonly #counters = new Set<JsExpression>();

  constructor(cursor: Cursor, readFunction: () => JsFunction) {
    this.#cursor = cursor;
    this.#readFunction = readFunction;
  }

  isCounter(node: JsExpression): boolean {
    return this.#counters.has(node);
  }

  // sequence = assignment ("," assignment)*
  sequence(): JsExpression {
    const all = [this.assignment()];
    while (this.#cursor.accept(",")) all.push(this.assignment());
    const items = all.filter((item, i) => i === all.length - 1 || !this.isCounter(item));
    return items.length === 1 ? items[0] : { kind: "sequence", at: items[0].at, items };
  }

  // assignment = pattern "=" assignment | conditional (operator? "=" assignment)?
  assignment(): JsExpression {
    const cursor = this.#cursor;
    const { text: first } = cursor.peek();
    const isPattern = (first === "{" || first === "[") && cursor.peek(cursor.pastBrackets()).text === "=";
    const left = isPattern ? this.target("assigned") : conditional(cursor);
    if (left.kind !== "pattern" && !ASSIGNMENT.test(cursor.peek().text)) return left;
    const target = left.kind === "pattern" ? left : writable(left);
    const { text, at } = cursor.take();
    return { kind: "assign", at, target, operator: text.slice(0, -1), value: cursor.nested(() => this.assignment()) };
  }

  // update = ("++" | "--") postfix | postfix ("++" | "--")?
  update(operand: () => JsExpression): JsExpression {
    const cursor = this.#cursor;
    const isStep = (): boolean => cursor.peek().text === "++" || cursor.peek().text === "--";
    const prefix = isStep() ? cursor.take() : undefined;
    const node = operand();
    const step = prefix ?? (isStep() && !cursor.peek().startsLine ? cursor.take() : undefined);
    if (!step) return node;
    const operator = step.text === "++" ? "+" : "-";
    return { kind: "update", at: step.at, target: writable(node), operator, isPrefix: step === prefix };
  }

  // primary = number | name | inlined | "(" sequence ")" | a string, a list or an object, as in text
  primary(): JsExpression | undefined {
    const cursor = this.#cursor;
    const token = cursor.peek();
    const { kind, text, at } = token;
    if (kind === "string" || text === "[" || text === "{") return undefined;
    if (startsAsync(cursor)) throw new Mistake(at, NO_ASYNC);
    if (startsArrow(cursor)) throw new Mistake(at, NO_INNER_FUNCTION);
    if (text === "/" || text === "/=") throw new Mistake(at, NO_REGULAR_EXPRESSION);
    if (this.#startsInlined()) return this.#inlined();
    if (text === "(") return this.#bracketed();
    const isWord = Object.hasOwn(WORDS, text);
    if (kind !== "number" && kind !== "counter" && !isWord && !isVariable(token)) throw cursor.unexpected("a value");
    cursor.take();
    if (kind === "name") return isWord ? { kind: "literal", at, value: WORDS[text] } : { kind: "name", at, name: text };
    const literal: JsExpression = { kind: "literal", at, value: kind === "number" ? javascriptNumber(token) : 0 };
    if (kind === "counter") this.#counters.add(literal);
    return literal;
  }

  #bracketed(): JsExpression {
    const cursor = this.#cursor;
    cursor.take();
    const content = cursor.nested(() => this.sequence());
    cursor.expect(")");
    const endsChain = [".", "[", "("].includes(cursor.peek().text) && isOptional(content);
    return endsChain ? { kind: "sequence", at: content.at, items: [content] } : content;
  }

  /** How far ahead the token after `function name(…) {…}` is, if that stands at `ahead`. */
  #pastFunction(ahead: number): number | undefined {
    const cursor = this.#cursor;
    if (cursor.peek(ahead).text !== "function") return undefined;
    return cursor.pastBrackets(cursor.pastBrackets(ahead + (cursor.peek(ahead + 1).text === "(" ? 1 : 2)));
  }

  #startsInlined(): boolean {
    const cursor = this.#cursor;
    if (cursor.peek().text !== "(") return cursor.peek(this.#pastFunction(0) ?? 0).text === "(";
    const past = cursor.pastBrackets();
    return cursor.peek(past).text === "(" && (startsArrow(cursor, 1) || this.#pastFunction(1) === past - 1);
  }

  // inlined = (function | "(" (function | arrow) ")") "(" list ")"
  #inlined(): JsExpression {
    const cursor = this.#cursor;
    const isBracketed = cursor.accept("(");
    const callee = cursor.nested(this.#readFunction);
    if (isBracketed) cursor.expect(")");
    cursor.expect("(");
    return { kind: "inlined", at: callee.at, callee, args: list(cursor, ")") };
  }

  // key = name | string | number | "[" (string | number) "]"
  key(): Name {
    const cursor = this.#cursor;
    const isComputed = cursor.accept("[");
    const token = cursor.peek();
    const { kind, text, at } = token;
    if (isComputed && ((kind !== "string" && kind !== "number") || cursor.peek(1).text !== "]")) {
      throw new Mistake(at, "A kernel cannot work out the name of a property. Write the name, as in { x: 1 }");
    }
    if (kind !== "name" && kind !== "string" && kind !== "number") throw cursor.unexpected("the name of a property");
    cursor.take();
    if (isComputed) cursor.take();
    return { name: kind === "name" ? text : kind === "string" ? stringOf(token) : `${javascriptNumber(token)}`, at };
  }

  // target = pattern | name | postfix, the last only where it is assigned to
  target(use: "declared" | "assigned"): Target {
    const cursor = this.#cursor;
    const { text, at } = cursor.peek();
    if (text === "[") return cursor.nested(() => this.#arrayPattern(use));
    if (text === "{") return cursor.nested(() => this.#pattern(use));
    if (use === "assigned") return writable(conditional(cursor));
    if (!isVariable(cursor.peek())) throw cursor.unexpected("a new name");
    cursor.take();
    return { kind: "name", at, name: text };
  }

  // binding = target ("=" assignment)?
  binding(use: "declared" | "assigned"): Binding {
    const cursor = this.#cursor;
    const target = this.target(use);
    return { target, fallback: cursor.accept("=") ? cursor.nested(() => this.assignment()) : undefined };
  }

  // pattern = "{" (property ("," property)* ","?)? "}" | array pattern
  // property = key ":" binding | name ("=" assignment)?
  #pattern(use: "declared" | "assigned"): Pattern {
    const cursor = this.#cursor;
    const start = cursor.take();
    const properties: (Name & Binding)[] = [];
    while (!cursor.accept("}")) {
      const { kind, text, at } = cursor.peek();
      if (kind === "name" && cursor.peek(1).text !== ":")
        properties.push({ name: text, at, ...this.binding("declared") });
      else {
        const key = this.key();
        cursor.expect(":");
        properties.push({ ...key, ...this.binding(use) });
      }
      if (!cursor.accept(",") && cursor.peek().text !== "}") throw cursor.unexpected("a comma or }");
    }
    return { kind: "pattern", at: start.at, isArray: false, properties };
  }

  // array pattern = "[" binding? ("," binding?)* "]"
  #arrayPattern(use: "declared" | "assigned"): Pattern {
    const cursor = this.#cursor;
    const start = cursor.take();
    const properties: (Name & Binding)[] = [];
    for (let index = 0; !cursor.accept("]"); index++) {
      const { text, at } = cursor.peek();
      if (text !== ",") properties.push({ name: `${index}`, at, ...this.binding(use) });
      if (!cursor.accept(",") && cursor.peek().text !== "]") throw cursor.unexpected("a comma or ]");
    }
    return { kind: "pattern", at: start.at, isArray: true, properties };
  }
}
