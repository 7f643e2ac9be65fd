import { Arena, vector } from "slot-arena";
import { expect, test } from "vitest";
import { workspace } from "../../src/wasm/workspace.js";
import { NUMBERS } from "../support/arbitraries.js";
import fc from "../support/fast-check.js";
import { EVERY_TYPE, failure, ns, numbered } from "../support/helpers.js";
import { runs } from "../support/runs.js";

test("keepOrder, retain, swap and move put the rows where they say", () => {
  const { arena, handles } = numbered(8);
  arena.remove(handles[1], { keepOrder: true });
  expect(arena.retain((handle) => arena.get(handle).n % 3 !== 0)).toBe(3);
  expect(ns(arena)).toEqual([2, 4, 5, 7]);
  arena.swap(handles[2], handles[7]);
  arena.move(handles[4], 3);
  arena.move(handles[2], 0);
  expect(ns(arena)).toEqual([2, 7, 5, 4]);
});

const SORTABLE = {
  ...NUMBERS,
  bool: fc.boolean(),
  string: fc.string({ unit: fc.constantFrom("a", "B", "\uffff", "😀"), maxLength: 2 }),
};

test.each(Object.entries(SORTABLE))(
  "sorting by %s is stable, with NaN last either way and -0 equal to 0",
  (type, value) => {
    const sorts = fc.property(fc.array(value, { maxLength: 90, size: "max" }), fc.boolean(), (some, descending) => {
      const values = [...some, ...some];
      const arena = new Arena({ by: type, wide: vector("u8", 37) });
      const handles = arena.insertAll(values.map((by, i) => ({ by, wide: Array(37).fill(i) })));
      arena.sort("by", { descending });
      const order = [...values.keys()].sort((i, j) => {
        const [a, b] = [values[i], values[j]];
        return Number.isNaN(a) - Number.isNaN(b) || ((a > b) - (a < b)) * (descending ? -1 : 1);
      });
      expect([...arena]).toEqual(order.map((i) => handles[i]));
      expect(order.map((i) => arena.get(handles[i]).wide[36])).toEqual(order);
      for (const bound of descending ? [] : some) {
        expect(arena.lowerBound("by", bound)).toBe(
          values.filter((v) => v < bound || (Number.isNaN(bound) && !Number.isNaN(v))).length,
        );
      }
    });
    fc.assert(sorts, { numRuns: runs(15, 40) });
  },
);

test("lowerBound compares integers exactly, and f32 after rounding", () => {
  const arena = new Arena({ n: "u8", x: "f32" });
  arena.insertMany(3, { n: [1, 2, 3], x: [0.1, 0.7, 0.9] });
  expect([-5, 2.5, 1e10].map((bound) => arena.lowerBound("n", bound))).toEqual([0, 2, 3]);
  expect([arena.lowerBound("x", 0.7), failure(() => arena.lowerBound("x", "1"))]).toEqual([1, "TypeError"]);
});

test("a comparator sorts stably over handles, and may read and write values", () => {
  const { arena } = numbered([13, 21, 11, 23]);
  arena.sort((a, b) => {
    arena.set(a, arena.get(a));
    arena.reserve(arena.capacity + 1);
    return (arena.get(a).n % 10) - (arena.get(b).n % 10);
  });
  expect(ns(arena)).toEqual([21, 11, 13, 23]);
});

test("sorting neither relocates nor takes new scratch space each time", () => {
  const { arena } = numbered(5000);
  const { columns } = arena;
  arena.sort("n");
  const scratch = workspace(0);
  for (let i = 0; i < 5; i++) arena.sort("n", { descending: i % 2 === 0 });
  expect([arena.columns === columns, workspace(0) === scratch]).toEqual([true, true]);
});

test("a bad row, field, option, comparator or predicate changes nothing", () => {
  const {
    arena,
    handles: [a, b],
  } = numbered([2, 0, 1]);
  const cases = [
    [() => arena.move(a, 3), "RangeError"],
    [() => arena.move(a, -1), "RangeError"],
    [() => arena.move(a, "1"), "TypeError"],
    [() => arena.sort("none"), "TypeError"],
    [() => arena.sort(), "TypeError"],
    [() => arena.sort("n", { descending: 1 }), "TypeError"],
    [() => arena.remove(a, { keeporder: true }), "TypeError"],
    [() => arena.sort((x, y) => x > y), "TypeError"],
    [() => arena.sort(() => arena.insert()), "BORROWED"],
    [() => arena.sort(() => arena.insert({ n: 1 })), "BORROWED"],
    [() => arena.sort(() => arena.remove(a)), "BORROWED"],
    [() => arena.sort(() => arena.swap(a, b)), "BORROWED"],
    [() => arena.sort(() => JSON.parse("")), "SyntaxError"],
    [() => arena.retain((_, row) => row > 0 && JSON.parse("")), "SyntaxError"],
  ];
  expect(cases.map(([call]) => failure(call))).toEqual(cases.map(([, code]) => code));
  expect(ns(arena)).toEqual([2, 0, 1]);
  for (const field of ["vector", "object"]) expect(() => new Arena(EVERY_TYPE).sort(field)).toThrow(`"${field}"`);
});

test("a comparator that returns NaN gives one order, whatever the engine's own sort would do", () => {
  const arena = new Arena({ x: "f32" });
  arena.insertMany(8, { x: [5, Number.NaN, 3, 8, 1, Number.NaN, 2, 0] });
  arena.sort((a, b) => arena.get(a).x - arena.get(b).x);
  expect([...arena.column("x")]).toEqual([1, 5, Number.NaN, 3, 8, Number.NaN, 0, 2]);
});
