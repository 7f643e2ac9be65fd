import { Arena, NULL_HANDLE } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { outputs } from "./example.js";

test("atRow gives the entity in that row, and none for any other number", () => {
  expect(outputs("out = all.atRow(n)?.n ?? 99", [1, 4, -1, 5, 0])).toEqual([4, 0, 99, 99, 1]);
  for (const i of [Number.NaN, Infinity, -Infinity, 2 ** 31, 2 ** 32, 2 ** 32 + 1]) {
    expect(outputs("out = all.atRow(floor(i)) ? 1 : 2", [0, 0], { i: "f64" }, { i })).toEqual([2, 2]);
  }
});

test("a stencil sees its neighbours as they stood at the start", () => {
  const source = "n = (all.atRow(row - 1)?.n ?? 0) + (all.atRow(row + 1)?.n ?? 0); out = n";
  expect(outputs(source, [1, 2, 4, 8, 16, 32])).toEqual([2, 5, 10, 20, 40, 16]);
});

test.each(["8 - row", "row - 2", "2 + row", "all.size - 1 - row", "6 - (row + 1)", "row + row", "-row + 5"])(
  "atRow(%s) gives each entity the row that it asked for",
  (index) => {
    const values = [10, 11, 12, 13, 14, 15, 16, 17, 18];
    const rowFor = new Function("row", "all", `return ${index}`);
    const expected = values.map((_, row) => values[rowFor(row, { size: values.length })] ?? 99);
    expect(outputs(`out = all.atRow(${index})?.n ?? 99`, values)).toEqual(expected);
  },
);

test("row and size are the arena's, also in a run over a range", () => {
  const all = new Arena({ out: "i32" });
  all.insertMany(7);
  compile(all, { all }, "out = all.size * 10 + row")({}, { from: 1, to: 6 });
  expect([...all.column("out")]).toEqual([0, 71, 72, 73, 74, 75, 0]);
});

test("a parameter or a local called row hides it", () => {
  expect(outputs("out = row", [0, 0], { row: "u8" }, { row: 9 })).toEqual([9, 9]);
  expect(outputs("{ let row = 5; row++; out = row } out += row", [0, 0])).toEqual([6, 7]);
});

test.each([
  ["a second atRow of the same index", "if (all.atRow(n + 1)) out = all.atRow(n + 1).n", [1, 0]],
  ["a get of an entity", "out = all.get(all.atRow(n))?.n ?? 9", [0, 1]],
  ["a choice of entities", "const e = n ? all.atRow(0) : all.atRow(1); if (e) out = e.n + 10", [11, 10]],
  ["a second entity as a fallback", "const e = all.atRow(n + 1) ?? all.atRow(0); if (e) out = e.n + 10", [11, 10]],
  ["a chain of fallbacks", "out = all.atRow(n + 2)?.n ?? all.atRow(n + 1)?.['n'] ?? 4 + 3", [1, 7]],
  ["a comparison with this", "out = all.atRow(0) == this ? 1 : 2", [1, 2]],
  [
    "a test in a loop that assigns something else",
    "const i = n; if (all.atRow(i)) for (const o of all) n = all.atRow(i).n; out = n",
    [0, 1],
  ],
])("an entity can be read through %s", (_, source, expected) => {
  expect(outputs(source, [0, 1])).toEqual(expected);
});

test("?. gives a field of any type, or the fallback", () => {
  const schema = { pos: "vec2", on: "bool", to: "handle", y: "f32", link: "handle" };
  const all = new Arena(schema);
  const far = all.insert({ pos: [1, 2], on: true });
  const near = all.insert({ pos: [3, 4], link: far });
  const last = all.insert({ link: near });
  const source = `
    const e = all.get(link);
    pos = e?.pos ?? -1;
    y = e?.pos.y ?? NaN;
    on = e?.on ?? true;
    to = e?.link ?? this;
    if (e?.on ?? false) y += e.pos.x`;
  compile(all, { all }, source)();
  expect(all.get(far)).toMatchObject({ pos: { x: -1, y: -1 }, y: Number.NaN, on: true, to: far });
  expect(all.get(near)).toMatchObject({ pos: { x: 1, y: 2 }, y: 3, on: true, to: NULL_HANDLE });
  expect(all.get(last)).toMatchObject({ pos: { x: 3, y: 4 }, y: 4, on: false, to: far });
});

test("get takes a field that the source has assigned, and an entity that is not there stands for null", () => {
  const all = new Arena({ n: "u8", to: "handle" });
  const handles = [1, 2, 3].map((n) => all.insert({ n }));
  compile(all, { all }, "to = all.atRow(row + 1); n = all.get(to)?.n ?? 0")();
  expect([...all.column("to")]).toEqual([handles[1], handles[2], NULL_HANDLE]);
  expect([...all.column("n")]).toEqual([2, 3, 0]);
});
