// The parser's place among the tokens, and what it says when it meets one that does not belong.
import { Mistake } from "../mistake.js";
import type { Token } from "./tokens.js";
import type { Outline } from "./tree.js";

export const MAX_DEPTH = 200;

export const ASSIGNMENT = /^(>>>|>>|<<|\*\*|&&|\|\||[-+*/%&|^])?=$/;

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

export class Cursor {
  /** That of the function that is being read, or else of the rest of the source. */
  outline: Outline = emptyOutline();
  readonly #tokens: readonly Token[];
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
    if (Object.hasOwn(ADVICE, text)) return new Mistake(at, ADVICE[text]);
    if (ASSIGNMENT.test(text)) return new Mistake(at, `${text} is a statement of its own, and gives no value`);
    return new Mistake(at, `Expected ${wanted}, but found ${text.slice(0, 40) || "the end of the source"}`);
  }

  /** Bounds the depth of the tree, and with it the recursion of every pass. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_DEPTH) {
      throw new Mistake(this.peek().at, `The source is nested deeper than ${MAX_DEPTH}. Name some parts with const`);
    }
    this.outline.depth = Math.max(this.outline.depth, this.#depth);
    const result = parse();
    this.#depth--;
    return result;
  }
}
