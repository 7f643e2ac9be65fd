// Tokens to expressions.
import { Mistake } from "../mistake.js";
import { type Cursor, TOP_LEVEL_ONLY } from "./cursor.js";
import { LOOPS } from "./loops.js";
import { numberOf, stringOf } from "./tokens.js";
import { type Expression, type Link, type Mention, type Property, pathOf } from "./tree.js";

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

let levels: Map<string, number> | undefined;

function levelOf(operator: string): number {
  levels ??= new Map(LEVELS.flatMap((texts, level) => texts.split(" ").map((text) => [text, level])));
  return levels.get(operator) ?? -1;
}

export function isLogical(operator: string): boolean {
  return operator === "&&" || operator === "||";
}

// expression = binary ("?" expression ":" expression)?
export function expression(cursor: Cursor): Expression {
  const test = binary(cursor, 0);
  const { at } = cursor.peek();
  if (!cursor.accept("?")) return test;
  const yes = inner(cursor);
  cursor.expect(":");
  return { kind: "choice", at, test, yes, no: inner(cursor) };
}

function inner(cursor: Cursor): Expression {
  return cursor.nested(() => expression(cursor));
}

// binary = unary (operator binary)*, for operators of at least this level
function binary(cursor: Cursor, least: number): Expression {
  const first = unary(cursor);
  const links: Link[] = [];
  while (levelOf(cursor.peek().text) >= least) {
    const { text, at } = cursor.take();
    const operator = /^[=!]==$/.test(text) ? text.slice(0, 2) : text;
    if (text === "??" && cursor.peek().text === "=")
      throw new Mistake(at, "Kernels have no ??=. For a handle, write ||=");
    const previous = links.at(-1)?.operator;
    if (previous && [previous, text].includes("??") && [previous, text].some(isLogical)) {
      throw new Mistake(at, "?? does not mix with && or ||. Write brackets, as in (a?.x ?? false) && b");
    }
    const operand = (): Expression => binary(cursor, levelOf(text === "??" ? "&&" : text) + 1);
    // The first operator inside a bracket is part of that bracket's level.
    links.push({ at, operator, operand: least === 0 ? operand() : cursor.nested(operand) });
  }
  return links.length > 0 ? { kind: "chain", at: first.at, first, links } : first;
}

// unary = ("-" | "+" | "!" | "~") unary | postfix ("**" unary)?
function unary(cursor: Cursor, afterSign = false): Expression {
  const { text, at } = cursor.peek();
  if (/^[-+!~]$/.test(text)) {
    cursor.take();
    return { kind: "unary", at, operator: text, operand: cursor.nested(() => unary(cursor, true)) };
  }
  const first = postfix(cursor, primary(cursor));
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
function postfix(cursor: Cursor, object: Expression): Expression {
  let longer: Expression;
  const optional = cursor.peek().text === "?." ? { optionalAt: cursor.take().at } : undefined;
  if (cursor.peek().startsLine && opensPattern(cursor)) throw new Mistake(cursor.peek().at, NO_DESTRUCTURING);
  if (cursor.accept("[")) {
    const index = inner(cursor);
    if (cursor.peek().text === ",")
      throw new Mistake(cursor.peek().at, "An index is one number, as in [y * width + x]");
    cursor.expect("]");
    longer = { kind: "index", at: index.at, object, index, ...optional };
  } else if (optional || cursor.accept(".")) {
    if (cursor.peek().kind !== "name") throw cursor.unexpected("a name");
    const { text, at } = cursor.take();
    if (text === "forEach" && cursor.peek().text === "(") throw new Mistake(at, LOOPS);
    longer = { kind: "member", at, object, name: text, ...optional };
    const mention = cursor.outline.mentions.at(-1);
    if (mention && pathOf(longer)) mention.path = { node: longer, isCalled: cursor.peek().text === "(" };
  } else if (cursor.accept("(")) longer = { kind: "call", at: object.at, callee: object, args: list(cursor, ")") };
  else return object;
  return cursor.nested(() => postfix(cursor, longer));
}

// list = (expression ("," expression)* ","?)?
function list(cursor: Cursor, close: string): Expression[] {
  const items: Expression[] = [];
  while (!cursor.accept(close)) {
    items.push(inner(cursor));
    if (!cursor.accept(",") && cursor.peek().text !== close) throw cursor.unexpected(`a comma or ${close}`);
  }
  return items;
}

// properties = (property ("," property)* ","?)?
// property = (name | string) ":" expression | name
function properties(cursor: Cursor): Property[] {
  const found: Property[] = [];
  while (!cursor.accept("}")) {
    const key = cursor.peek();
    const next = cursor.peek(1).text;
    const isShort = key.kind === "name" && (next === "," || next === "}");
    if (!isShort && (next !== ":" || (key.kind !== "name" && key.kind !== "string"))) {
      throw new Mistake(key.at, "Give each member by its name, as in { seconds: 3, damage: 2 }");
    }
    if (!isShort) {
      cursor.take();
      cursor.take();
    }
    found.push({ name: key.kind === "string" ? stringOf(key) : key.text, at: key.at, value: inner(cursor) });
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
function primary(cursor: Cursor): Expression {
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
