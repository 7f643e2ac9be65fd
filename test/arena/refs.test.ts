import { Arena, handleOf } from "slot-arena";
import { describe, expect, test } from "vitest";
import { readsFromGeneratedCode } from "../support/generated.js";
import { failure, ns, numbered } from "../support/helpers.js";

test("the first call runs generated code in the jit's project, and only there", ({ task }) => {
  const arena = new Arena({ x: "f32" });
  expect(readsFromGeneratedCode("x", 1, (values) => arena.insert(values))).toBe(task.file.projectName === "jit");
});

describe("refs()", () => {
  test("gives a ref for each entity in row order, and each may be kept", () => {
    const { arena, handles } = numbered([3, 1, 2]);
    const refs = [...arena.refs()];
    arena.sort("n");
    arena.reserve(10_000);
    expect([refs.map(({ n }) => n), refs.map(handleOf)]).toEqual([[3, 1, 2], handles]);
    expect(refs[0]).toStrictEqual(arena.ref(handles[0]));
    arena.remove(handles[0]);
    arena.insert();
    expect([failure(() => refs[0].n), refs[1].n]).toEqual(["STALE_HANDLE", 1]);
  });

  test.each([
    ["removes itself", (arena, ref) => arena.remove(ref), [0, 1, 2, 3]],
    ["removes one ahead", (arena, _, handles) => arena.remove(handles[2]), [0, 1, 3]],
    ["refills a slot ahead", (arena, _, handles) => arena.remove(handles[3]) && arena.insert({ n: 9 }), [0, 1, 2]],
    ["inserts until the arena relocates", (arena) => arena.insertMany(1000), [0, 1, 2, 3]],
    ["sorts", (arena) => arena.sort("n", { descending: true }), [0, 1, 2, 3]],
    ["clears", (arena) => arena.clear(), [0]],
    [
      "runs another loop that removes",
      (arena) => [...arena.refs()].map((ref) => ref.n === 1 && arena.take(ref)),
      [0, 2, 3],
    ],
  ])("follows the loop rule when the body %s", (_, change, expected) => {
    const { arena, handles } = numbered(4);
    const seen = [];
    for (const ref of arena.refs()) {
      seen.push(ref.n);
      change(arena, ref, handles);
    }
    expect(seen).toEqual(expected);
  });

  test("starts with the call, and stays at its end", () => {
    const { arena } = numbered(1);
    const loop = arena.refs();
    arena.insert();
    expect([loop[Symbol.iterator]() === loop, loop.next().value.name]).toEqual([true, "#0"]);
    const ends = [loop.next(), loop.next(), new Arena({}).refs().next(), new Arena({}, { capacity: 0 }).refs().next()];
    expect(ends.map(({ value, done }) => [value, done])).toStrictEqual(Array(4).fill([undefined, true]));
  });

  test("is ended by break and by return(), and other loops go on", () => {
    const { arena, handles } = numbered(3);
    const [broken, returned, other] = [arena.refs(), arena.refs(), arena.refs()];
    for (const _ of broken) break;
    expect(returned.return()).toStrictEqual({ value: undefined, done: true });
    arena.remove(handles[0]);
    expect([[...broken], [...returned], [...other].map(handleOf)]).toEqual([[], [], handles.slice(1)]);
  });

  test("inherits from the host's iterators, which is where their helpers are", () => {
    const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
    expect(Object.prototype.isPrototypeOf.call(iteratorPrototype, numbered(1).arena.refs())).toBe(true);
  });
});

test("handleOf gives the handle of a live or a dead ref, also in the last id", () => {
  const { arena, handles } = numbered(2, { id: 1023 });
  const refs = [...arena.refs()];
  arena.remove(handles[0]);
  const reused = arena.insert();
  expect([...refs, arena.ref(reused)].map(handleOf)).toEqual([...handles, reused]);
});

test("handleOf refuses anything but a ref", () => {
  const arena = new Arena({ pos: "vec2" });
  const handle = arena.insert();
  const ref = arena.ref(handle);
  const others = [
    handle,
    0,
    NaN,
    undefined,
    null,
    "a",
    1n,
    Symbol(),
    {},
    [],
    arena,
    arena.get(handle),
    { ...ref },
    ref.pos,
  ];
  for (const other of others) {
    expect(failure(() => handleOf(other))).toBe("TypeError");
    expect(() => handleOf(other)).toThrow(/a ref/);
  }
});

describe("has, remove and take", () => {
  test("take a ref in place of its handle, with their options", () => {
    const { arena, handles } = numbered(5);
    const [first, second] = arena.refs();
    const heard = [];
    arena.onRemove((handle) => heard.push(handle));
    expect([arena.has(first), arena.remove(first, { keepOrder: true })]).toEqual([true, true]);
    expect(arena.take(second, { keepOrder: true })).toEqual({ n: 1, name: "#1" });
    expect([ns(arena), heard]).toEqual([[2, 3, 4], handles.slice(0, 2)]);
  });

  test("find nothing for a dead ref, a foreign one or a copy of a live one's values", () => {
    const { arena, handles } = numbered(2);
    const [dead, live] = arena.refs();
    const [foreign] = numbered(2).arena.refs();
    arena.remove(handles[0]);
    arena.insert({ n: 7, name: "#7" });
    for (const ref of [dead, foreign, { ...live }, arena.get(handles[1])]) {
      expect([arena.has(ref), arena.remove(ref), arena.take(ref)]).toEqual([false, false, undefined]);
    }
    expect([ns(arena), foreign.n]).toEqual([[1, 7], 0]);
  });

  test("treat a clone's ref as its handle, and leave the clone alone", () => {
    const { arena } = numbered(2);
    const clone = arena.clone();
    const [first, second] = clone.refs();
    first.n = 5;
    clone.remove(second);
    expect([arena.take(first), arena.has(second), arena.remove(second)]).toEqual([{ n: 0, name: "#0" }, true, true]);
    expect([arena.size, clone.size, first.n]).toEqual([0, 1, 5]);
  });
});
