import { expect, test } from "vitest";
import { compile } from "../../../src/compile.js";
import { Arena, vector } from "../../../src/index.js";

const BOUND = {
  STEPS: [
    [1, 0],
    [-2, 5],
  ],
  cells: new Float32Array([4, 8, 9]),
  config: { range: [2, 7] },
  split: (x) => [Math.floor(x / 2), x % 2],
};

function filled() {
  const arena = new Arena({ a: "f64", b: "f64", list: vector("i16", 3) });
  for (let i = 0; i < 7; i++) arena.insert({ a: i, b: 10 - 3 * i, list: [i, 2 * i, 5] });
  return arena;
}

test.each([
  "[e.a, e.b] = [e.b, e.a]",
  "let [x, y] = [0, 1]; for (let i = 0; i < e.a; i++) [x, y] = [y, x + y]; e.b = x",
  "for (const [dx, dy] of p.STEPS) e.a = e.a * dx + dy",
  "for (const [dx, dy] of [[1, 2], [3, e.b]]) e.a = e.a * dx + dy",
  "const [x, , z,] = p.cells; e.a += x * z",
  "const [low, high] = p.config.range; e.a = Math.min(Math.max(e.a, low), high)",
  "[e.a, e.b] = p.split(e.a)",
  "const [x, y] = e.a > 2 ? [e.a, 1] : [2, e.b]; e.a = x - y",
  "const [{ x }, [y], z = 6] = [{ x: e.a }, [e.b]]; e.a = x * y + z",
  "const [x, y] = e.list; e.b = x + 10 * y",
  "const [x, y, z] = e.list; e.list = [z, y, x]",
])("%s gives what it gives on refs", (body) => {
  const source = new Function("e", "p", body);
  const [actual, expected] = [filled(), filled()];
  compile(actual, BOUND, source)();
  for (const ref of expected.refs()) source(ref, BOUND);
  const valuesOf = (arena) => Array.from(arena.refs(), ({ a, b, list }) => [a, b, list[0], list[1], list[2]]);
  expect(valuesOf(actual)).toEqual(valuesOf(expected));
});
