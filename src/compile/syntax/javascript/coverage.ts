// Istanbul measures coverage by writing counters into a function: `cov_1a2b().s[3]++` for a statement, `.f[0]++` for the
// function and `.b[1][0]++` for a branch. Each becomes one token here, which the parser passes over.
import type { Token } from "../tokens.js";

/** Stands for any number in a form. */
const NUMBER = "0";

/** In tokens. */
const MAX_LOGIC_TEST = 100;

const FUNCTION_COUNTER = [".", "f", "[", NUMBER, "]", "++"];
const COUNTERS = [
  FUNCTION_COUNTER,
  [".", "s", "[", NUMBER, "]", "++"],
  [".", "b", "[", NUMBER, "]", "[", NUMBER, "]", "++"],
];

function follows(tokens: readonly Token[], from: number, form: readonly string[]): boolean {
  return form.every((text, i) =>
    text === NUMBER ? tokens[from + i]?.kind === "number" : tokens[from + i]?.text === text,
  );
}

/** Names of Istanbul's object. A minifier may have renamed it, but every instrumented function counts its own calls. */
function coverageNames(tokens: readonly Token[]): Set<string> {
  const form = ["(", ")", ...FUNCTION_COUNTER];
  const isCoverage = ({ kind, text }: Token, i: number): boolean =>
    kind === "name" &&
    tokens[i - 1]?.text !== "." &&
    (follows(tokens, i + 1, form) || (text.startsWith("cov_") && follows(tokens, i + 1, FUNCTION_COUNTER)));
  return new Set(tokens.filter(isCoverage).map(({ text }) => text));
}

export function withoutCoverage(tokens: readonly Token[]): readonly Token[] {
  const names = coverageNames(tokens);
  if (names.size === 0) return tokens;

  /** The index after `cov_1a2b()` and then `form`, if those stand at `from`. Old versions have no brackets. */
  function past(from: number, form: readonly string[]): number | undefined {
    if (!names.has(tokens[from]?.text) || tokens[from - 1]?.text === ".") return undefined;
    const next = from + (follows(tokens, from + 1, ["(", ")"]) ? 3 : 1);
    return follows(tokens, next, form) ? next + form.length : undefined;
  }

  /** The option `reportLogic` turns an operand `x` into `temp = x, (a test of temp ? a counter : null), temp`. */
  function pastLogic(from: number): number | undefined {
    const temp = (at: number, ...more: string[]): number | undefined =>
      past(at, [".", `${tokens[at]?.text}_temp`, ...more]);
    if (!follows(tokens, from, [",", "("]) || !temp(from + 2, "&&")) return temp(from, "=");
    const length = tokens.slice(from, from + MAX_LOGIC_TEST).findIndex(({ text }) => text === "null");
    return follows(tokens, from + length, ["null", ")", ","]) ? temp(from + length + 3) : undefined;
  }

  const kept: Token[] = [];
  for (let next = 0; next < tokens.length; ) {
    const token = tokens[next];
    const pastCounter = COUNTERS.map((form) => past(next, form)).find(Boolean);
    const end = pastCounter ?? pastLogic(next);
    if (pastCounter) kept.push({ ...token, kind: "counter", text: "" });
    else if (!end) kept.push(token);
    next = end ?? next + 1;
  }
  return kept;
}
