// Kernels that are too large to be written out inline, and so call subroutines.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test, vi } from "vitest";
import { encode } from "../../src/compile/emit/binary.js";
import { times } from "./oracle/dice.js";

vi.mock("../../src/compile/emit/binary.js", { spy: true });

const FIELDS = { x: "f32", y: "f32", d: "f64", e: "f64", u: "u32", n: "i32", m: "i32", i: vector("i32", 3) };
// Five rows are a whole group and part of another. Large values take the slow paths.
const ROWS = [
  { x: 7.5, y: 2, d: 7.5, e: 2, u: 7, n: 3, m: 2, i: [1, 2, 3] },
  { x: 2 ** 100, y: 7, d: 1e300, e: 7, u: 2 ** 32 - 1, n: -3, m: 19, i: [2 ** 31 - 1, -(2 ** 31), 5] },
  { x: -(2 ** 24) - 2, y: 0.25, d: -1e17, e: 0.3, u: 2 ** 31, n: 7, m: 8, i: [-4, 0, 9] },
  { x: -0.5, y: Infinity, d: 5, e: 0, u: 0, n: 0, m: 0, i: [0, 0, 0] },
  { x: 123_456.75, y: -10, d: -0, e: 3, u: 99, n: -1, m: 31, i: [46_341, 46_341, 1] },
];

function arenaOfRows(more = {}) {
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
const [compileInline, compileCompact] = [false, true].map(compileAs);

/** Makes any kernel too large to be inline. It changes only `e`. */
const BALLAST = "e%=e;".repeat(2500);

const wrapped = (big) => Number(BigInt.asIntN(32, big));

// Release 0.2.0 compiled each of these.
test.each([
  ["x%=y;", 20_000, "x", ({ x, y }) => x % y],
  ["d%=e;", 15_000, "d", ({ d, e }) => d % e],
  ["u%=9;", 7000, "u", ({ u }) => u % 9],
  ["d=n**3;", 2000, "d", ({ n }) => n * n * n],
  ["d=n**m;", 1500, "d", ({ n, m }) => Number(BigInt(n) ** BigInt(m))],
  ["n+=floor(x);", 8000, "n", ({ n, x }) => (x > 2 ** 53 ? 0 : wrapped(BigInt(n) + 8000n * BigInt(Math.floor(x))))],
  ["d=dot(i,i);", 9000, "d", ({ i }) => i[0] * i[0] + i[1] * i[1] + i[2] * i[2]],
  ["d=p%3;", 14_000, "d", () => 2 ** 80 % 3],
  ["{const o=a.get(link);if(o)n+=o.m}", 3030, "n", ({ n }, row) => n + 3030 * (ROWS[row + 1]?.m ?? 0)],
])("%s compiles %i times over, and gives the right values", (statement, count, field, expected) => {
  const a = arenaOfRows();
  compileCompact(a, { a, p: "f32" }, statement.repeat(count))({ p: 2 ** 80 });
  expect([...a.column(field)]).toEqual(ROWS.map(expected));
});

test("7,400 cross products of whole vectors, which are over 200,000 steps, compile", () => {
  const arena = arenaOfRows();
  compileCompact(arena, {}, "i=cross(i,i);".repeat(7400))();
  expect([...arena.column("i")]).toEqual(times(15, () => 0));
});

const OPERANDS = ["x", "d", "u", "n", "floor(x)", "n ** m", "p", "round(p)", "3", "0.5"];
const pairs = (signs) => signs.flatMap((sign) => OPERANDS.flatMap((a) => OPERANDS.map((b) => `(${a}) ${sign} (${b})`)));

test.each([
  ["sums and products", pairs(["+", "*"])],
  ["remainders and powers", pairs(["%", "**"])],
  [
    "conversions and look-ups",
    [
      ...OPERANDS.flatMap((a) => [`(${a}) | 0`, `max(floor(y), ${a})`, `x > 0 ? ceil(x) : ${a}`, `(${a}) ** 2`]),
      ...["dot(i, i)", "cross(i, vec(n, m, u)).y", "random(m)", "table[floor(y) * 2 - 3]", "sum"],
      ...["a.get(link)?.i.y ?? 1", "a.get(this)?.d ?? 1", "a.atRow(row + 1)?.u ?? 1", "a.atRow(m) == link ? 1 : 0"],
    ],
  ],
])("%s give the same bits in compact code as inline", (_, expressions) => {
  const results = Object.fromEntries(expressions.map((_, k) => [`r${k}`, "f64"]));
  const source = `
    let sum = 0;
    for (const other of a.near(["x", "y"], vec(x, y), round(p) % 7)) sum += floor(other.x);
    ${expressions.map((expression, k) => `r${k} = ${expression};`).join("")}`;
  const a = arenaOfRows(results);
  a.insert({ ...ROWS[0], x: 9.5 });
  const run = (build, text) => {
    for (const name of Object.keys(results)) a.column(name).fill(-7);
    build(a, { a, p: "f32", table: Float32Array.of(4, 5) }, text)({ p: 11.5 });
    return expressions.map((expression, k) => [expression, ...a.column(`r${k}`)]);
  };
  expect(run(compileCompact, source + BALLAST)).toEqual(run(compileInline, source));
});

test("compact code reads a large arena in another memory", () => {
  const others = new Arena({ n: "i32", d: "f64" });
  others.insertMany(400_000);
  const own = arenaOfRows();
  for (let row = 0; row < own.size; row++) own.column("link")[row] = others.insert({ n: row, d: 0.5 });
  const kernel = compileCompact(own, { others }, `const o = others.get(link); if (o) d = o.n + o.d; ${BALLAST}`);
  kernel();
  expect(encode.mock.calls.some(([code]) => code.isCompact && code.imports.length === 2)).toBe(true);
  expect([...own.column("d")]).toEqual([0.5, 1.5, 2.5, 3.5, 4.5]);
});
