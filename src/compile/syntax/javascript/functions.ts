// A function's text to its tree.
import { Mistake } from "../../mistake.js";
import { Cursor, MAX_DEPTH, tooDeep } from "../cursor.js";
import { MAX_LENGTH, tokenizeFunction, tooLong } from "../tokens.js";
import type { Binding, JsFunction, JsStatement } from "../tree.js";
import { withoutCoverage } from "./coverage.js";
import { Expressions, startsArrow, startsAsync } from "./expressions.js";
import { isVariable, NO_ASYNC, NO_GENERATOR, NO_NATIVE } from "./refusals.js";
import { Statements } from "./statements.js";

/** Takes what `Function.prototype.toString` gives. Positions count from `start`, which `Texts.add` gives. */
export function parseFunction(text: string, start = 0): JsFunction {
  if (/\[native code\]\s*\}\s*$/.test(text.slice(-100))) throw new Mistake(start, NO_NATIVE);
  const cursor = new Cursor(withoutCoverage(tokenizeFunction(text, start)));
  const expressions: Expressions = new Expressions(cursor, () => readFunction(cursor, expressions));
  cursor.javascript = expressions;
  const tree = readFunction(cursor, expressions);
  if (cursor.peek().kind !== "end") throw cursor.unexpected("the end of the function");
  if (tree.length > MAX_LENGTH) throw tooLong(start);
  return tree;
}

// function = parameters "=>" (body | assignment) | head parameters body
function readFunction(cursor: Cursor, expressions: Expressions): JsFunction {
  const { at } = cursor.peek();
  const lengthBefore = cursor.outline.length;
  const isArrow = startsArrow(cursor);
  const name = isArrow ? undefined : head(cursor);
  const parameters =
    isArrow && cursor.peek().text !== "(" ? [expressions.binding("declared")] : parametersOf(cursor, expressions);
  if (isArrow) cursor.expect("=>");
  const first = cursor.peek();
  if (!isArrow && first.text !== "{") throw cursor.unexpected("{");
  const statements = new Statements(cursor, expressions);
  const body: JsStatement[] =
    first.text === "{" ? statements.body() : [{ kind: "return", at: first.at, value: expressions.assignment() }];
  const [length, depth] = [cursor.outline.length - lengthBefore, deepest([parameters, body], 0)];
  return { at, name, parameters, body, hoisted: [...statements.hoisted], length, depth };
}

// head = "function" name? | ("get" | "set")? ("#"? name | string | number | "[" … "]")
/** Returns the name that the function itself can see, which a method lacks. */
function head(cursor: Cursor): string | undefined {
  const { text, at } = cursor.peek();
  const isModifier = cursor.peek(1).text !== "(";
  if (startsAsync(cursor) || (text === "async" && isModifier)) throw new Mistake(at, NO_ASYNC);
  if (text === "class" && isModifier) throw cursor.unexpected("a function");
  const isMethod = !cursor.accept("function");
  if (cursor.peek().text === "*") throw new Mistake(at, NO_GENERATOR);
  if (!isMethod) return isVariable(cursor.peek()) ? cursor.take().text : undefined;
  if ((text === "get" || text === "set") && isModifier) cursor.take();
  cursor.accept("#");
  const key = cursor.peek();
  if (key.text !== "[" && !["name", "string", "number"].includes(key.kind)) throw cursor.unexpected("a function");
  for (let left = key.text === "[" ? cursor.pastBrackets() : 1; left > 0; left--) cursor.take();
  return undefined;
}

// parameters = "(" (binding ("," binding)* ","?)? ")"
function parametersOf(cursor: Cursor, expressions: Expressions): Binding[] {
  const parameters: Binding[] = [];
  cursor.expect("(");
  while (!cursor.accept(")")) {
    parameters.push(expressions.binding("declared"));
    if (!cursor.accept(",") && cursor.peek().text !== ")") throw cursor.unexpected("a comma or )");
  }
  return parameters;
}

/**
 * The depth of the deepest node in a part of the tree, which has `above` nodes over it. The cursor bounds only the
 * parser's own recursion: in `((a.b.c).d.e).f.g` the tree is deeper than that.
 */
function deepest(part: unknown, above: number): number {
  if (typeof part !== "object" || part === null) return above;
  const node = part as { readonly kind?: string; readonly at: number };
  const depth = node.kind ? above + 1 : above;
  if (depth > MAX_DEPTH) throw tooDeep(node.at);
  let most = depth;
  for (const child of Object.values(part)) most = Math.max(most, deepest(child, depth));
  return most;
}
