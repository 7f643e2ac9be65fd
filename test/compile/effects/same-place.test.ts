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
  };

  function tableAfter(source) {
    const own = new Arena({ pos: "vec2", n: "i32", mark: optional({ at: "i32" }) });
    own.insertMany(3, { pos: { x: 1, y: 0 }, n: [5, 9, 2] });
    const table = new Int32Array(3);
    compile(own, typeof source === "string" ? { table } : { table, ...helpers }, source)();
    return [...table];
  }

  const functionOf = (body) => new Function(`return (e, { table, early, counted }) => { ${body} }`)();

  test.each([
    "table[early(e)] = Math.max(table[early(e)], e.n)",
    "table[early(e)] = table[early(e)] + e.n",
    "table[counted(e.pos.x) + 1] = Math.min(table[counted(e.pos.x) + 1], e.n)",
    "const old = table[e.pos.x]; for (let i = 0; i < 2; i++) e.n++; table[e.pos.x] = old + 1",
    "const old = table[e.pos.x]; for (let i = 0; i < 2; i++) table[e.pos.x] = Math.max(old, e.n)",
  ])("is refused in %s", (body) => {
    expect(() => tableAfter(functionOf(body))).toThrow(/worked out twice.*Keep that in a const/);
  });

  test("is refused in text, where a function takes an optional field", () => {
    const source = "function at(m) { if (!m) return 1; return m.at }\ntable[at(mark)] = max(table[at(mark)], n)";
    expect(() => tableAfter(source)).toThrow(/worked out twice/);
  });

  test.each([
    ["const i = early(e); table[i] = Math.max(table[i], e.n)", [0, 9, 0]],
    ["table[counted(e.pos.x)] = Math.max(table[counted(e.pos.y)], e.n)", [0, 2, 0]],
    ["const old = table[early(e)]; e.pos.x++; table[early(e)] = old + e.n", [0, 0, 2]],
    ["for (let i = 0, j = 2; i < j; i++, j--) table[i] = table[j] + e.n", [2, 0, 0]],
  ])("is not what %s has", (body, expected) => {
    expect(tableAfter(functionOf(body))).toEqual(expected);
  });
});
