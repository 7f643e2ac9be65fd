import { buildSync } from "esbuild";
import { expect, test } from "vitest";

/** A piece of text from the query, from its conditions, from its loops and from the scan. */
const TRACES = ["Query(", "The conditions", "findRows", "The comparison of strings"];

function tracesIn(names: string): string[] {
  const stdin = { contents: `export { ${names} } from "./dist/index.js";`, resolveDir: process.cwd() };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, write: false, format: "esm" }).outputFiles;
  return TRACES.filter((trace) => text.includes(trace));
}

test("only a bundle that uses query has its code", () => {
  expect(tracesIn("Arena, query")).toEqual(TRACES);
  expect(tracesIn("Arena")).toEqual([]);
});
