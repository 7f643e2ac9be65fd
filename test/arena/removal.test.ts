import { Arena } from "slot-arena";
import { removeWhere } from "slot-arena/kernels";
import { describe, expect, test, vi } from "vitest";
import { failure, ns, numbered } from "../support/helpers.js";

test("the last row fills the gap, and take returns the values", () => {
  const { arena, handles } = numbered(4);
  expect([arena.remove(handles[0]), arena.take(handles[1]), ns(arena)]).toEqual([true, { n: 1, name: "#1" }, [3, 2]]);
});

test("removeMany passes over dead and repeated handles, in any number and any iterable", () => {
  const arena = new Arena({});
  const handles = arena.insertMany(5000);
  expect(arena.removeMany([handles[0], handles[0], 7, ...handles.subarray(0, 3000)])).toBe(3000);
  expect(arena.removeMany(handles.subarray(0, 4500))).toBe(1500);
  expect([arena.removeMany(arena), arena.size, failure(() => arena.removeMany(handles[0]))]).toEqual([
    500,
    0,
    "TypeError",
  ]);
});

test.each([{}, { name: "string" }])("removeMany may be given the arena's own column (with fields %o)", (more) => {
  const arena = new Arena({ to: "handle", ...more });
  const handles = arena.insertMany(4000);
  arena.columns.to.set(handles.subarray(1));
  expect([arena.removeMany(arena.column("to").subarray(0, 3000)), arena.has(handles[3001])]).toEqual([3000, true]);
  expect(handles.subarray(1, 3001).some((handle) => arena.has(handle))).toBe(false);
});

const WAYS = {
  remove: (arena, [a, b]) => [arena.remove(a), arena.remove(b)],
  keepOrder: (arena, [a, b]) => [a, b].map((handle) => arena.remove(handle, { keepOrder: true })),
  take: (arena, [a, b]) => [arena.take(a), arena.take(b)],
  removeMany: (arena, [a, b]) => arena.removeMany([a, b, a]),
  retain: (arena) => arena.retain(() => false),
  clear: (arena) => arena.clear(),
  removeWhere: (arena) => removeWhere(arena, "n", "<", 2),
  copyFrom: (arena) => arena.copyFrom(new Arena(arena.schema, { key: "name" })),
};

describe.each(Object.entries(WAYS))("%s", (_, removeBoth) => {
  test("tells listeners once of each entity, before and after it goes, and frees its key", () => {
    const { arena, handles } = numbered(2, { key: "name" });
    const [before, after] = [[], []];
    arena.onRemove((handle) => before.push(arena.get(handle).name));
    arena.onRemove((handle) => after.push([handle, arena.has(handle)]), { after: true });
    removeBoth(arena, handles);
    expect([before, after]).toEqual([["#0", "#1"], handles.map((handle) => [handle, false])]);
    expect([arena.size, arena.byKey("#0")]).toEqual([0, undefined]);
  });

  test("leaves the same future handles with a listener as without", () => {
    const { arena, handles } = numbered(2, { key: "name" });
    const twin = arena.clone();
    arena.onRemove(() => {});
    const [told, untold] = [arena, twin].map((each) => {
      removeBoth(each, handles);
      return each.insertMany(3, { name: ["a", "b", "c"] }).map((handle) => handle % 2 ** 43);
    });
    expect(told).toEqual(untold);
  });
});

test.each([false, true])(
  "a cascade through a ring of 100,000 calls the listener once for each (after: %s)",
  (after) => {
    const arena = new Arena({});
    const ring = arena.insertMany(100_000);
    const calls = new Uint8Array(ring.length);
    const cascade = (handle) => {
      const index = handle % 2 ** 24;
      calls[index]++;
      arena.remove(ring[(index + 1) % ring.length]);
    };
    arena.onRemove(cascade, { after });
    expect([arena.remove(ring[5]), arena.size, new Set(calls)]).toEqual([true, 0, new Set([1])]);
  },
);

test("a cascade may cross between arenas, back and forth", () => {
  const [a, b] = [new Arena({ next: "handle" }), new Arena({ next: "handle" })];
  let head = 0;
  for (let i = 0; i < 50_000; i++) head = a.insert({ next: b.insert({ next: head }) });
  a.onRemove((handle) => b.remove(a.get(handle).next));
  b.onRemove((handle) => a.remove(b.get(handle).next));
  a.remove(head);
  expect([a.size, b.size]).toEqual([0, 0]);
});

test("a cascade from a removal that keeps the order keeps it too", () => {
  const { arena, handles } = numbered(6);
  arena.onRemove(() => arena.remove(handles[1]));
  expect([arena.retain((_, row) => row > 0), ns(arena)]).toEqual([1, [2, 3, 4, 5]]);
});

test("when listeners throw, the removal completes and the first error is rethrown", () => {
  const { arena, handles } = numbered(3);
  const last = vi.fn();
  arena.onRemove((handle) => {
    throw new Error(arena.get(handle).name);
  });
  arena.onRemove(last);
  expect(() => arena.removeMany(handles.slice(0, 2))).toThrow("#0");
  expect([ns(arena), last.mock.calls.length]).toEqual([[2], 2]);
});

test("what a listener inserts outlives the clear that it heard of", () => {
  const { arena } = numbered(2);
  arena.onRemove(() => arena.insert({ n: 9, name: "#9" }));
  arena.clear();
  expect(ns(arena)).toEqual([9, 9]);
});

test("a listener that is added during a removal hears of the next one", () => {
  const { arena, handles } = numbered(2);
  const late = vi.fn();
  const stop = arena.onRemove(() => [stop(), arena.onRemove(late)]);
  arena.clear();
  expect(late.mock.calls).toEqual([[handles[1]]]);
});

test("a listener that is unsubscribed hears no more, even of the present entity", () => {
  const { arena, handles } = numbered(3);
  const second = vi.fn();
  const stops = [
    arena.onRemove(() => {
      for (const stop of [...stops, ...stops]) stop();
      expect([arena.remove(handles[0]), arena.remove(handles[1])]).toEqual([false, true]);
    }),
    arena.onRemove(second),
  ];
  arena.remove(handles[0]);
  expect([second.mock.calls, ns(arena)]).toEqual([[], [2]]);
});
