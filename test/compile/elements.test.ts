// `v[i]` with any whole index.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";

const INDICES = [0, 1, 2, -0, -1, 3, 4, 2 ** 31, 2 ** 32, 2 ** 32 + 1, -(2 ** 32), 1e300, Infinity, NaN];

function run(type, elements, source) {
  const arena = new Arena({ v: vector(type, 3), at: "f64", out: "f64" });
  arena.insertAll(INDICES.map((at) => ({ v: elements, at })));
  compile(arena, { all: arena, p: vector(type, 3) }, source)({ p: elements });
  return [...arena.values()];
}

const TYPES = [
  ["f32", [0.5, -0, NaN]],
  ["f64", [0.1, Infinity, -3]],
  ["u32", [2 ** 32 - 2, 0, 7]],
  ["i8", [-128, 5, 100]],
];

test.each(TYPES)("a vector of %s gives its element at any index, and 0 outside", (type, elements) => {
  const reads = ["v[floor(at)]", "p[floor(at)]", "(+v)[floor(at)]", "all.atRow(0)?.v[floor(at)] ?? 9"];
  for (const source of [...reads.map((read) => `out = ${read}`), "let w = v * 0; w = v; out = w[floor(at)]"]) {
    const outs = run(type, elements, source).map(({ out }) => out);
    expect(outs, source).toEqual(INDICES.map((at) => elements[at] ?? 0));
  }
});

test.each(TYPES)("a write to a vector of %s changes one element, and none outside", (type, elements) => {
  const changed = (change) => INDICES.map((at) => elements.map((x, i) => (i === at ? change(x) : x)));
  const after = (source) => run(type, elements, source).map(({ v }) => [...v]);
  expect(after("v[floor(at)] = 3")).toEqual(changed(() => 3));
  expect(after("v[floor(at)]++")).toEqual(changed((x) => x + 1));
  expect(after("let w = v; w[floor(at)] += 1; v = w")).toEqual(changed((x) => x + 1));
  expect(after("if (at > 0) v[floor(at)] = 3")[0]).toEqual(elements);
});

test("a constant index outside the vector reads 0 and writes nothing", () => {
  const [{ v, out }] = run("i32", [1, 2, 3], "v[3] = 9; v[-1] = 9; out = 5 + v[3] + vec(1, 2)[2]");
  expect([[...v], out]).toEqual([[1, 2, 3], 5]);
});

test("the index is worked out before the write that changes it", () => {
  expect([...run("i32", [1, 1, 0], "v[v[1]] = 2")[0].v]).toEqual([1, 2, 0]);
});

test("a loop's counter goes through a vector", () => {
  const source = "let w = vec(0, 0, 0); for (let i = 0; i < 5; i++) { w[2 - i] += v[i]; out += vec(1, 0.5)[i] } v = w";
  const [{ v, out }] = run("f32", [1.5, 2, 3], source);
  expect([[...v], out]).toEqual([[3, 2, 1.5], 1.5]);
});

test("a vector of handles gives the null handle outside", () => {
  const arena = new Arena({ links: vector("handle", 2), at: "i32", out: "handle" });
  const handles = [1, 2].map((at) => arena.insert({ at }));
  compile(arena, {}, "out = this; links[at] = this; out = links[at]")();
  expect(handles.map((handle) => arena.get(handle).out)).toEqual([handles[0], 0]);
});
