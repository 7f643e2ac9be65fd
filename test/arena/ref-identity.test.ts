// An entity has one ref, which follows it, dies with it and comes back with its handle.
import { Arena, handleOf } from "slot-arena";
import { removeWhere } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { describe, expect, test } from "vitest";
import { failure, numbered, refusing } from "../support/helpers.js";

// Three vectors, since the third is kept in another way than the first two.
const SCHEMA = { n: "i32", name: "string", pos: "vec2", aim: "vec3", tint: "vec4" };
const valuesOf = (n) => ({ n, name: `#${n}`, pos: [n, 1], aim: [n, 2, 3], tint: [n, 4, 5, 6] });

function fleet(size = 5) {
  const arena = new Arena(SCHEMA, { capacity: size });
  return { arena, handles: Array.from({ length: size }, (_, n) => arena.insert(valuesOf(n))) };
}

const partsOf = (ref) => [ref, ref.pos, ref.aim, ref.tint];
const read = ([ref, ...vectors]) => [ref.n, ...vectors.map(({ x }) => x)];
const usesOf = ([ref, ...vectors]) => [
  ...Object.keys(SCHEMA).flatMap((name) => [() => ref[name], () => Reflect.set(ref, name, valuesOf(9)[name])]),
  ...vectors.flatMap((vector) => ["x", "y", 0].flatMap((at) => [() => vector[at], () => Reflect.set(vector, at, 9)])),
];
const failuresOf = (parts) => [...new Set(usesOf(parts).map(failure))];

function edited(arena, edit) {
  const copy = arena.clone();
  edit(copy);
  return copy;
}

function growAndSort(arena) {
  arena.insertMany(1000, { n: 9 });
  arena.sort("n", { descending: true });
}

test("refs compare by identity, in nested loops, in arrays and in sets", () => {
  const { arena, handles } = fleet(2);
  let pairs = 0;
  for (const p of arena.refs()) for (const q of arena.refs()) if (p !== q) pairs++;
  const ship = arena.ref(handles[1]);
  const all = new Set([...arena.refs(), ...arena.refs()]);
  expect([pairs, [...arena.refs()].includes(ship), all.has(ship), all.size]).toEqual([2, true, true, 2]);
});

test.each([
  ["growth and sorting", growAndSort],
  ["shrinking", (arena, [first]) => arena.remove(first) && arena.shrinkToFit()],
  ["a swap", (arena, handles) => arena.swap(handles[0], handles[4])],
  ["a move up", (arena, handles) => arena.move(handles[0], 4)],
  ["a move down", (arena, handles) => arena.move(handles[4], 0)],
  ["a removal that keeps the order", (arena, [first]) => arena.remove(first, { keepOrder: true })],
  ["removeMany", (arena, handles) => arena.removeMany(handles.slice(0, 2))],
  ["removeWhere", (arena) => removeWhere(arena, "n", "<", 2)],
  ["retain", (arena, handles) => arena.retain((handle) => handle !== handles[1])],
  ["copyFrom", (arena) => arena.copyFrom(edited(arena, (copy) => copy.sort("n", { descending: true })))],
  ["copyFrom of a larger arena", (arena) => arena.copyFrom(edited(arena, growAndSort))],
  ["apply", (arena) => apply(arena, diff(arena, edited(arena, growAndSort)))],
  [
    "a growth that fails",
    (arena) => {
      const grow = () => refusing(WebAssembly, "Memory", () => arena.reserve(5_000_000));
      expect(failure(grow)).toBe("OUT_OF_MEMORY");
    },
  ],
])("a ref and its vectors stay the same objects, and follow their entity, through %s", (_, change) => {
  const { arena, handles } = fleet();
  const kept = [...arena.refs()].map(partsOf);
  change(arena, handles);
  expect(arena.has(handles[4])).toBe(true);
  for (const [n, parts] of kept.entries()) {
    if (!arena.has(handles[n])) {
      expect(failuresOf(parts)).toEqual(["STALE_HANDLE"]);
      continue;
    }
    expect([read(parts), parts[0].name]).toEqual([[n, n, n, n], `#${n}`]);
    for (const [i, part] of partsOf(arena.ref(handles[n])).entries()) expect(part).toBe(parts[i]);
    parts[3].w = 10 + n;
    expect(arena.get(handles[n]).tint.w).toBe(10 + n);
  }
});

test("a clone has refs of its own", () => {
  const { arena, handles } = fleet(1);
  const ship = arena.ref(handles[0]);
  const twin = arena.clone().ref(handles[0]);
  twin.n = twin.pos.x = 7;
  expect([twin === ship, ship.n, ship.pos.x]).toEqual([false, 0, 0]);
});

test.each([
  ["remove", (arena, handle) => arena.remove(handle)],
  ["take", (arena, handle) => arena.take(handle)],
  ["clear", (arena) => arena.clear()],
  [
    "copyFrom of an arena that has reused the slot",
    (arena, handle) => arena.copyFrom(edited(arena, (copy) => copy.remove(handle) && copy.insert())),
  ],
])("after %s, a ref and its vectors throw, and never reach the slot's next entity", (_, remove) => {
  const { arena, handles } = fleet(1);
  const parts = partsOf(arena.ref(handles[0]));
  remove(arena, handles[0]);
  if (arena.size === 0) arena.insert();
  const [heir] = arena.refs();
  const before = arena.toJSON();
  expect([failuresOf(parts), heir === parts[0], arena.toJSON()]).toEqual([["STALE_HANDLE"], false, before]);
});

describe.each([
  ["insertAs", (arena, handle) => arena.insertAs(handle, valuesOf(1))],
  ["apply", (arena, _, saved) => apply(arena, diff(arena, saved))],
  ["copyFrom", (arena, _, saved) => arena.copyFrom(saved)],
])("once %s revives the handle", (_, revive) => {
  test.each([
    ["a new ref", (arena, handle) => arena.ref(handle)],
    ["a loop", (arena) => [...arena.refs()]],
    ["the old ref", (_, __, [ref]) => ref.n],
    ["an old vector", (_, __, [, pos]) => pos.x],
  ])("and %s is used first, the old ref works, follows its entity and dies again", (_, use) => {
    const { arena, handles } = fleet();
    const [handle, saved] = [handles[1], arena.clone()];
    const old = partsOf(arena.ref(handle));
    arena.remove(handle);
    revive(arena, handle, saved);
    use(arena, handle, old);
    const present = partsOf(arena.ref(handle));
    growAndSort(arena);
    old[0].n = old[1].x = present[2].x = present[3].x = 8;
    expect([read(old), read(present), arena.get(handle).n]).toEqual([[8, 8, 8, 8], [8, 8, 8, 8], 8]);
    expect(arena.ref(handle)).toBe(present[0]);
    arena.remove(handle);
    expect([failuresOf(old), failuresOf(present)]).toEqual([["STALE_HANDLE"], ["STALE_HANDLE"]]);
  });
});

test("a loop with too many refs to make ahead keeps the loop rule, and gives the refs that are kept", () => {
  const { arena } = numbered(0);
  const size = 33_000;
  const handles = arena.insertMany(size, { n: Int32Array.from({ length: size }, (_, n) => n) });
  const early = arena.ref(handles[2]);
  const seen = [];
  for (const ref of arena.refs()) {
    seen.push(ref);
    if (ref.n === 5) arena.remove(handles[9]);
    if (ref.n === 10) arena.reserve(size * 2);
    if (ref.n === 20) arena.insert({ n: -1 });
    if (ref.n === 30) arena.sort("n", { descending: true });
  }
  const due = [...handles].filter((_, n) => n !== 9);
  expect([seen.length, seen[2] === early]).toEqual([size - 1, true]);
  expect(seen.findIndex((ref, i) => handleOf(ref) !== due[i] || ref !== arena.ref(due[i]))).toBe(-1);
});
