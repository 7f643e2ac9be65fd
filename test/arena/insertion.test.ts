import { Arena, object, vector } from "slot-arena";
import { expect, test } from "vitest";
import { failure, ns, numbered } from "../support/helpers.js";

test("insertMany takes a value for each entity or one for all, and the caller owns the handles", () => {
  const arena = new Arena({
    a: "u8",
    b: "f32",
    v: vector("i8", 2),
    w: vector("i8", 2),
    s: "string",
    t: "string",
    o: object(),
    on: "bool",
  });
  const columns = {
    a: [1, 2, 3],
    b: 0.5,
    v: [1, 2, 3, 4, 5, 6],
    w: [7, 8],
    s: "abc",
    t: ["x", "y", "z"],
    o: [[], 1, null],
    on: true,
  };
  const handles = arena.insertMany(3, columns);
  expect(arena.get(handles[2])).toEqual({ a: 3, b: 0.5, v: [5, 6], w: [7, 8], s: "abc", t: "z", o: null, on: true });
  expect([handles.constructor, handles.buffer.byteLength]).toEqual([Float64Array, 24]);
  expect(() => arena.insertMany(1, { o: "one" })).toThrow(/"o" must be an array/);
});

test("a source may be the arena's own column, with or without a relocation", () => {
  const arena = new Arena({ a: "u8", b: "u8", on: "bool" }, { capacity: 2 });
  arena.insertMany(2, { a: [1, 2], on: [true, false] });
  arena.insertMany(2, { b: arena.column("a"), on: arena.column("on") });
  const { a, b } = arena.columns;
  a.set([5, 6], 4);
  b.set([7, 8], 4);
  arena.insertMany(2, { a: b.subarray(4, 6), b: a.subarray(4, 6) });
  expect(["a", "b", "on"].map((field) => arena.column(field).join(""))).toEqual(["120078", "001256", "101000"]);
});

test("a wrong value halfway through a bulk insert changes nothing, not even the next handle", () => {
  const { arena } = numbered(2);
  const twin = arena.clone();
  expect(() => arena.insertMany(3, { name: "x", n: [1, 1.5, 3] })).toThrow(/"n".*1.5 \(at index 1\)/);
  expect(failure(() => arena.insertMany(2, { n: Float64Array.of(1, 2 ** 31) }))).toBe("RangeError");
  expect(failure(() => arena.insertMany(2, { n: BigInt64Array.of(1n, 2n) }))).toBe("TypeError");
  for (const length of [2, 4]) expect(() => arena.insertMany(3, { n: new Int32Array(length) })).toThrow(/length 3/);
  function* failing() {
    yield { n: 1 };
    throw new Error("the source failed");
  }
  expect(() => arena.insertAll(failing())).toThrow("the source failed");
  expect([ns(arena), arena.insert()]).toEqual([[0, 1], twin.insert()]);
});

test.each([
  [-1, "RangeError"],
  [1.5, "RangeError"],
  [Number.NaN, "RangeError"],
  ["2", "TypeError"],
  [2 ** 24 + 1, "FULL"],
  [2 ** 32 + 5, "FULL"],
])("a count of %o is refused at once as %s", (count, code) => {
  const arena = new Arena({ x: "f32" });
  const calls = [() => arena.insertMany(count), () => arena.reserve(count), () => new Arena({}, { capacity: count })];
  expect([...calls.map(failure), arena.size]).toEqual([code, code, code, 0]);
});

test("an arena at maxSize is FULL for every insertion, even an endless one, until an entity goes", () => {
  const { arena, handles } = numbered(3, { maxSize: 3 });
  function* endless() {
    for (;;) yield {};
  }
  const calls = [
    () => arena.insert(),
    () => arena.insertMany(1),
    () => arena.insertAll(endless()),
    () => arena.reserve(4),
  ];
  expect(calls.map(failure)).toEqual(["FULL", "FULL", "FULL", "FULL"]);
  expect(() => arena.insert()).toThrow(/maxSize is 3/);
  arena.remove(handles[0]);
  arena.insert({ n: 3, name: "#3" });
  expect(ns(arena)).toEqual([2, 1, 3]);
});

test("maxSize holds in a block that has room for more", () => {
  const arena = new Arena({}, { capacity: 50 });
  arena.copyFrom(new Arena({}, { maxSize: 1 }));
  arena.insert();
  expect(failure(() => arena.insert())).toBe("FULL");
});

test("a getter may change the arena in the middle of a call", () => {
  const { arena, handles } = numbered(3);
  const meddling = (n, meddle) => ({
    name: `#${n}`,
    get n() {
      meddle();
      return n;
    },
  });
  arena.insert(meddling(4, () => arena.insert({ n: 3, name: "#3" })));
  arena.set(
    handles[2],
    meddling(7, () => arena.remove(handles[0], { keepOrder: true }) && arena.reserve(1000)),
  );
  expect(
    failure(() =>
      arena.set(
        handles[1],
        meddling(8, () => arena.remove(handles[1])),
      ),
    ),
  ).toBe("STALE_HANDLE");
  expect(ns(arena)).toEqual([4, 7, 3]);
});

test("a source that is detached in the middle of insertMany inserts nothing", () => {
  const { arena } = numbered(0, { capacity: 0 });
  const n = Int32Array.of(1, 2);
  arena.onRelocate(() => structuredClone(n.buffer, { transfer: [n.buffer] }));
  expect([failure(() => arena.insertMany(2, { n })), arena.size]).toEqual(["RangeError", 0]);
});

test("insertAll takes any iterable and nothing else", () => {
  const { arena } = numbered(2);
  arena.insertAll(arena.values());
  expect(ns(arena)).toEqual([0, 1, 0, 1]);
  for (const wrong of [undefined, {}, "ab"]) expect(() => arena.insertAll(wrong)).toThrow(/iterable/);
});
