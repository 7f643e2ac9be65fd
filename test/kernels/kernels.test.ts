// Each kernel against a plain loop.

import { Arena, vector } from "slot-arena";
import {
  add,
  addScaled,
  clamp,
  count,
  fill,
  max,
  min,
  multiply,
  removeWhere,
  scale,
  select,
  sum,
} from "slot-arena/kernels";
import { describe, expect, test } from "vitest";
import { NUMBERS } from "../support/arbitraries.js";
import fc from "../support/fast-check.js";
import { EVERY_TYPE, failure, thrown } from "../support/helpers.js";
import { runs } from "../support/runs.js";

/** Two columns of 0 to 70 rows, and a range of them. */
function scenes(value, width = 1) {
  return fc.noBias(fc.nat(70)).chain((size) => {
    const column = fc.array(value, { minLength: size * width, maxLength: size * width });
    const range = fc.tuple(fc.nat(size), fc.nat(size)).map(([a, b]) => ({ from: Math.min(a, b), to: Math.max(a, b) }));
    return fc.record({
      size: fc.constant(size),
      a: column,
      b: column,
      range: fc.option(range, { nil: undefined, freq: 2 }),
    });
  });
}

/** The arena has spare rows that are not zero, which no kernel may count or change. */
function setUp(type, { size, a, b, range }) {
  const arena = new Arena({ a: type, b: type }, { capacity: size + 40 });
  for (const column of Object.values(arena.columns)) column.fill(1);
  const handles = arena.insertMany(size, { a, b });
  return { arena, handles, from: range?.from ?? 0, to: range?.to ?? size };
}

const ARITHMETIC = {
  add: [(arena, _, p, _q, range) => add(arena, "a", p, range), (x, _y, p) => x + p],
  scale: [(arena, _, p, _q, range) => scale(arena, "a", p, range), (x, _y, p) => x * p],
  clamp: [(arena, _, p, q, range) => clamp(arena, "a", p, q, range), (x, _y, p, q) => Math.min(Math.max(x, p), q)],
  multiply: [(arena, source, _p, _q, range) => multiply(arena, "a", source, range), (x, y) => x * y],
  addScaled: [
    (arena, source, p, _q, range) => addScaled(arena, "a", source, p, range),
    (x, y, p, _q, round) => x + round(y * p),
  ],
};

describe.each([
  ["f32", 1],
  ["f64", 1],
  ["f32", 3],
  ["f64", 2],
])("on %s × %i", (element, width) => {
  const round = element === "f32" ? Math.fround : Number;
  test.each(Object.entries(ARITHMETIC))(
    "%s matches a loop and writes nothing outside its range",
    (_, [kernel, step]) => {
      const bounds = fc.tuple(NUMBERS.f64, NUMBERS.f64).map(([p, q]) => (p > q ? [q, p] : [p, q]));
      const matches = fc.property(
        scenes(NUMBERS[element], width),
        fc.constantFrom("a", "b"),
        bounds,
        (scene, source, [p, q]) => {
          const { arena, from, to } = setUp(width > 1 ? vector(element, width) : element, scene);
          const expected = { a: [...arena.columns.a], b: [...arena.columns.b] };
          for (let i = from * width; i < to * width; i++) {
            expected.a[i] = round(step(expected.a[i], expected[source][i], round(p), round(q), round));
          }
          kernel(arena, source, p, q, scene.range);
          expect({ a: [...arena.columns.a], b: [...arena.columns.b] }).toEqual(expected);
        },
      );
      fc.assert(matches);
    },
  );
});

describe.each(Object.entries(NUMBERS))("on %s", (type, value) => {
  test.each([1, 2, 3, 64])("fill at width %i matches a loop", (width) => {
    const row = fc.array(value, { minLength: width, maxLength: width });
    const matches = fc.property(scenes(fc.constant(3), width), row, (scene, values) => {
      const { arena, from, to } = setUp(width > 1 ? vector(type, width) : type, scene);
      const expected = arena.columns.a.slice();
      for (let i = from; i < to; i++) expected.set(values, i * width);
      fill(arena, "a", width > 1 ? values : values[0], scene.range);
      expect(arena.columns.a.every((x, i) => Object.is(x, expected[i]))).toBe(true);
    });
    fc.assert(matches, { numRuns: runs(8, 25) });
  });

  test("sum, min and max match a loop", () => {
    // Sums of these are exact in any order, and wrong if they are made in f32.
    const floats = fc.integer().map((n) => Math.fround(n / 64));
    const values =
      type[0] === "f" ? [floats, value, value.filter((x) => !Number.isNaN(x)), fc.constantFrom(0, -0)] : [value];
    const matches = fc.property(fc.oneof(...values.map((each) => scenes(each))), (scene) => {
      const { arena, from, to } = setUp(type, scene);
      const xs = [...arena.column("a").subarray(from, to)];
      expect([min(arena, "a", scene.range), max(arena, "a", scene.range)]).toEqual([Math.min(...xs), Math.max(...xs)]);
      const isExact = xs.every((x) => !Number.isFinite(x) || (Number.isInteger(x * 64) && Math.abs(x) < 2 ** 33));
      if (isExact) expect(sum(arena, "a", scene.range)).toBe(xs.reduce((total, x) => total + x, 0));
    });
    fc.assert(matches, { numRuns: runs(50, 200) });
  });
});

const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
};
const SCALARS = { ...NUMBERS, bool: fc.boolean(), handle: fc.constantFrom(0, 2 ** 43, 2 ** 43 + 1, 2 ** 53 - 1) };

test.each(Object.entries(SCALARS))(
  "count, select and removeWhere on %s give the mathematical answer",
  (type, value) => {
    const odd = fc.constantFrom(2.5, -0.5, 0.1, 1e10, -1e10, 1e300, 2 ** 32, Number.NaN, Infinity, -Infinity, -0);
    const bounds = type === "bool" ? value : fc.oneof(value, odd);
    const matches = fc.property(
      scenes(value),
      fc.constantFrom(...Object.keys(COMPARISONS)),
      bounds,
      fc.nat(140),
      (scene, op, drawn, row) => {
        const bound = scene.a[row] ?? drawn;
        const { arena, handles, from, to } = setUp(type, scene);
        const passes = (_, i) =>
          i >= from && i < to && COMPARISONS[op](scene.a[i], type === "f32" ? Math.fround(bound) : bound);
        const passing = handles.filter(passes);
        const args = [arena, "a", op, bound, scene.range];
        expect([count(...args), select(...args), removeWhere(...args)]).toEqual([
          passing.length,
          passing,
          passing.length,
        ]);
        const kept = [...handles.keys()].filter((i) => !passes(0, i));
        expect([...arena.entries()]).toEqual(kept.map((i) => [handles[i], { a: scene.a[i], b: scene.b[i] }]));
      },
    );
    fc.assert(matches, { numRuns: runs(100, 400) });
  },
);

test("removeWhere without keepOrder fills the gaps with the last rows", () => {
  const arena = new Arena({ n: "u8" });
  arena.insertMany(7, { n: [0, 1, 0, 2, 3, 0, 4] });
  expect([removeWhere(arena, "n", "==", 0, { keepOrder: false }), [...arena.column("n")]]).toEqual([3, [3, 1, 4, 2]]);
});

test("long sums neither wrap nor lose what an f64 sum keeps", () => {
  const arena = new Arena({ u8: "u8", i16: "i16", u32: "u32", f32: "f32" });
  const values = { u8: 255, i16: -32768, u32: 2 ** 32 - 1, f32: 2 ** 24 - 1 };
  arena.insertMany(1_000_003, values);
  for (const [field, value] of Object.entries(values)) expect(sum(arena, field)).toBe(value * 1_000_003);
});

test("fill takes bools and handles, and any byte but zero counts as true", () => {
  const arena = new Arena(EVERY_TYPE);
  const [handle] = arena.insertMany(3);
  fill(arena, "bool", true, { from: 1 });
  fill(arena, "handle", handle, { to: 2 });
  arena.columns.bool[2] = 200;
  expect([count(arena, "bool", "==", true), count(arena, "handle", "==", handle)]).toEqual([2, 2]);
});

test("a field of the wrong type is a TypeError that names it", () => {
  const arena = new Arena(EVERY_TYPE, { key: "u8" });
  const cases = [
    ["i32", add, 1],
    ["handle", scale, 1],
    ["none", clamp, 0, 1],
    ["f32", addScaled, "f64", 1],
    ["vector", multiply, "f32"],
    ["vector", sum],
    ["bool", min],
    ["string", max],
    ["vector", count, "<", 1],
    ["object", select, "<", 1],
    ["bool", removeWhere, "==", 1],
    ["string", fill, ""],
    ["u8", fill, 1],
    ["f32", fill, "1"],
  ];
  for (const [field, kernel, ...args] of cases) {
    expect(thrown(() => kernel(arena, field, ...args))).toMatchObject({
      name: "TypeError",
      message: expect.stringContaining(`"${field}"`),
    });
  }
});

test("a bad range or argument is refused and changes nothing", () => {
  const arena = new Arena({ x: "f32", n: "u8" });
  arena.insertMany(4);
  for (const range of [
    { from: -1 },
    { to: 5 },
    { from: 3, to: 2 },
    { from: 0.5 },
    { to: Number.NaN },
    { to: 2 ** 32 + 1 },
  ]) {
    expect(failure(() => add(arena, "x", 1, range))).toBe("RangeError");
  }
  const calls = [
    () => add(arena, "x", "1"),
    () => scale(arena, "x"),
    () => addScaled(arena, "x", "x", null),
    () => clamp(arena, "x", 1),
    () => add(arena, "x", 1, { start: 1 }),
    () => add({}, "x", 1),
    () => removeWhere(arena, "x", "=", 0),
  ];
  expect(new Set(calls.map(failure))).toEqual(new Set(["TypeError"]));
  expect([failure(() => clamp(arena, "x", 2, 1)), failure(() => fill(arena, "n", 256))]).toEqual([
    "RangeError",
    "RangeError",
  ]);
  expect([...arena.values()]).toEqual(Array(4).fill({ x: 0, n: 0 }));
});

test("a getter in the range may shrink and relocate the arena", () => {
  const arena = new Arena({ x: "f32" });
  arena.insertMany(100);
  const range = {
    get from() {
      arena.retain((_, row) => row < 2);
      arena.shrinkToFit();
      return 1;
    },
  };
  add(arena, "x", 1, range);
  expect([...arena.column("x")]).toEqual([0, 1]);
});
