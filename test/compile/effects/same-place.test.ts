// `p = max(p, x)` names its place twice. If the two were not seen to be one, it would be a plain assignment, and the last row would win.
import { Arena, optional } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";

const FUNCTIONS = `
  function early(p) { if (p.x < 0) return 0; return floor(p.x) }
  function counted(x) { let i = 0; for (let step = 0; step < 4; step++) if (step < x) i++; return i }
  function changed(x) { x *= 1; return floor(x) }
  function ofRecord(record) { if (record.at < 0) return 0; return floor(record.at) }`;

function run(source) {
  const own = new Arena({ pos: "vec2", n: "i32" });
  own.insertMany(3, { pos: { x: 1, y: 0 }, n: [5, 9, 2] });
  const others = new Arena({ n: "i32" });
  others.insertMany(3);
  const table = new Int32Array(3);
  compile(own, { others, table, one: { at: 1 }, two: { at: 2 } }, `${FUNCTIONS}\n${source}`)();
  return [...table, ...others.column("n")];
}

describe.each([
  ["many operations", "floor(((((((pos.x + 1) * 2 - 1) * 2 - 1) * 2 - 1) * 2 - 1) * 2 - 1) / 33)"],
  ["thousands of operations", `floor(pos.x${" + pos.y".repeat(2000)})`],
  ["a function of many arguments", "round(hypot(pos.x, pos.y, pos.y, pos.y))"],
  ["an element", "floor(pos[n & 0])"],
  ["a function that returns early", "early(pos)"],
  ["a function with a loop", "counted(pos.x)"],
  ["a function with a loop, under a condition", "n > 0 ? counted(pos.x) : 0"],
  ["a function that assigns its argument", "changed(pos.x)"],
  ["a function of a record", "ofRecord(one)"],
])("an index made by %s", (_, index) => {
  test("is one place on both sides of max", () => {
    expect(run(`table[${index}] = max(table[${index}], n)`)).toEqual([0, 9, 0, 0, 0, 0]);
  });

  test("cannot be assigned what is made from it", () => {
    expect(() => run(`table[${index}] = table[${index}] + n`)).toThrow(/only one would count/);
    const source = `const other = others.atRow(${index}); if (other) other.n = max(others.atRow(${index})?.n ?? 0, n)`;
    expect(() => run(source)).toThrow(/only one would count/);
  });
});

test.each([
  ["other arguments", "table[early(pos)] = max(table[early(pos * 2)], n)"],
  ["another record", "table[ofRecord(one)] = max(table[ofRecord(two)], n)"],
  ["a field that has changed", "const i = early(pos); pos.x++; table[i] = max(table[early(pos)], n)"],
])("a call with %s names another place, so the write is an assignment", (_, source) => {
  expect(run(source)).toEqual([0, 2, 0, 0, 0, 0]);
});

test.each([
  ["floor(pos.y) + 1", "1 + floor(pos.y)"],
  ["floor(pos.y) * 3 + floor(pos.x)", "floor(pos.x) + 3 * floor(pos.y)"],
  ["(n & 0) | 1", "1 | (0 & n)"],
  ["floor(pos.y) ^ 1", "1 ^ floor(pos.y)"],
  ["min(max(n, 0), 1)", "min(1, max(0, n))"],
  ["pos.x == 1 ? 1 : 0", "1 == pos.x ? 1 : 0"],
])("%s and %s are one place", (left, right) => {
  expect(run(`table[${left}] = max(table[${right}], n)`)).toEqual([0, 9, 0, 0, 0, 0]);
  expect(() => run(`table[${left}] = table[${right}] - 1`)).toThrow(/only one would count/);
});

test.each([
  "if (n > table[1]) table[1] = n",
  "if (n > 0 && !(table[1] >= n * 2)) table[1] = 2 * n",
  "if (n <= one.at) return; one.at = n",
  "if (n <= one.at) {} else one.at = n",
  "for (const other of others) { if (other.n >= n) continue; other.n = n }",
])("%s would not find the greatest, and is refused", (source) => {
  expect(() => run(source)).toThrow(/the last row to pass that test would win.* = max\(/);
});

test.each([
  ["if (table[1] < 7) table[1] = 7", 7],
  ["if (n > table[0]) table[1] = n", 2],
  ["if (n > table[1]) pos.x = 0; table[1] = n", 2],
  ["if (n > table[1]) table[1] = max(table[1], n)", 9],
])("%s is no such contest", (source, cell) => {
  expect(run(source)).toEqual([0, cell, 0, 0, 0, 0]);
});

test("1 and 1.0 are one place", () => {
  expect(() => run("table[1] = table[1.0] - 1")).toThrow(/only one would count/);
});

test("a difference the other way round names another place", () => {
  expect(run("table[1 - floor(pos.y)] = max(table[floor(pos.y) - 1], n)")).toEqual([0, 2, 0, 0, 0, 0]);
});

describe("a place that is likely to be the one that was read, but not sure to be", () => {
  const helpers = {
    early(entity) {
      if (entity.pos.x < 0) return 0;
      return Math.floor(entity.pos.x);
    },
    counted(x) {
      let i = 0;
      while (i < x) i++;
      return i;
    },
    found(arena, row) {
      if (row < 0) return null;
      return arena.atRow(row);
    },
    last(arena) {
      let found = null;
      for (const other of arena) found = other;
      return found;
    },
    cell(x) {
      let i = 0;
      while (i < x) i++;
      return { i };
    },
  };

  function tableAfter(source) {
    const own = new Arena({ pos: "vec2", n: "i32", mark: optional({ at: "i32" }) });
    own.insertMany(3, { pos: { x: 1, y: 0 }, n: [5, 9, 2] });
    const table = new Int32Array(3);
    compile(own, typeof source === "string" ? { table } : { table, own, ...helpers }, source)();
    return [...table];
  }

  const functionOf = (body) => new Function(`return (e, { table, own, ${Object.keys(helpers)} }) => { ${body} }`)();

  test.each([
    "table[early(e)] = Math.max(table[early(e)], e.n)",
    "table[early(e)] = table[early(e)] + e.n",
    "table[counted(e.pos.x) + 1] = Math.min(table[counted(e.pos.x) + 1], e.n)",
    "const old = table[e.pos.x]; for (let i = 0; i < 2; i++) e.n++; table[e.pos.x] = old + 1",
    "const old = table[e.pos.x]; for (let i = 0; i < 2; i++) table[e.pos.x] = Math.max(old, e.n)",
    "table[e.n > 0 ? e.n % 2 : 0] = Math.max(table[e.n > 0 ? e.n % 2 : 0], e.n)",
    "table[e.pos.x ** e.n] = table[e.pos.x ** e.n] + 1",
    "table[cell(e.pos.x).i] = table[cell(e.pos.x).i] + 1",
    "found(own, e.pos.x).n = found(own, e.pos.x).n - 1",
    "found(own, e.pos.x).n = Math.max(own.atRow(e.pos.x).n, e.n)",
    "last(own).n = last(own).n - 1",
    "const p = e.n > 0 ? own.get(e) : null, q = own.get(e); p.n = q.n - 1",
  ])("is refused in %s", (body) => {
    expect(() => tableAfter(functionOf(body))).toThrow(/worked out twice.*Keep that in a const/);
  });

  test.each(["if (counted(e.n) > table[0]) table[0] = counted(e.n)", "if (e.n + 1 > table[0]) table[0] = 1 + e.n"])(
    "is refused in %s, where the rival is worked out twice",
    (body) => {
      expect(() => tableAfter(functionOf(body))).toThrow(/the last row to pass that test would win/);
    },
  );

  test("is refused in text, where a function takes an optional field", () => {
    const source = "function at(m) { if (!m) return 1; return m.at }\ntable[at(mark)] = max(table[at(mark)], n)";
    expect(() => tableAfter(source)).toThrow(/worked out twice/);
  });

  test.each([
    ["const i = early(e); table[i] = Math.max(table[i], e.n)", [0, 9, 0]],
    ["table[counted(e.pos.x)] = Math.max(table[counted(e.pos.y)], e.n)", [0, 2, 0]],
    ["const old = table[early(e)]; e.pos.x++; table[early(e)] = old + e.n", [0, 0, 2]],
    ["for (let i = 0, j = 2; i < j; i++, j--) table[i] = table[j] + e.n", [2, 0, 0]],
    ["const i = e.pos.x; table[i] = table[i - 1] + table[i + 1] + e.n", [0, 2, 0]],
    ["table[e.n > 0 ? e.n % 1 : 1] = table[e.n < 0 ? e.n % 1 : 1] + e.n", [2, 0, 0]],
    ["table[e.n > 0 ? e.n % 1 : 1] = table[!(e.n > 0) ? e.n % 1 : 1] + e.n", [2, 0, 0]],
    ["found(own, 0).n = found(own, 1).n - 1", [0, 0, 0]],
  ])("is not what %s has", (body, expected) => {
    expect(tableAfter(functionOf(body))).toEqual(expected);
  });
});
