// Tokens to expressions, for text and for functions. What only a function has is behind `cursor.javascript`.
import { Mistake } from "../mistake.js";
import { type Cursor, TOP_LEVEL_ONLY } from "./cursor.js";
import { LOOPS } from "./loops.js";
import { numberOf, stringOf } from "./tokens.js";
import {
  type Expression,
  type JsExpression,
  type JsOnly,
  type Link,
  type Mention,
  type Name,
  type Property,
  pathOf,
} from "./tree.js";

/** From the loosest to the tightest, as in JavaScript. */
const LEVELS = ["??", "||", "&&", "|", "^", "&", "== != === !==", "< <= > >=", "<< >> >>>", "+ -", "* / %"];

export const LITERALS: Readonly<Record<string, number | boolean | null>> = {
  true: true,
  false: false,
  null: null,
  NULL_HANDLE: null,
  NaN: Number.NaN,
  Infinity: Number.POSITIVE_INFINITY,
};

export const KEYWORDS = ["let", "const", "if", "else", "for", "return", "break", "continue", "this"];

export const NO_DESTRUCTURING =
  "Kernels have no destructuring. Assign one at a time, and swap through a temporary: const t = a; a = b; b = t";

export const NO_OBJECTS =
  "A kernel has no objects, except to assign to an optional field. It has numbers, bools, handles, and vectors from vec(a, b)";

const NO_FOR_EACH = "A kernel has no forEach. Write a loop, as in for (const other of arena) { … }";

let levels: Map<string, number> | undefined;

function levelOf(operator: string): number {
  levels ??= new Map(LEVELS.flatMap((texts, level) => texts.split(" ").map((text) => [text, level])));
  return levels.get(operator) ?? -1;
}

export function isLogical(operator: string): boolean {
  return operator === "&&" || operator === "||";
}

/** An expression in text, where no rule makes a node that only functions have. */
export function expression(cursor: Cursor): Expression {
  return conditional(cursor) as Expression;
}

// conditional = binary ("?" expression ":" expression)?
export function conditional(cursor: Cursor): JsExpression {
  const test = binary(cursor, 0);
  const { at } = cursor.peek();
  if (!cursor.accept("?")) return test;
  const yes = inner(cursor);
  cursor.expect(":");
  return { kind: "choice", at, test, yes, no: inner(cursor) };
}

function inner(cursor: Cursor): JsExpression {
  return cursor.nested(() => cursor.javascript?.assignment() ?? conditional(cursor));
}

// binary = unary (operator binary)*, for operators of at least this level
function binary(cursor: Cursor, least: number): JsExpression {
  const first = unary(cursor);
  const links: Link<JsOnly>[] = [];
  while (levelOf(cursor.peek().text) >= least) {
    const { text, at } = cursor.take();
    const operator = !cursor.javascript && /^[=!]==$/.test(text) ? text.slice(0, 2) : text;
    const previous = links.at(-1)?.operator;
    if (previous && [previous, text].includes("??") && [previous, text].some(isLogical)) {
      throw new Mistake(at, "?? does not mix with && or ||. Write brackets, as in (a?.x ?? false) && b");
    }
    const operand = (): JsExpression => binary(cursor, levelOf(text === "??" ? "&&" : text) + 1);
    // The first operator inside a bracket is part of that bracket's level.
    links.push({ at, operator, operand: least === 0 ? operand() : cursor.nested(operand) });
  }
  if (!cursor.javascript && cursor.peek().text === "??=") {
    throw new Mistake(cursor.peek().at, "Kernels have no ??=. For a handle, write ||=");
  }
  return links.length > 0 ? { kind: "chain", at: first.at, first, links } : first;
}

// unary = ("-" | "+" | "!" | "~") unary | postfix ("**" unary)?
function unary(cursor: Cursor, afterSign = false): JsExpression {
  const { text, at } = cursor.peek();
  if (/^[-+!~]$/.test(text) || (cursor.javascript && (text === "void" || text === "typeof"))) {
    cursor.take();
    return { kind: "unary", at, operator: text, operand: cursor.nested(() => unary(cursor, true)) };
  }
  const operand = (): JsExpression => postfix(cursor, cursor.javascript?.primary() ?? primary(cursor));
  const first = cursor.javascript?.update(operand) ?? operand();
  const power = cursor.peek();
  if (!cursor.accept("**")) return first;
  if (afterSign) throw new Mistake(power.at, "A sign before ** is ambiguous. Write (-a) ** b or -(a ** b)");
  const links = [{ at: power.at, operator: "**", operand: cursor.nested(() => unary(cursor)) }];
  return { kind: "chain", at, first, links };
}

/** Whether `[a, b] =` comes next. After a line with no semicolon, it would be taken for an index. */
function opensPattern(cursor: Cursor): boolean {
  if (cursor.peek().text !== "[") return false;
  let [ahead, hasComma] = [1, false];
  for (let open = 1; open > 0 && cursor.peek(ahead).kind !== "end"; ahead++) {
    const { text } = cursor.peek(ahead);
    open += text === "[" || text === "(" ? 1 : text === "]" || text === ")" ? -1 : 0;
    hasComma ||= open === 1 && text === ",";
  }
  return hasComma && cursor.peek(ahead).text === "=";
}

// postfix = primary (("." | "?.") name | "?."? "[" expression "]" | "(" list ")")*
function postfix(cursor: Cursor, object: JsExpression): JsExpression {
  let longer: JsExpression;
  const optional = cursor.peek().text === "?." ? { optionalAt: cursor.take().at } : undefined;
  const { javascript } = cursor;
  if (!javascript && cursor.peek().startsLine && opensPattern(cursor))
    throw new Mistake(cursor.peek().at, NO_DESTRUCTURING);
  if ((javascript || !optional) && cursor.accept("(")) {
    longer = { kind: "call", at: object.at, callee: object, args: list(cursor, ")"), ...optional };
  } else if (cursor.accept("[")) {
    const index = javascript ? cursor.nested(() => javascript.sequence()) : inner(cursor);
    if (cursor.peek().text === ",")
      throw new Mistake(cursor.peek().at, "An index is one number, as in [y * width + x]");
    cursor.expect("]");
    longer = { kind: "index", at: index.at, object, index, ...optional };
  } else if (optional || cursor.accept(".")) {
    if (cursor.peek().kind !== "name") throw cursor.unexpected("a name");
    const { text, at } = cursor.take();
    if (text === "forEach" && cursor.peek().text === "(") throw new Mistake(at, javascript ? NO_FOR_EACH : LOOPS);
    longer = { kind: "member", at, object, name: text, ...optional };
    const mention = cursor.outline.mentions.at(-1);
    if (mention && pathOf(longer)) mention.path = { node: longer as Expression, isCalled: cursor.peek().text === "(" };
  } else return object;
  return cursor.nested(() => postfix(cursor, longer));
}

// list = (expression ("," expression)* ","?)?
export function list(cursor: Cursor, close: string): JsExpression[] {
  const items: JsExpression[] = [];
  while (!cursor.accept(close)) {
    items.push(inner(cursor));
    if (!cursor.accept(",") && cursor.peek().text !== close) throw cursor.unexpected(`a comma or ${close}`);
  }
  return items;
}

/** Reads up to a property's value. In `{ x }` the name is the value too, and so is left to be read. */
function keyOf(cursor: Cursor): Name {
  const key = cursor.peek();
  const { kind, text, at } = key;
  if (kind === "name" && [",", "}"].includes(cursor.peek(1).text)) return { name: text, at };
  const found = cursor.javascript?.key() ?? (kind === "name" || kind === "string" ? cursor.take() : undefined);
  if (!found || !cursor.accept(":"))
    throw new Mistake(at, "Give each member by its name, as in { seconds: 3, damage: 2 }");
  return "name" in found ? found : { name: kind === "string" ? stringOf(key) : text, at };
}

// properties = (property ("," property)* ","?)?
// property = (name | string) ":" expression | name
function properties(cursor: Cursor): Property<JsOnly>[] {
  const found: Property<JsOnly>[] = [];
  while (!cursor.accept("}")) {
    found.push({ ...keyOf(cursor), value: inner(cursor) });
    if (!cursor.accept(",") && cursor.peek().text !== "}") throw cursor.unexpected("a comma or }");
  }
  return found;
}

/** Whether the bracket that comes next opens the parameters of an arrow function. */
function opensParameters(cursor: Cursor): boolean {
  let ahead = 1;
  while (cursor.peek(ahead).kind === "name" || cursor.peek(ahead).text === ",") ahead++;
  return cursor.peek(ahead).text === ")" && cursor.peek(ahead + 1).text === "=>";
}

// primary = number | string | name | "this" | "(" expression ")" | "[" list "]" | "{" properties "}"
function primary(cursor: Cursor): JsExpression {
  const { kind, text, at } = cursor.peek();
  if (kind === "number") {
    const token = cursor.take();
    return { kind: "literal", at, value: numberOf(token), isDecimal: /^[\d_]*[.eE]/.test(token.text) };
  }
  if (kind === "string") return { kind: "string", at, value: stringOf(cursor.take()) };
  const next = cursor.peek(1);
  const precedesName = next.kind === "name" && !next.startsLine;
  if ((text === "(" && opensParameters(cursor)) || (text === "function" && (precedesName || next.text === "("))) {
    throw new Mistake(at, TOP_LEVEL_ONLY);
  }
  if (text === "new" && precedesName) throw new Mistake(at, NO_OBJECTS);
  if (cursor.accept("{")) return { kind: "object", at, properties: properties(cursor) };
  if (cursor.accept("this")) {
    cursor.outline.mentions.push({ name: text, at, isCalled: false, depth: cursor.depth });
    return { kind: "this", at };
  }
  if (cursor.accept("[")) return { kind: "list", at, items: list(cursor, "]") };
  if (cursor.accept("(")) {
    const content = inner(cursor);
    cursor.expect(")");
    // `(f)(x)` is a call of f too.
    if (content.kind === "name" && cursor.peek().text === "(") {
      const { mentions } = cursor.outline;
      mentions.push({ ...(mentions.pop() as Mention), isCalled: true });
    }
    return content;
  }
  if (kind !== "name" || KEYWORDS.includes(text)) throw cursor.unexpected("a value");
  cursor.take();
  if (text === "$" && next.text === "{")
    throw new Mistake(at, "Only a string between backticks interpolates. Use those");
  if (Object.hasOwn(LITERALS, text)) return { kind: "literal", at, value: LITERALS[text] };
  cursor.outline.mentions.push({ name: text, at, isCalled: next.text === "(", depth: cursor.depth });
  return { kind: "name", at, name: text };
}
