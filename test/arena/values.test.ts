import { inspect } from "node:util";
import { Arena, object, vector } from "slot-arena";
import { expect, test } from "vitest";
import { failure, ns, numbered } from "../support/helpers.js";

test("get returns a copy, and set changes only the fields that it is given", () => {
  const arena = new Arena({ a: "u8", v: vector("u8", 2) });
  const handle = arena.insert({ a: 1, v: [2, 3] });
  const copy = arena.get(handle);
  arena.set(handle, { v: [4, 5], a: undefined });
  expect([copy, arena.get(handle)]).toEqual([
    { a: 1, v: [2, 3] },
    { a: 1, v: [4, 5] },
  ]);
});

test("a ref follows its entity, and throws once it is gone, also after its slot is reused", () => {
  const { arena, handles } = numbered(3);
  const ref = arena.ref(handles[2]);
  arena.remove(handles[0]);
  arena.reserve(1000);
  ref.n += 5;
  ref.name = "#7";
  expect(ns(arena)).toEqual([7, 1]);
  arena.remove(handles[2]);
  arena.insert();
  const uses = [() => ref.n, () => Object.assign(ref, { n: 1 }), () => JSON.stringify(ref)];
  expect(uses.map(failure)).toEqual(["STALE_HANDLE", "STALE_HANDLE", "STALE_HANDLE"]);
  expect(inspect(ref)).toBe("Ref <stale>");
});

test("a ref logs, stringifies and inserts as its values", () => {
  const { arena, handles } = numbered([4]);
  const ref = arena.ref(handles[0]);
  expect([inspect(ref), JSON.stringify(ref)]).toEqual(["{ n: 4, name: '#4' }", '{"n":4,"name":"#4"}']);
  arena.insert(ref);
  expect(ns(arena)).toEqual([4, 4]);
});

test("a write through a ref is never lost in silence", () => {
  const arena = new Arena({ at: vector("f32", 2), data: object() });
  const ref = arena.ref(arena.insert({ data: 1 }));
  expect(() => Object.assign(ref.at, [1])).toThrow(TypeError);
  expect(() => Object.assign(ref, { dada: 1 })).toThrow(/Unknown field "dada"/);
  Object.assign(ref, { at: [1, 2], data: undefined });
  expect([ref.at, ref.data]).toEqual([[1, 2], undefined]);
});

test("handleAt counts a negative row from the end, and has no answer for what is no row", () => {
  const { arena, handles } = numbered(3);
  expect([0, -0, 2, -1, -3].map((row) => arena.handleAt(row))).toEqual([0, 0, 2, 2, 0].map((row) => handles[row]));
  for (const row of [3, -4, 0.5, Number.NaN, "0", 1n, undefined, 2 ** 32]) expect(arena.handleAt(row)).toBeUndefined();
});

test("an arena logs as its size and first entities, even when it holds itself", () => {
  const text = inspect(numbered(12, { id: 3 }).arena);
  expect(text).toMatch(/^Arena\(12\) #3 {\n {2}\d+ => { n: 0, name: '#0' },.*n: 9, name: '#9' }\n} and 2 more$/s);
  const arena = new Arena({ self: object() });
  arena.insert({ self: arena });
  expect(inspect(arena, { depth: null })).toMatch(/self: Arena\(1\).*\[Object\]/s);
});

test("byKey stays true through every call that writes, moves or removes a key", () => {
  const { arena, handles } = numbered(5, { key: "name" });
  arena.set(handles[0], { name: "#0" });
  arena.set(handles[1], { name: "one" });
  arena.ref(handles[2]).name = "#1";
  arena.remove(handles[3]);
  arena.sort("name");
  const [many] = arena.insertMany(1, { name: "#3" });
  const found = ["#0", "one", "#1", "#2", "#3", "#4", 4].map((name) => arena.byKey(name));
  expect(found).toEqual([handles[0], handles[1], handles[2], undefined, many, handles[4], undefined]);
  arena.clear();
  expect(arena.byKey("#0")).toBeUndefined();
});

test.each([
  ["name", "#0", "#9"],
  ["n", 0, 9],
])("a clash in key %s is DUPLICATE_KEY and changes nothing", (key, taken, free) => {
  const { arena, handles } = numbered(2, { key, capacity: 2 });
  const calls = [
    () => arena.insert({ [key]: taken }),
    () => arena.set(handles[1], { n: 5, name: "#5", [key]: taken }),
    () => Object.assign(arena.ref(handles[1]), { [key]: taken }),
    () => arena.insertMany(2, { [key]: [free, taken] }),
    () => arena.insertMany(2, { [key]: free }),
    () => arena.insertMany(2),
    () => arena.insertAll([{ [key]: free }, { [key]: free }]),
  ];
  expect(new Set(calls.map(failure))).toEqual(new Set(["DUPLICATE_KEY"]));
  expect([ns(arena), arena.capacity, arena.byKey(free)]).toEqual([[0, 1], 2, undefined]);
});

test("a key has no raw column, and byKey needs a key", () => {
  const { arena } = numbered(1, { key: "n" });
  expect(arena.columns).toEqual({});
  expect(() => arena.column("n")).toThrow(/"n" is the key/);
  expect(() => numbered(1).arena.byKey(0)).toThrow(/key option/);
});
