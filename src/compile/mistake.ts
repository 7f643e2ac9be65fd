// Mistakes in a kernel's source. An editor cannot check the text, so the message has to do that job.

/** Thrown by the passes, which know only a position. `compile` turns it into a `SyntaxError`. */
export class Mistake {
  readonly at: number;
  readonly advice: string;
  /** For a mistake inside a function: the positions of the calls that led there, the innermost first. */
  readonly calls: number[];

  constructor(at: number, advice: string, calls: readonly number[] = []) {
    this.calls = [...calls];
    this.at = at;
    this.advice = advice;
  }
}

export function tooLarge(at: number): Mistake {
  return new Mistake(at, "The kernel grows too large here. Split it into several, or use narrower vectors");
}

/** What `compile` throws for a mistake in the source. Both numbers count from 1. */
export interface KernelSyntaxError extends SyntaxError {
  readonly line: number;
  readonly column: number;
}

interface Text {
  readonly text: string;
  /** The position of its first character. */
  readonly start: number;
  /** Of the parameter whose function it is. Undefined for the kernel's own source. */
  readonly name: string | undefined;
}

/** The texts of a kernel and of its function parameters, laid end to end, so that one number is a place in any of them. */
export class Texts {
  readonly #texts: Text[] = [];

  /** Returns the position of the text's first character, which `parseFunction` takes. The kernel's own has no name. */
  add(text: string, name?: string): number {
    const last = this.#texts.at(-1);
    // The end of a text is a position too.
    const start = last ? last.start + last.text.length + 1 : 0;
    this.#texts.push({ text, start, name });
    return start;
  }

  holding(at: number): Text {
    return this.#texts.filter(({ start }) => start <= at).at(-1) ?? this.#texts[0];
  }
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
/** How much of a long line is shown on each side of the caret. */
const CONTEXT = 70;

/** The position's line and column, and the text that names and shows it. */
function locate(texts: string | Texts, position: number): { line: number; column: number; text: string } {
  const {
    text: source,
    start,
    name,
  } = typeof texts === "string" ? { text: texts, start: 0, name: undefined } : texts.holding(position);
  const at = position - start;
  const lines = source.slice(source[0] === "\ufeff" ? 1 : 0, at).split(LINE_BREAK);
  const [line, before] = [lines.length, lines[lines.length - 1]];
  const column = before.length + 1;
  const shown = before.slice(-CONTEXT);
  const after = source.slice(at, at + CONTEXT).split(LINE_BREAK)[0];
  // Tabs stay, so that the caret lines up however wide they are drawn.
  const text = `(line ${line}, column ${column}${name === undefined ? "" : ` of the parameter ${name}`})\n${shown}${after}\n${shown.replace(/[^\t]/g, " ")}^`;
  return { line, column, text };
}

export function syntaxError(source: string | Texts, { at, advice, calls }: Mistake): KernelSyntaxError {
  const { line, column, text } = locate(source, at);
  // Of a long chain of calls, the two ends say the most.
  const shown = calls.filter((_, i) => i < 2 || i >= calls.length - 2);
  const message = [`${advice} ${text}`, ...shown.map((call) => `In this call ${locate(source, call).text}`)].join("\n");
  // Defined, not assigned: Safari has its own `line` and `column`.
  const property = (value: number): PropertyDescriptor => ({ value, enumerable: true, configurable: true });
  const properties = { line: property(line), column: property(column) };
  return Object.defineProperties(new SyntaxError(message), properties) as KernelSyntaxError;
}
