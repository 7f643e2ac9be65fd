// A counted loop ends, and counts as JavaScript does, with bounds at the edges of the types.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";

const MAX = 2 ** 31 - 1;
const MIN = -(2 ** 31);
const OUTPUTS = { rounds: "i32", last: "f64" };
/** The `break` turns a loop that would not end into a wrong count. */
const BODY = "{ rounds++; last = i; if (rounds == 20) break }";

/** JavaScript never gets from an infinity to itself. That has a test of its own. */
const pairsOf = (values) =>
  values.flatMap((a) => values.filter((b) => a !== b || Number.isFinite(a)).map((b) => ({ a, b })));
const HEADS = ["i < B; i++", "i <= B; i++", "i < B; i += 3", `i <= B; i += ${2 ** 30}`, `i <= B; i += ${MAX}`];

function expectAsInJavaScript(type, values, head) {
  const arena = new Arena({ a: type, b: type, ...OUTPUTS });
  arena.insertAll(pairsOf(values));
  const whole = (name) => (type[0] === "f" ? `floor(${name})` : name);
  const loopOf = (a, b) => `rounds = 0; last = 0; for (let i = ${whole(a)}; ${head.replace("B", whole(b))}) ${BODY}`;
  const turn = new Function("floor", "{ a, b, rounds, last }", `${loopOf("a", "b")}; return { a, b, rounds, last }`);
  const expected = [...arena.values()].map((entity) => turn(Math.floor, entity));
  compile(arena, {}, loopOf("a", "b"))();
  expect([...arena.values()]).toEqual(expected);

  const shared = compile(arena, { from: type, to: type }, loopOf("from", "to"));
  for (const { a, b, rounds, last } of expected) {
    shared({ from: a, to: b }, { to: 1 });
    expect(arena.get(arena.handleAt(0)), `from ${a} to ${b}`).toMatchObject({ rounds, last });
  }
}

test.each(HEADS)("%s counts ints up to the greatest, and does not wrap", (head) => {
  expectAsInJavaScript("i32", [MIN, MIN + 1, MIN + 4, -1, 0, 2, MAX - 4, MAX - 1, MAX], head);
});

test.each(HEADS)("%s counts a u32 beyond the ints", (head) => {
  expectAsInJavaScript("u32", [0, 3, MAX - 1, MAX, MAX + 1, MAX + 3, 2 ** 32 - 3, 2 ** 32 - 1], head);
});

test.each(HEADS)("%s counts rounded floats exactly, and has no round with a NaN", (head) => {
  const values = [NaN, -Infinity, MIN - 256, -2.5, 0, 3.5, 2 ** 24, 2 ** 24 + 4, 2 ** 31, 2 ** 32, 2 ** 40, Infinity];
  for (const type of ["f32", "f64"]) expectAsInJavaScript(type, values, head);
});

test("an int counts up to a bound beyond the ints, and has no round below them", () => {
  const arena = new Arena({ b: "f64", ...OUTPUTS });
  arena.insertAll([Infinity, 2 ** 32 + 1, 2 ** 31, 3, -(2 ** 32) + 5, -Infinity, NaN].map((b) => ({ b })));
  compile(arena, {}, `for (let i = 0; i < floor(b); i++) ${BODY}`)();
  expect([...arena.column("rounds")]).toEqual([20, 20, 20, 3, 0, 0, 0]);
});

test.each(["i < floor(b)", "i <= floor(b) - 1"])("with %s, an int reaches the greatest int", (condition) => {
  const arena = new Arena({ a: "i32", b: "f64", ...OUTPUTS });
  const handle = arena.insert({ a: MAX - 2, b: 2 ** 31 });
  compile(arena, {}, `for (let i = a; ${condition}; i++) ${BODY}`)();
  expect(arena.get(handle)).toMatchObject({ rounds: 3, last: MAX });
});

test("a loop from an infinity to itself has no round", () => {
  const arena = new Arena({ b: "f64", ...OUTPUTS });
  arena.insertAll([Infinity, -Infinity, 1].map((b) => ({ b })));
  compile(arena, {}, `for (let i = floor(b); i <= floor(b); i++) ${BODY}`)();
  expect([...arena.column("rounds")]).toEqual([0, 0, 1]);
});

test("the bounds are worked out once", () => {
  const arena = new Arena({ n: "i32", ...OUTPUTS });
  arena.insertAll([0, 1, 4].map((n) => ({ n })));
  compile(arena, {}, "let end = n; for (let i = 0; i < end + n; i++) { n++; end++; if (n > 99) break; rounds++ }")();
  expect([...arena.column("rounds")]).toEqual([0, 2, 8]);
});

test.each([
  "for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) total++",
  "const f = (n) => { let sum = 0; for (let i = 0; i < n; i++) for (let j = 0; j < n * n; j++) sum++; return sum }; total = f(n)",
])("a huge bound in a spare row, or outside the range, keeps no run going: %s", (source) => {
  const arena = new Arena({ n: "i32", total: "i32" }, { capacity: 8 });
  arena.insertMany(3);
  arena.columns.n.fill(MAX).fill(2, 1, 3);
  compile(arena, {}, source)({}, { from: 1 });
  expect([...arena.column("total")]).toEqual([0, 8, 8]);
});

test.each([
  "if (n < 9) total = cube(n)",
  "total = n < 9 ? cube(n) : 0",
  "if (n < 9 && cube(n) == 8) total = 8",
  "if (n > 9 || cube(n) != 8) return; total = 8",
  "if (n > 9) return; total = cube(n)",
  "total = arena.atRow(n > 9 ? 0 : -1)?.total ?? cube(n)",
])("a loop that an entity does not reach keeps no run going: %s", (source) => {
  const arena = new Arena({ n: "i32", total: "i32" });
  arena.insertAll([MAX, 2, MAX].map((n) => ({ n })));
  const loops = "for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) sum++";
  compile(arena, { arena }, `function cube(n) { let sum = 0; ${loops}; return sum } ${source}`)();
  expect([...arena.column("total")]).toEqual([0, 8, 0]);
});
