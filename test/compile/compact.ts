// For the tests of compact code. Each file that uses this must spy on `encode` with `vi.mock`.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect } from "vitest";
import { encode } from "../../src/compile/emit/binary.js";

const FIELDS = { x: "f32", y: "f32", d: "f64", e: "f64", u: "u32", n: "i32", m: "i32", i: vector("i32", 3) };
// Five rows are a whole group and part of another. Large values take the slow paths.
export const ROWS = [
  { x: 7.5, y: 2, d: 7.5, e: 2, u: 7, n: 3, m: 2, i: [1, 2, 3] },
  { x: 2 ** 100, y: 7, d: 1e300, e: 7, u: 2 ** 32 - 1, n: -3, m: 19, i: [2 ** 31 - 1, -(2 ** 31), 5] },
  { x: -(2 ** 24) - 2, y: 0.25, d: -1e17, e: 0.3, u: 2 ** 31, n: 7, m: 8, i: [-4, 0, 9] },
  { x: -0.5, y: Infinity, d: 5, e: 0, u: 0, n: 0, m: 0, i: [0, 0, 0] },
  { x: 123_456.75, y: -10, d: -0, e: 3, u: 99, n: -1, m: 31, i: [46_341, 46_341, 1] },
];

export function arenaOfRows(more = {}) {
  const arena = new Arena({ ...FIELDS, link: "handle", ...more });
  const handles = ROWS.map((row) => arena.insert(row));
  for (const [row, handle] of handles.slice(0, -1).entries()) arena.set(handle, { link: handles[row + 1] });
  return arena;
}

/** `compile`, which must make that form of code. */
const compileAs = (isCompact) => (arena, parameters, source) => {
  encode.mockClear();
  const kernel = compile(arena, parameters, source);
  expect(encode.mock.calls.some(([code]) => code.isCompact)).toBe(isCompact);
  return kernel;
};
export const [compileInline, compileCompact] = [false, true].map(compileAs);
