// The parser's place among the tokens, and what it says when it meets one that does not belong.
import { Mistake } from "../mistake.js";
import type { Token } from "./tokens.js";
import type { JsExpression, Name, Outline } from "./tree.js";

export const MAX_DEPTH = 200;

export const ASSIGNMENT = /^(>>>|>>|<<|\*\*|&&|\|\||\?\?|[-+*/%&|^])?=$/;

export const TOP_LEVEL_ONLY =
  "A function is defined at the top level, as function f(a) { … } or const f = (a) => …, and can only be called";

/** What JavaScript has and kernels lack, by the token that gives it away. */
const ADVICE: Readonly<Record<string, string>> = {
  "=>": TOP_LEVEL_ONLY,
  "=": "An assignment is a statement of its own. To compare, write ==",
  "++": "++ is a statement of its own",
  "--": "-- is a statement of its own",
};

export function emptyOutline(): Outline {
  return { mentions: [], declared: new Map(), length: 0, depth: 0, loops: 0 };
}

export function tooDeep(at: number): Mistake {
  return new Mistake(at, `The source is nested deeper than ${MAX_DEPTH}. Name some parts with const`);
}

/** The index of each closing bracket, by that of its opening bracket. */
function closersIn(tokens: readonly Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ text }, index) => {
    if (text === "(" || text === "[" || text === "{") open.push(index);
    else if (text === ")" || text === "]" || text === "}") closers.set(open.pop() ?? -1, index);
  });
  return closers;
}

/** The rules that a function adds to the grammar of expressions. */
export interface JavaScriptRules {
  /** An expression that may have commas. */
  sequence(): JsExpression;
  /** An item of a list, or a side of `?:`. */
  assignment(): JsExpression;
  /** Reads `operand`, with any `++` or `--` before or after it. */
  update(operand: () => JsExpression): JsExpression;
  /** Undefined if what comes next is read as it is in text. */
  primary(): JsExpression | undefined;
  /** The name of a property, before its colon. */
  key(): Name;
  /** The reason, if this token is JavaScript that a kernel lacks. */
  refusal(token: Token): Mistake | undefined;
}

export class Cursor {
  /** Undefined in text. */
  javascript: JavaScriptRules | undefined;
  /** That of the function that is being read, or else of the rest of the source. */
  outline: Outline = emptyOutline();
  readonly #tokens: readonly Token[];
  #closers: Map<number, number> | undefined;
  #next = 0;
  #depth = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  get depth(): number {
    return this.#depth;
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)];
  }

  /** Given how far ahead an opening bracket is, how far ahead the token after its closing bracket is. */
  pastBrackets(ahead = 0): number {
    this.#closers ??= closersIn(this.#tokens);
    return (this.#closers.get(this.#next + ahead) ?? this.#tokens.length) + 1 - this.#next;
  }

  take(): Token {
    const token = this.peek();
    this.#next++;
    this.outline.length += token.text.length;
    return token;
  }

  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(text);
  }

  unexpected(wanted: string): Mistake {
    const { text, at } = this.peek();
    const plain = new Mistake(at, `Expected ${wanted}, but found ${text.slice(0, 40) || "the end of the source"}`);
    if (this.javascript) return this.javascript.refusal(this.peek()) ?? plain;
    if (Object.hasOwn(ADVICE, text)) return new Mistake(at, ADVICE[text]);
    return ASSIGNMENT.test(text) ? new Mistake(at, `${text} is a statement of its own, and gives no value`) : plain;
  }

  /** Bounds the depth of the tree, and with it the recursion of every pass. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw tooDeep(this.peek().at);
    this.outline.depth = Math.max(this.outline.depth, this.#depth);
    const result = parse();
    this.#depth--;
    return result;
  }
}
