// Kernels that are too large to be written out inline, and so call subroutines.
import { Arena } from "slot-arena";
import { expect, test, vi } from "vitest";
import { encode } from "../../src/compile/emit/binary.js";
import { arenaOfRows, compileCompact, compileInline, ROWS } from "./compact.js";

vi.mock("../../src/compile/emit/binary.js", { spy: true });

/** Makes any kernel too large to be inline. It changes only `e`. */
const BALLAST = "e%=e;".repeat(2500);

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
