import { inspect } from "node:util";
import { proxy } from "valtio/vanilla";
import { afterEach, describe, expect, test, vi } from "vitest";
import { reactive } from "vue";
import { Arena, handleOf, query } from "../../src/index.js";
import { SlotMap } from "../../src/wasm/slot-map.js";

/** The even rows are `on`. */
function setUp(size = 40) {
  const arena = new Arena({ n: "f32", on: "bool", name: "string" });
  const handles = [...arena.insertAll(Array.from({ length: size }, (_, n) => ({ n, on: n % 2 === 0 })))];
  return { arena, handles, even: handles.filter((_, n) => n % 2 === 0), on: query(arena, { on: true }) };
}

afterEach(() => vi.unstubAllGlobals());

const CHANGES = {
  "removing the present entity": ({ arena }, handle) => arena.remove(handle),
  "removing a later one": ({ arena, handles }, _, turn) => arena.remove(handles[39 - turn]),
  "reusing a later one's slot": ({ arena, handles }) => arena.remove(handles[20]) && arena.insert({ on: true }),
  "reviving a later one": ({ arena, handles }, _, turn) =>
    turn % 2 ? arena.insertAs(handles[38], { on: true }) : arena.remove(handles[38]),
  "a raw write": ({ arena }, _, turn) => arena.columns.on.fill(turn % 2, 20, 30),
  sorting: ({ arena }, _, turn) => arena.sort("n", { descending: turn % 2 === 0 }),
  "a relocation": ({ arena, handles }, _, turn) => {
    if (turn % 5 === 0) arena.reserve(arena.capacity + 1);
    arena.set(handles[30], { on: false });
  },
  "a rollback": ({ arena, saved, handles }, _, turn) =>
    turn === 2 ? arena.removeMany(handles.slice(0, 24)) : turn === 5 && arena.copyFrom(saved),
  "becoming a larger arena with another id": ({ arena }) => arena.copyFrom(setUp(500).arena),
  clearing: ({ arena }) => arena.clear(),
  "other queries": ({ arena }) => [[...query(arena, { on: false })], [...query(arena).refs()]],
};

describe.each([{ on: true }, { n: { ">=": 0 }, name: "", on: true }, [{ n: -1 }, { on: true }]].map((c) => [c]))(
  "a loop over %j",
  (conditions) => {
    test.each(Object.entries(CHANGES))("keeps the loop rule under %s", (_, change) => {
      const run = (loop) => {
        const scene = setUp();
        const saved = scene.arena.clone();
        const visited: number[] = [];
        for (const handle of loop(scene)) {
          change({ ...scene, saved }, handle, visited.length);
          visited.push(scene.handles.indexOf(handle));
        }
        return visited;
      };
      const expected = run(function* ({ arena, even }) {
        for (const handle of even) if (arena.get(handle)?.on) yield handle;
      });
      expect(run(({ arena }) => query(arena, conditions as never))).toEqual(expected);
      const byRefs = run(function* ({ arena }) {
        for (const ref of query(arena, conditions as never).refs()) {
          expect(ref).toBe(arena.ref(ref));
          yield handleOf(ref);
        }
      });
      expect(byRefs).toEqual(expected);
    });
  },
);

// The first two tests of one-byte fields take a quicker path than the others.
test.each([{ a: false }, { b: 3 }, { c: -1 }, { n: 1 }])("each condition is tested again at a turn: %j", (change) => {
  const conditions = Object.entries({ a: true, b: { "!=": 3 }, c: { ">=": 0 }, n: 0 });
  for (let first = 0; first < conditions.length; first++) {
    const arena = new Arena({ a: "bool", b: "u8", c: "i8", n: "f32" });
    const [one, two, three] = arena.insertMany(3, { a: true });
    const rotated = Object.fromEntries([...conditions.slice(first), ...conditions.slice(0, first)]);
    const visited: number[] = [];
    for (const handle of query(arena, rotated as never)) {
      arena.set(two, change);
      visited.push(handle);
    }
    expect(visited).toEqual([one, three]);
  }
});

test("a loop starts with the call, and one that has ended leaves the next alone", () => {
  const { arena, on, even } = setUp();
  const ended = on[Symbol.iterator]();
  ended.return?.();
  const loop = on[Symbol.iterator]();
  arena.insert({ on: true });
  ended.return?.();
  expect(ended.next()).toEqual({ value: undefined, done: true });
  expect([...query(arena, { on: false })]).toHaveLength(20);
  expect([...loop]).toEqual(even);
});

test("a loop that removes at each turn looks up few rows", () => {
  const { arena, on } = setUp(2000);
  const rowOf = vi.spyOn(SlotMap.prototype, "rowOf");
  let turn = 0;
  for (const handle of on) if (turn++ % 3 === 0) arena.remove(handle);
  const lookUps = rowOf.mock.calls.length;
  rowOf.mockRestore();
  expect(lookUps).toBeLessThan(3000);
});

test("iterators inherit the host's helpers, and hide none", () => {
  const { arena, on } = setUp();
  const host = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
  const helpers = "map filter take drop flatMap reduce toArray forEach some every find".split(" ");
  for (const iterator of [on[Symbol.iterator](), on.refs(), arena.refs(), arena.keys()]) {
    expect(Object.prototype.isPrototypeOf.call(host, iterator)).toBe(true);
    expect(helpers.filter((name) => iterator[name] !== host[name])).toEqual([]);
  }
});

test("a query works inside a listener, a comparator and withColumns, and disturbs none", () => {
  const { arena, on, handles, even } = setUp();
  const off = query(arena, { on: false });
  const counts = new Set<number>();
  const look = () => counts.add([...off].length).add(off.watch()().entered.length).size;
  arena.onRemove(look);
  arena.onRemove(look, { after: true });
  arena.withColumns(look);
  arena.sort((a, b) => look() && b - a);
  expect(arena.removeMany(on, { keepOrder: true })).toBe(20);
  expect([...arena]).toEqual(handles.filter((handle) => !even.includes(handle)).reverse());
  expect([...counts]).toEqual([20]);
});

test("each watcher tells what differs from its own last call", () => {
  const { arena, on, handles, even } = setUp(6);
  const [changes, other] = [on.watch(), on.watch()];
  expect(changes()).toEqual({ entered: even, exited: [] });
  arena.sort("n", { descending: true });
  arena.remove(handles[4]);
  arena.insertAs(handles[4], { on: true });
  expect(changes()).toEqual({ entered: [], exited: [] });

  const saved = arena.clone();
  arena.remove(handles[0]);
  const reused = arena.insert({ on: true });
  arena.columns.on[arena.rowOf(handles[2])] = 0;
  expect(changes()).toEqual({ entered: [reused], exited: [handles[0], handles[2]] });
  arena.copyFrom(saved);
  expect(changes()).toEqual({ entered: [handles[0], handles[2]], exited: [reused] });

  const before = [...on];
  expect(other()).toEqual({ entered: before, exited: [] });
  const stranger = setUp(6);
  arena.copyFrom(stranger.arena);
  expect(changes()).toEqual({ entered: stranger.even, exited: before });
});

test("a refused allocation is OUT_OF_MEMORY, and loses no change", () => {
  const { arena, on, even } = setUp();
  const changes = on.watch();
  changes();
  arena.remove(even[0]);
  const added = [...arena.insertMany(100, { on: true })];
  const refuse = () => {
    throw new RangeError("refused");
  };
  vi.stubGlobal("Float64Array", new Proxy(Float64Array, { construct: refuse }));
  for (const call of [changes, () => on.refs()])
    expect(call).toThrow(expect.objectContaining({ code: "OUT_OF_MEMORY" }));
  vi.unstubAllGlobals();
  expect(changes()).toEqual({ entered: added, exited: [even[0]] });
  expect([...on.refs()]).toHaveLength(119);
});

test.each([reactive, proxy])("a query, its loop and its watcher work inside reactive state %#", (wrap) => {
  const { on, even } = setUp();
  const state = (wrap as <T>(value: T) => T)({ on, loop: on.refs(), changes: on.watch() });
  expect([state.on.count(), [...state.on], state.changes().entered]).toEqual([20, even, even]);
  expect([...state.loop].map((ref) => handleOf(ref))).toEqual(even);
});

test("logs and deep comparisons see the matches", () => {
  const { arena, on, even } = setUp();
  expect(inspect(on)).toContain("Query(20)");
  expect(inspect(on)).toContain(`${even[1]} => { n: 2, on: true, name: '' }`);
  expect(inspect(on)).toContain("and 10 more");
  expect(on).toEqual(query(arena, { on: [true] }));
  expect(on).not.toEqual(query(arena, { on: false }));
});
