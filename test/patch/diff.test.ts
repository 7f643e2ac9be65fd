import { Arena, object, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { removeWhere } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { storeOf } from "../../src/arena/arena.js";
import { NUMBERS } from "../support/arbitraries.js";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { EVERY_TYPE, failure, ns, numbered } from "../support/helpers.js";
import { runs } from "../support/runs.js";

useCheckedBuild();

const VALUES = fc.record(
  {
    ...NUMBERS,
    bool: fc.boolean(),
    vector: fc.tuple(NUMBERS.f32, NUMBERS.f32, NUMBERS.f32),
    object: fc.array(fc.nat(3), { maxLength: 2 }),
  },
  { requiredKeys: [] },
);
const EDITS = fc.array(fc.tuple(fc.nat(12), fc.nat(999), fc.nat(999), VALUES), { maxLength: 12 });

let names = 0;
const named = (values = {}) => ({ ...values, string: `#${names++}` });

function edit(arena, edits) {
  for (const [kind, i, j, values] of edits) {
    if (arena.size === 0) arena.insert(named());
    const [a, b] = [arena.handleAt(i % arena.size), arena.handleAt(j % arena.size)];
    [
      () => arena.insert(named(values)),
      () => arena.set(a, { ...values, handle: b }),
      () => arena.set(a, named()),
      () => arena.remove(a),
      () => arena.remove(a, { keepOrder: true }),
      () => arena.swap(a, b),
      () => arena.move(a, j % arena.size),
      () => arena.sort("u8", { descending: i % 2 === 0 }),
      () => arena.column("f64").fill(values.f64 ?? -0, i % 50, j % 99),
      () => arena.column("bool").fill(j % 3, i % 50),
      () => removeWhere(arena, "u8", "<", i % 9),
      () => arena.insertAs(a, arena.take(a)),
      () => arena.remove(a) && arena.insert(named(values)),
    ][kind]();
  }
  return arena;
}

const STATES = fc.tuple(fc.nat(90), fc.constantFrom(undefined, "string"), EDITS, EDITS).map(([size, key, a, b]) => {
  const root = new Arena(EVERY_TYPE, { key, id: 5 });
  for (let i = 0; i < size; i++) root.insert(named({ u8: (i * 7) % 31 }));
  return { key, states: [edit(root.clone(), a), edit(root, b)] };
});

test("a patch turns any state into any other, as an object and as bytes", () => {
  const holds = fc.property(STATES, ({ key, states }) => {
    for (const [before, after] of [states, states.toReversed()]) {
      const patch = diff(before, after);
      for (const form of [patch, patch.toBytes()]) {
        const arena = before.clone();
        expect(apply(arena, form).toBytes()).toEqual(patch.toBytes());
        expect([...arena.entries()]).toEqual([...after.entries()]);
        expect([diff(arena, after).empty, restore(EVERY_TYPE, snapshot(arena)).equals(after)]).toEqual([true, true]);
        if (key) expect([...after.values()].map(({ string }) => arena.byKey(string))).toEqual([...after]);
      }
    }
  });
  fc.assert(holds, { numRuns: runs(12, 100) });
});

test("a patch lists exactly the entities that came, went and differ", () => {
  const show = (value) => (Object.is(value, -0) ? "-0" : Array.isArray(value) ? `[${value.map(show)}]` : `${value}`);
  const holds = fc.property(STATES, ({ states: [before, after] }) => {
    const patch = diff(before, after);
    expect(patch.added).toEqual([...after].filter((handle) => !before.has(handle)));
    expect(patch.removed).toEqual([...before].filter((handle) => !after.has(handle)));
    const kept = [...after].filter((handle) => before.has(handle)).map((h) => [h, before.get(h), after.get(h)]);
    const all = Object.keys(EVERY_TYPE).flatMap((field) => {
      const changed = kept.filter(([, a, b]) => show(a[field]) !== show(b[field])).map(([handle]) => handle);
      expect(patch.changed(field)).toEqual(changed);
      return changed;
    });
    expect(patch.changed().sort()).toEqual([...new Set(all)].sort());
  });
  fc.assert(holds, { numRuns: runs(12, 100) });
});

test("a mirror in another order keeps its order, and gets the additions last", () => {
  const holds = fc.property(STATES, ({ key, states: [before, after] }) => {
    fc.pre(before.size > 1);
    const mirror = before.clone();
    mirror.move(mirror.handleAt(0), mirror.size - 1);
    const survivors = [...mirror].filter((handle) => after.has(handle));
    const { added } = apply(mirror, diff(before, after).toBytes());
    expect([...mirror.entries()]).toEqual([...survivors, ...added].map((handle) => [handle, after.get(handle)]));
    if (key) expect([...mirror.values()].map(({ string }) => mirror.byKey(string))).toEqual([...mirror]);
  });
  fc.assert(holds, { numRuns: runs(12, 100) });
});

test("a patch of order alone is not empty, and one of free slots alone is", () => {
  const { arena, handles } = numbered(3);
  const before = arena.clone();
  arena.remove(arena.insert());
  expect([diff(before, arena).empty, diff(arena, arena).empty]).toEqual([true, true]);
  arena.swap(handles[0], handles[2]);
  const patch = diff(before, arena);
  expect([patch.empty, patch.added, patch.removed, patch.changed()]).toEqual([false, [], [], []]);
});

test.each([3, 100])("among %i rows, -0 is not 0, all NaNs are one, and so are all true bools", (size) => {
  const before = new Arena({ x: "f32", on: "bool" });
  const handles = before.insertMany(size, { on: true });
  before.column("x")[0] = Number.NaN;
  const after = before.clone();
  const x = after.column("x");
  new Uint32Array(x.buffer, x.byteOffset)[0] = 0xffc00123;
  x[2] = -0;
  after.column("on")[1] = 2;
  expect(diff(before, after).changed()).toEqual([handles[2]]);
});

test.each([
  ["one memory", 0],
  ["two memories", 300_000],
])("changes are found on both sides of every chunk's edge, in %s", (_, capacity) => {
  const size = capacity ? 20_000 : 700;
  const schema = { byte: "u8", odd: vector("u8", 3), x: "f32", wide: vector("f64", capacity ? 64 : 5) };
  const [before, after] = [new Arena(schema), new Arena(schema, { capacity })];
  const handles = [...before.insertMany(size)];
  after.copyFrom(before);
  after.remove(handles.splice(40, 1)[0], { keepOrder: true });
  for (const isChanged of [() => true, (row) => row % 257 === 256 || row === size - 2]) {
    const edited = after.clone();
    const [a, b] = [before, edited].map((arena) => storeOf(arena).slotMap.block.segment);
    expect(a === b).toBe(capacity === 0);
    for (const field of Object.keys(schema)) {
      const column = edited.column(field);
      const width = column.length / edited.size;
      for (let row = 0; row < edited.size; row++) if (isChanged(row)) column[row * width + width - 1] = 1;
    }
    const [patch, expected] = [diff(before, edited), handles.filter((_, row) => isChanged(row)).join()];
    for (const field of Object.keys(schema)) expect(patch.changed(field).join()).toBe(expected);
    const arena = before.clone();
    apply(arena, patch);
    expect(diff(arena, edited).empty).toBe(true);
  }
});

test("the order of a schema's fields does not matter", () => {
  const before = new Arena({ a: "u8", b: "f64", c: "i32", s: "string", t: "string" }, { key: "c" });
  const after = new Arena({ t: "string", s: "string", c: "i32", b: "f64", a: "u8" }, { key: "c" });
  const handle = before.insert({ a: 1, b: 2, c: 3, s: "s", t: "t" });
  after.copyFrom(before);
  after.set(handle, { b: 5, c: 6, t: "u" });
  after.insert({ a: 7, s: "v" });
  const patch = diff(before, after);
  expect(patch.changed("s")).toEqual([]);
  for (const form of [patch, patch.toBytes()]) {
    const arena = before.clone();
    apply(arena, form);
    expect([arena.equals(after), arena.byKey(6)]).toEqual([true, handle]);
  }
});

test("another id, schema or key is SCHEMA_MISMATCH", () => {
  const { arena } = numbered(0, { id: 3 });
  const others = [
    numbered(0, { id: 4 }).arena,
    numbered(0, { id: 3, key: "n" }).arena,
    new Arena({ n: "i32" }, { id: 3 }),
  ];
  for (const other of others) expect(failure(() => diff(arena, other))).toBe("SCHEMA_MISMATCH");
});

test("a diff inside retain or a comparator disturbs neither", () => {
  const { arena } = numbered(70);
  const before = arena.clone();
  before.clear();
  arena.retain((_, row) => diff(before, arena).added.length === 70 && row % 30 === 0);
  arena.sort((a, b) => (b - a) * diff(before, arena).added.length);
  expect(ns(arena)).toEqual([60, 30, 0]);
});

function withObject(hooks) {
  const before = new Arena({ o: object(hooks) });
  const handle = before.insert({ o: [1] });
  return { before, after: before.clone(), handle };
}

test("an object without clone is shared, and must be replaced to be seen", () => {
  const { before, after, handle } = withObject();
  after.get(handle).o.push(2);
  expect(diff(before, after).empty).toBe(true);
  after.set(handle, { o: [1, 2] });
  const patch = apply(before, diff(before, after));
  expect(before.get(handle).o).toBe(after.get(handle).o);
  expect(failure(() => patch.toBytes())).toBe("TypeError");
});

test("an object with clone is compared by its encoding, and shared with no arena", () => {
  const before = new Arena(EVERY_TYPE);
  const handle = before.insert({ object: [1] });
  const after = before.clone();
  expect(diff(before, after).empty).toBe(true);
  after.get(handle).object.push(2);
  const patch = diff(before, after);
  after.get(handle).object.push(3);
  apply(before, patch);
  before.get(handle).object.push(4);
  apply(before, patch);
  expect(before.get(handle).object).toEqual([1, 2]);
});

test("a field with clone and no encode is a TypeError", () => {
  const { before, after } = withObject({ clone: structuredClone });
  expect(failure(() => diff(before, after))).toBe("TypeError");
});

test("a patch's size follows the change, not the arena", () => {
  const before = new Arena({ x: "f32", y: "f32", hp: "i32" });
  const handles = before.insertMany(100_000);
  const sizes = (change) => {
    const after = before.clone();
    change(after);
    return Math.max(diff(before, after).toBytes().length, diff(after, before).toBytes().length);
  };
  expect(sizes((after) => after.set(handles[500], { x: 1 }))).toBeLessThan(300);
  for (const row of [0, 500, 99_999]) {
    for (const keepOrder of [true, false])
      expect(sizes((after) => after.remove(handles[row], { keepOrder }))).toBeLessThan(300);
  }
  const scatter = (after) => {
    for (let row = 0; row < 100_000; row += 100) after.column("x")[row] = 1;
  };
  expect(sizes(scatter)).toBeLessThanOrEqual(12_000);
});

test("what a kernel writes is seen", () => {
  const arena = new Arena({ x: "f32" });
  const handles = arena.insertMany(100, { x: Array.from({ length: 100 }, (_, i) => i) });
  const before = arena.clone();
  compile(arena, {}, "if (x > 97) x = 0")();
  expect(diff(before, arena).changed("x")).toEqual([handles[98], handles[99]]);
});
