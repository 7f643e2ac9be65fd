import { Arena, object, SecondaryMap, vector } from "slot-arena";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test, vi } from "vitest";
import { EVERY_TYPE, failure, ns, numbered } from "../support/helpers.js";

const COPIERS = {
  clone: (arena) => arena.clone(),
  restore: (arena) => restore(arena.schema, snapshot(arena)),
  copyFrom(arena) {
    const target = new Arena({ name: "string", n: "i32" }, { key: "name" });
    target.insertMany(400, { name: Array.from({ length: 400 }, (_, i) => `old ${i}`) });
    target.copyFrom(arena);
    return target;
  },
};

test.each(Object.entries(COPIERS))(
  "after %s, the same calls give the same handles and rows, independently",
  (_, copy) => {
    const { arena, handles } = numbered(20, { key: "name", maxSize: 30 });
    arena.removeMany([7, 2, 11].map((n) => handles[n]));
    const twin = copy(arena);
    expect([twin.id, twin.status(handles[2]), twin.status(handles[0] + 25), twin.byKey("#3")]).toEqual([
      arena.id,
      "stale",
      "invalid",
      handles[3],
    ]);
    const [ours, theirs] = [arena, twin].map((each) => {
      each.remove(handles[5]);
      for (let n = 100; each.size < 30; n++) each.insert({ n, name: `#${n}` });
      return [[...each], ns(each), failure(() => each.insert())];
    });
    expect(theirs).toEqual(ours);
  },
);

test("an object is shared unless its field has clone, and listeners are not copied", () => {
  const arena = new Arena({ shared: object(), own: object({ clone: (list) => [...list] }) });
  const values = { shared: [1], own: [2] };
  const handle = arena.insert(values);
  arena.insert();
  const listener = vi.fn();
  arena.onRemove(listener);
  const copy = arena.clone().take(handle);
  expect([copy, copy.shared === values.shared, copy.own === values.own, listener.mock.calls]).toEqual([
    values,
    true,
    false,
    [],
  ]);
});

test("rolling back reissues handles on purpose, without a relocation, and tells of the entities that it drops", () => {
  const { arena, handles } = numbered(3);
  const saved = arena.clone();
  const { columns } = arena;
  arena.remove(handles[0]);
  const later = arena.insertMany(2);
  const dropped = [];
  arena.onRemove((handle) => dropped.push(handle));
  arena.copyFrom(saved);
  arena.copyFrom(arena);
  expect([ns(arena), dropped, arena.columns === columns, arena.has(later[1])]).toEqual([
    [0, 1, 2],
    [...later],
    true,
    false,
  ]);
  arena.remove(handles[0]);
  expect(arena.insertMany(2)).toEqual(later);
});

test("after a rollback, no handle of the abandoned future answers", () => {
  const { arena } = numbered(1);
  const saved = arena.clone();
  const future = [...arena.insertMany(5)];
  arena.copyFrom(saved);
  expect(new Set(future.map((handle) => arena.status(handle)))).toEqual(new Set(["invalid"]));
});

test("an iterator that a listener makes during copyFrom keeps the order of its start", () => {
  const { arena, handles } = numbered(4);
  const source = arena.clone();
  source.remove(handles[3]);
  source.sort("n", { descending: true });
  let loop;
  const start = () => {
    loop = arena.keys();
  };
  arena.onRemove(start, { after: true });
  arena.copyFrom(source);
  expect([...loop]).toEqual(handles.slice(0, 3));
});

test("copyFrom relocates for a source with more rows or more slots", () => {
  const source = numbered(2000).arena;
  for (const size of [2000, 3]) {
    source.retain((_, row) => row < size);
    const { arena } = numbered(0);
    arena.copyFrom(source);
    expect([arena.equals(source), arena.insert()]).toEqual([true, source.clone().insert()]);
  }
});

test("copyFrom keeps the room that it made when a listener relocates the arena again", () => {
  const source = numbered(1000).arena;
  source.retain((_, row) => row === 0);
  const { arena } = numbered(16);
  arena.onRemove(() => arena.reserve(64));
  arena.copyFrom(source);
  expect(ns(arena)).toEqual([0]);
});

test("the key index of a copy is true when a callback changes a key of the source", () => {
  const rename = (name) => source.set(handle, { name });
  const source = new Arena({ name: "string", z: object({ clone: () => rename("cloned") }) }, { key: "name" });
  const handle = source.insert({ name: "old", z: 1 });
  const copy = source.clone();
  expect(copy.byKey(copy.get(handle).name)).toBe(handle);
  copy.insert();
  copy.onRemove(() => rename("heard"));
  copy.copyFrom(source);
  expect([copy.get(handle).name, copy.byKey("heard")]).toEqual(["heard", handle]);
});

test("a loop goes on over the entities that a rollback keeps", () => {
  const { arena, handles } = numbered(4);
  const saved = arena.clone();
  saved.remove(handles[1]);
  const seen = [];
  for (const handle of arena) {
    seen.push(arena.get(handle).n);
    arena.copyFrom(saved);
  }
  expect(seen).toEqual([0, 2, 3]);
});

test("copyFrom ends, and leaves no stray entries, when a listener respawns each entity", () => {
  const { arena } = numbered(2);
  const map = new SecondaryMap(arena);
  arena.onRemove(() => map.set(arena.insert(), 1));
  arena.copyFrom(numbered([7]).arena);
  expect([ns(arena), map.size]).toEqual([[7], 0]);
});

test("copyFrom completes when a listener throws, or tries to change the source or to roll back again", () => {
  for (const meddle of [(_, source) => source.clear(), (arena, source) => arena.copyFrom(source)]) {
    const [{ arena }, { arena: source }] = [numbered(2), numbered([7])];
    arena.onRemove(() => meddle(arena, source));
    expect([failure(() => arena.copyFrom(source)), ns(arena), ns(source)]).toEqual(["BORROWED", [7], [7]]);
  }
});

test("copyFrom changes nothing when the schemas or keys differ, or a clone function throws", () => {
  const { arena } = numbered(2);
  const others = [
    new Arena({ n: "u32", name: "string" }),
    new Arena({ n: "i32" }),
    new Arena(arena.schema, { key: "n" }),
    {},
  ];
  expect(others.map((other) => failure(() => arena.copyFrom(other)))).toEqual([
    ...Array(3).fill("SCHEMA_MISMATCH"),
    "TypeError",
  ]);
  expect(ns(arena)).toEqual([0, 1]);

  const [target, source] = [new Arena(EVERY_TYPE), new Arena(EVERY_TYPE)];
  const kept = target.insert();
  source.insert({ object: () => "cannot be cloned" });
  expect([failure(() => target.copyFrom(source)), [...target]]).toEqual(["DataCloneError", [kept]]);
});

test("equals compares fields and values row by row, whatever the handles", () => {
  const schema = { x: "f64", v: vector("f32", 2), s: "string", id: object(), json: EVERY_TYPE.object };
  const id = {};
  const make = (values, fields = schema) => {
    const arena = new Arena(fields);
    arena.insert({ x: Number.NaN, v: [Number.NaN, 0], s: "a", id, json: [1], ...values });
    return arena;
  };
  expect(make().equals(make({ v: [Number.NaN, -0] }))).toBe(true);
  const different = [{ x: 0 }, { v: [Number.NaN, 1] }, { s: "b" }, { id: {} }, { json: [2] }, { json: undefined }].map(
    (values) => make(values),
  );
  different.push(make({}, { ...schema, more: "u8" }), make({}, { ...schema, x: "f32" }), new Arena(schema));
  different.push(make({}, { ...schema, json: object() }));
  expect(different.filter((other) => make().equals(other) || other.equals(make()))).toEqual([]);
});
