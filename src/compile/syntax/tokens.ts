// Text to tokens.
import { Mistake } from "../mistake.js";

export interface Token {
  /** A "counter" stands for all the tokens of a coverage counter, and has no text. */
  readonly kind: "name" | "number" | "string" | "symbol" | "counter" | "unreadable" | "end";
  /** As it stands in the source, so a string has its quotes. Only a name has its escapes worked out. */
  readonly text: string;
  readonly at: number;
  readonly startsLine: boolean;
}

export const MAX_LENGTH = 100_000;

/** `\s` includes non-breaking spaces and the byte order mark. */
const GAP = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;

type Kinds = readonly (readonly [Token["kind"], RegExp])[];

const KINDS: Kinds = [
  ["name", /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy],
  // Takes the letters that follow too, so that `1.0f` is one bad number.
  ["number", /0[xXbBoO]\w*|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d+)?\w*/y],
  ["string", /"(?:[^"\\\n\r]|\\\r\n|\\[\s\S])*"|'(?:[^'\\\n\r]|\\\r\n|\\[\s\S])*'/y],
  // Two signs before a number are two signs, as when a negative number is put in after a minus.
  [
    "symbol",
    /(?:\+\+|--)(?![\d.]|Infinity\b)|=>|[=!]==|\?\?=?|\?\.(?!\d)|\/\*|(?:>>>|>>|<<|\*\*|&&|\|\||[-+*/%&|^<>=!])=?|[~?:.,;()[\]{}]/y,
  ],
];

const KINDS_IN_FUNCTIONS: Kinds = [
  [
    "name",
    /(?:[\p{ID_Start}$_]|\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]+\})(?:[\p{ID_Continue}$]|\u200c|\u200d|\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]+\})*/uy,
  ],
  ["string", /`(?:[^`\\]|\\[\s\S])*`/y],
  ["symbol", /\.\.\.|#/y],
];

function match(pattern: RegExp, source: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0] ?? "";
}

function tokenAt(source: string, at: number, kinds: Kinds): Pick<Token, "kind" | "text"> | undefined {
  for (const [kind, pattern] of kinds) {
    const text = match(pattern, source, at);
    if (text) return text === "/*" ? undefined : { kind, text };
  }
  return undefined;
}

/** Why no token starts with this text. */
export function unreadable(text: string, at: number): Mistake {
  if (text.startsWith("/*")) return new Mistake(at, "This comment has no end. Close it with */");
  const code = text.codePointAt(0) as number;
  const character = String.fromCodePoint(code);
  if ("\"'".includes(character)) return new Mistake(at, `This string has no end. Close it with ${character}`);
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  return new Mistake(at, `The character ${character} (${name}) is not part of the language. Remove or replace it`);
}

/** Positions count from `start`. The tokens stop after one that is unreadable. */
function scan(source: string, start: number, kinds: Kinds): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  for (let next = 0; next < source.length; ) {
    const gap = match(GAP, source, next);
    if (gap) {
      startsLine ||= /[\n\r\u2028\u2029]/.test(gap);
      next += gap.length;
      continue;
    }
    const at = start + next;
    const { kind, text } = tokenAt(source, next, kinds) ?? { kind: "unreadable", text: source.slice(next, next + 2) };
    tokens.push({ kind, text: kind === "name" ? withoutEscapes(text, at) : text, at, startsLine });
    if (kind === "unreadable") break;
    startsLine = false;
    next += text.length;
  }
  tokens.push({ kind: "end", text: "", at: start + source.trimEnd().length, startsLine: true });
  return tokens;
}

export function tooLong(at: number): Mistake {
  return new Mistake(at, "The source is longer than 100,000 characters. Split it into several kernels");
}

export function tokenize(source: string): Token[] {
  if (source.length > MAX_LENGTH) throw tooLong(MAX_LENGTH);
  const tokens = scan(source, 0, KINDS);
  const last = tokens.at(-2);
  if (last?.kind === "unreadable") throw unreadable(last.text, last.at);
  return tokens;
}

/**
 * What is unreadable is left for the parser to meet, which may see the cause first: the start of a regular expression.
 * Comments and coverage counters can make up most of a function's text, so the exact limit is the parser's too.
 */
export function tokenizeFunction(source: string, start: number): Token[] {
  if (source.length > 20 * MAX_LENGTH) throw tooLong(start + MAX_LENGTH);
  return scan(source, start, [...KINDS_IN_FUNCTIONS, ...KINDS]);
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

function withoutEscapes(text: string, at: number): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_, code: string, offset: number) => unescaped(code, at + offset));
}

export function stringOf({ text, at }: Token): string {
  const content = text.slice(1, -1);
  if (text[0] === "`" && content.replace(ESCAPE, " ").includes("${")) {
    throw new Mistake(at, "A kernel cannot build a string. Write the name in full, or build it outside the kernel");
  }
  return withoutEscapes(content, at + 1);
}
