// One statement, repeated to the limit of a kernel's length.
import { expect, test, vi } from "vitest";
import { arenaOfRows, compileCompact, ROWS } from "./compact.js";
import { times } from "./oracle/dice.js";

vi.mock("../../src/compile/emit/binary.js", { spy: true });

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
