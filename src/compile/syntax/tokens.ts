// Text to tokens.
import { Mistake } from "../mistake.js";

export interface Token {
  readonly kind: "name" | "number" | "string" | "symbol" | "end";
  /** As it stands in the source, so a string has its quotes. */
  readonly text: string;
  readonly at: number;
  readonly startsLine: boolean;
}

export const MAX_LENGTH = 100_000;

/** `\s` includes non-breaking spaces and the byte order mark. */
const GAP = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const KINDS = [
  ["name", /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy],
  // Takes the letters that follow too, so that `1.0f` is one bad number.
  ["number", /0[xXbBoO]\w*|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d+)?\w*/y],
  ["string", /"(?:[^"\\\n\r]|\\\r\n|\\[\s\S])*"|'(?:[^'\\\n\r]|\\\r\n|\\[\s\S])*'/y],
  // Two signs before a number are two signs, as when a negative number is put in after a minus.
  [
    "symbol",
    /(?:\+\+|--)(?![\d.]|Infinity\b)|=>|[=!]==|\?\?|\?\.(?!\d)|\/\*|(?:>>>|>>|<<|\*\*|&&|\|\||[-+*/%&|^<>=!])=?|[~?:.,;()[\]{}]/y,
  ],
] as const;

function match(pattern: RegExp, source: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0] ?? "";
}

function tokenAt(source: string, at: number, startsLine: boolean): Token {
  for (const [kind, pattern] of KINDS) {
    const text = match(pattern, source, at);
    if (text === "/*") throw new Mistake(at, "This comment has no end. Close it with */");
    if (text) return { kind, text, at, startsLine };
  }
  const code = source.codePointAt(at) as number;
  const character = String.fromCodePoint(code);
  if ("\"'".includes(character)) throw new Mistake(at, `This string has no end. Close it with ${character}`);
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  throw new Mistake(at, `The character ${character} (${name}) is not part of the language. Remove or replace it`);
}

export function tokenize(source: string): Token[] {
  if (source.length > MAX_LENGTH) {
    throw new Mistake(MAX_LENGTH, "The source is longer than 100,000 characters. Split it into several kernels");
  }
  const tokens: Token[] = [];
  let startsLine = true;
  for (let at = 0; at < source.length; ) {
    const gap = match(GAP, source, at);
    if (gap) {
      startsLine ||= /[\n\r\u2028\u2029]/.test(gap);
      at += gap.length;
    } else {
      const token = tokenAt(source, at, startsLine);
      tokens.push(token);
      startsLine = false;
      at += token.text.length;
    }
  }
  tokens.push({ kind: "end", text: "", at: source.trimEnd().length, startsLine: true });
  return tokens;
}

export function numberOf({ text, at }: Token): number {
  const value = Number(text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, ""));
  if (/^0\d/.test(text)) throw new Mistake(at, "A number does not start with 0. Leave it out, or write 0o for octal");
  if (Number.isNaN(value))
    throw new Mistake(at, `${text} is not a number. Write it as JavaScript does, with no suffix`);
  return value;
}

const ESCAPES: Readonly<Record<string, string | undefined>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|0\d|\r\n|[\s\S])/g;

/** What `code` stands for after a backslash, as in JavaScript. Octal escapes are refused, and `\8` is a plain 8. */
function unescaped(code: string, at: number): string {
  if (code === "0") return "\0";
  if (/^[0-7]/.test(code)) throw new Mistake(at, `\\${code} is not an escape. Write a character's code as in \\x41`);
  if (/^[\n\r\u2028\u2029]/.test(code)) return "";
  if (!/^[xu]/.test(code)) return ESCAPES[code] ?? code;
  const point = Number.parseInt(code.replace(/[xu{}]/g, ""), 16);
  if (point <= 0x10ffff) return String.fromCodePoint(point);
  const advice =
    code === "x" ? "two hex digits, as in \\x41" : "four hex digits, as in \\u0041, or a code up to \\u{10FFFF}";
  throw new Mistake(at, `The escape \\${code[0]} takes ${advice}. For a backslash, write two`);
}

export function stringOf({ text, at }: Token): string {
  return text.slice(1, -1).replace(ESCAPE, (_, code: string, offset: number) => unescaped(code, at + 1 + offset));
}
