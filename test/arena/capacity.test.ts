import { Arena } from "slot-arena";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test, vi } from "vitest";
import { RETIRED, SLOT_CAPACITY, SLOT_COUNT } from "../../assembly/layout.js";
import { storeOf } from "../../src/arena/arena.js";
import { failure, ns, numbered, refusing } from "../support/helpers.js";

test("columns are the same object until a relocation, and column() is the live rows", () => {
  const { arena } = numbered(3, { capacity: 4 });
  const { columns } = arena;
  arena.insert({ n: 3 });
  expect(arena.columns).toBe(columns);
  arena.insert({ n: 4 });
  expect(arena.columns).not.toBe(columns);
  expect([arena.columns.n.length, arena.column("n")]).toEqual([arena.capacity, Int32Array.of(0, 1, 2, 3, 4)]);
  expect(() => arena.column("name")).toThrow(/"name" is string/);
});

test("reserve and shrinkToFit set the capacity exactly, and clear keeps it", () => {
  const { arena } = numbered(3);
  const capacities = [
    () => arena.reserve(100),
    () => arena.reserve(5),
    () => arena.shrinkToFit(),
    () => arena.clear(),
    () => arena.shrinkToFit(),
  ].map((call) => {
    call();
    return arena.capacity;
  });
  expect(capacities).toEqual([100, 100, 3, 3, 0]);
  expect(arena.has(arena.insert())).toBe(true);
});

test("an arena whose spare slots have all retired relocates, at the same capacity", () => {
  const arena = new Arena({ x: "f32" }, { capacity: 4 });
  const words = new Int32Array(arena.columns.x.buffer, storeOf(arena).slotMap.base);
  expect(words[SLOT_CAPACITY]).toBe(4 + 256);
  // As 136 million insertions would leave it.
  words[RETIRED] = words[SLOT_COUNT] = 259;
  const listener = vi.fn();
  arena.onRelocate(listener);
  const first = arena.insert({ x: 1 });
  expect(listener).toHaveBeenCalledTimes(0);
  const second = arena.insert({ x: 2 });
  expect(listener).toHaveBeenCalledTimes(1);
  expect([arena.capacity, arena.get(first), arena.get(second)]).toEqual([4, { x: 1 }, { x: 2 }]);
});

test("onRelocate runs when the new columns are in place, until it is unsubscribed", () => {
  const { arena } = numbered(2, { capacity: 2 });
  const seen = [];
  const stop = arena.onRelocate(() => seen.push([arena.columns.n.length, arena.columns.n[1]]));
  arena.insertMany(98);
  arena.reserve(200);
  arena.shrinkToFit();
  stop();
  arena.reserve(300);
  expect(seen).toEqual([
    [100, 1],
    [200, 1],
    [100, 1],
  ]);
});

test("a relocation listener that throws fails the insertion, and the other listeners still run", () => {
  const { arena } = numbered(1, { capacity: 1 });
  const other = vi.fn();
  arena.onRelocate(() => arena.shrinkToFit());
  arena.onRelocate(other);
  expect([failure(() => arena.insert()), ns(arena), other.mock.calls.length]).toEqual(["BORROWED", [0], 1]);
});

test("a relocation listener may take the key that is being inserted", () => {
  for (const insert of [(arena) => arena.insert({ n: 5 }), (arena) => arena.insertMany(1, { n: 5 })]) {
    const { arena } = numbered(1, { capacity: 1, key: "n" });
    arena.onRelocate(() => arena.insert({ n: 5, name: "#5" }));
    expect([failure(() => insert(arena)), ns(arena)]).toEqual(["DUPLICATE_KEY", [0, 5]]);
  }
});

test("inside withColumns, whatever would relocate, remove or reorder is BORROWED", () => {
  const {
    arena,
    handles: [a, b],
  } = numbered(2, { capacity: 3 });
  const copy = arena.clone();
  const calls = [
    () => arena.insertMany(2),
    () => arena.reserve(9),
    () => arena.shrinkToFit(),
    () => arena.remove(a),
    () => arena.take(a),
    () => arena.removeMany([a]),
    () => arena.clear(),
    () => arena.retain(() => false),
    () => arena.swap(a, b),
    () => arena.move(a, 1),
    () => arena.sort("n"),
    () => arena.copyFrom(copy),
  ];
  const codes = arena.withColumns(({ n }, size) => {
    arena.withColumns(() => {});
    const refused = calls.map(failure);
    arena.insert({ name: "#9" });
    n[size] = 9;
    return refused;
  });
  expect([new Set(codes), ns(arena)]).toEqual([new Set(["BORROWED"]), [0, 1, 9]]);
  expect(() => arena.withColumns(() => arena.clear())).toThrow(/inside withColumns/);
  expect(arena.remove(a)).toBe(true);
});

test("when the engine refuses a memory, every call is OUT_OF_MEMORY and the arena is as it was", () => {
  const big = new Arena({ n: "i32", name: "string" }, { capacity: 3_000_000 });
  big.insertMany(2_000_000);
  const bytes = snapshot(big);
  const { arena } = numbered(3);
  const listener = vi.fn();
  arena.onRemove(listener);
  const before = snapshot(arena);
  const calls = [
    () => arena.reserve(2_000_000),
    () => arena.insertMany(2_000_000),
    () => arena.copyFrom(big),
    () => big.clone(),
    () => big.shrinkToFit(),
    () => big.sort("n"),
    () => restore(big.schema, bytes),
    () => new Arena({}, { capacity: 2_000_000 }),
  ];
  for (const name of ["Memory", "Instance"]) {
    expect(new Set(refusing(WebAssembly, name, () => calls.map(failure)))).toEqual(new Set(["OUT_OF_MEMORY"]));
  }
  expect([snapshot(arena), listener.mock.calls, big.size, big.capacity]).toEqual([before, [], 2_000_000, 3_000_000]);
});

test("when the engine refuses an array, the call is OUT_OF_MEMORY and the arena is as it was", () => {
  const { arena, handles } = numbered(3);
  // The workspace now stays for this task, so no view of a new one is taken for an allocation.
  arena.sort("n");
  const loop = arena.keys();
  const calls = [() => arena.insertMany(1), () => arena.clear(), () => arena.remove(handles[0]), () => arena.sort("n")];
  expect(new Set(refusing(globalThis, "Float64Array", () => calls.map(failure)))).toEqual(new Set(["OUT_OF_MEMORY"]));
  expect([[...loop], ns(arena)]).toEqual([handles, [0, 1, 2]]);
});

test("reserving a little more each time relocates as seldom as inserting does", () => {
  const arena = new Arena({ x: "f32" });
  let relocations = 0;
  arena.onRelocate(() => relocations++);
  while (arena.size < 500_000) {
    arena.reserve(arena.size + 100);
    arena.insertMany(100);
  }
  expect(relocations).toBe(14);
});
