import { expect } from "vitest";
import { thrown } from "../support/helpers.js";

/** Compiles a source in which § stands before the mistake, checks that the error points there, and gives its advice. */
export function adviceAt(compileSource, marked) {
  const error = thrown(() => compileSource(marked.replace("§", "")));
  expect(error).toBeInstanceOf(SyntaxError);
  expect([error.line, error.column], error.message).toEqual([1, marked.indexOf("§") + 1]);
  return error.message.split("\n")[0];
}
