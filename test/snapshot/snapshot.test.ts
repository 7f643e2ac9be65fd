import { runInNewContext } from "node:vm";
import { Arena, object, vector } from "slot-arena";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { xxh32 } from "../../src/format/xxh32.js";
import fc from "../support/fast-check.js";
import { EVERY_TYPE, failure, ns, numbered, runModule } from "../support/helpers.js";

test("the same history gives the same bytes, whatever the capacity, the dead rows and the bits of a NaN", () => {
  const [a, b] = [3, 5000].map((capacity) => {
    const arena = new Arena({ x: "f32", v: vector("f64", 2) }, { id: 9, capacity });
    arena.remove(arena.insertMany(3)[2]);
    const { x, v } = arena.columns;
    x.fill(capacity, 2);
    new Uint32Array(x.buffer, x.byteOffset)[1] = 0xffc00000 + capacity;
    new Uint32Array(v.buffer, v.byteOffset).set([capacity, 0xfff80000], 6);
    return snapshot(arena);
  });
  expect(a).toEqual(b);
});

test("every string comes back exactly", () => {
  const unit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
  const texts = fc.array(fc.string({ unit }));
  const survives = fc.property(texts, (s) => {
    const arena = new Arena({ s: "string" });
    arena.insertMany(s.length, { s });
    expect([...restore(arena.schema, snapshot(arena)).values()].map((values) => values.s)).toEqual(s);
  });
  fc.assert(survives, { examples: [[["\ufeff", "\0", "\udc00\ud800", "", "long".repeat(100_000)]]] });
});

test("an ArrayBuffer and any view of one are input, at any offset and from any realm", () => {
  const { arena } = numbered(3);
  const bytes = snapshot(arena);
  const odd = Buffer.concat([Buffer.of(1), bytes, Buffer.of(1)]).subarray(1, -1);
  const foreign = runInNewContext("Uint8Array.from(bytes).buffer", { bytes });
  for (const input of [
    bytes.buffer,
    odd,
    new DataView(odd.buffer, odd.byteOffset, odd.length),
    new Uint32Array(bytes.buffer),
    foreign,
  ]) {
    expect(ns(restore(arena.schema, input))).toEqual([0, 1, 2]);
  }
});

test("links between arenas that were saved apart hold in a new process, whose new arenas take other ids", () => {
  const teams = new Arena({ name: "string" }, { id: 1 });
  const players = new Arena({ team: "handle" }, { id: 2 });
  players.insert({ team: teams.insert({ name: "Reds" }) });
  const output = runModule(`
    import { Arena } from "slot-arena";
    import { restore } from "slot-arena/snapshot";
    const players = restore({ team: "handle" }, Uint8Array.of(${snapshot(players)}));
    const teams = restore({ name: "string" }, Uint8Array.of(${snapshot(teams)}));
    console.log(teams.get(players.get(players.handleAt(0)).team).name, new Arena({}).id);`);
  expect(output).toBe("Reds 3");
});

test("fields match by name: a new one gets its default, and a missing or retyped one must be dropped", () => {
  const { arena, handles } = numbered([5], { key: "name" });
  const bytes = snapshot(arena);
  const read = (schema, drop) => restore(schema, bytes, { drop }).get(handles[0]);
  expect(read({ more: "string", name: "string", n: "i32", o: object() }, ["n"])).toEqual({
    more: "",
    name: "#5",
    n: 5,
    o: undefined,
  });
  expect(() => read({ name: "string" })).toThrow(/"n" was saved as i32 and is not in the schema/);
  expect(failure(() => read({ name: "string", n: "u32" }, ["name"]))).toBe("SCHEMA_MISMATCH");
  expect(read({ n: "u32", name: "u8" }, ["n", "name"])).toEqual({ n: 0, name: 0 });
  expect(failure(() => read({}, "n"))).toBe("TypeError");
});

test("restore reserves the capacity and checks the key that it is given", () => {
  const { arena } = numbered(3, { key: "n", maxSize: 100 });
  const open = (options) => restore(arena.schema, snapshot(arena), options);
  expect([open().capacity, open({ capacity: 1 }).capacity, open({ capacity: 100, key: "n" }).capacity]).toEqual([
    3, 3, 100,
  ]);
  expect([{ capacity: 101 }, { key: "name" }].map((options) => failure(() => open(options)))).toEqual([
    "FULL",
    "SCHEMA_MISMATCH",
  ]);
  expect(() => restore(snapshot(arena), arena.schema)).toThrow(/schema first/);
});

test("an object field that cannot be saved or restored is a TypeError that names it", () => {
  expect(() => snapshot(new Arena({ mesh: object({ encode: String }) }))).toThrow(/"mesh" needs encode and decode/);
  for (const value of [() => 1, [Number.NaN], { big: 1n }, { map: new Map() }, [undefined]]) {
    const arena = new Arena(EVERY_TYPE);
    arena.insert({ object: value });
    expect(() => snapshot(arena)).toThrow(/"object" must be encoded as JSON values/);
  }
  expect(() => restore({ ...EVERY_TYPE, object: object() }, snapshot(new Arena(EVERY_TYPE)))).toThrow(
    /"object" needs decode/,
  );
});

test("encode cannot change the entities that are being saved", () => {
  const arena = new Arena({ o: object({ encode: () => arena.clear(), decode: Number }) });
  arena.insert({ o: 1 });
  expect([failure(() => snapshot(arena)), arena.size]).toEqual(["BORROWED", 1]);
});

test("the checksum is XXH32", () => {
  // The value comes from the xxhashjs package.
  expect(xxh32(new DataView(Uint8Array.from({ length: 48 }, (_, i) => i * 5).buffer), 0)).toBe(0xdabf5c02);
});

test("id renumbers the handles, and the handle fields that point into the arena, live or dead", () => {
  const arena = new Arena({ to: "handle", number: "f64" }, { id: 20 });
  const outside = new Arena({}, { id: 21 }).insert();
  const [a, , , , , dead] = arena.insertMany(6);
  arena.remove(dead);
  arena.columns.to.set([a, dead, outside, 0, a + 0.5]);
  arena.columns.number.fill(a);
  const bytes = snapshot(arena);
  for (const id of [1, 20, 1023]) {
    const moved = (handle) => handle + (id - 20) * 2 ** 43;
    const copy = restore(arena.schema, bytes, { id });
    expect([copy.id, [...copy], copy.status(moved(dead))]).toEqual([id, [...arena].map(moved), "stale"]);
    expect([...copy.column("to")]).toEqual([moved(a), moved(dead), outside, 0, a + 0.5]);
    expect([copy.column("number"), copy.status(a)]).toEqual([arena.column("number"), id === 20 ? "live" : "foreign"]);
    expect(copy.insert()).toBe(moved(arena.clone().insert()));
  }
  expect(bytes).toEqual(snapshot(arena));
});

test("new arenas pass over the id that restore was given, and not over the saved one", () => {
  const output = runModule(`
    import { Arena } from "slot-arena";
    import { restore } from "slot-arena/snapshot";
    const kept = restore({}, Uint8Array.of(${snapshot(new Arena({}, { id: 2 }))}), { id: 1 });
    console.log(kept.id, new Arena({}).id);`);
  expect(output).toBe("1 2");
});

test("maxSize replaces the saved limit, upwards or down to the size", () => {
  const { arena } = numbered(3, { maxSize: 4 });
  for (const maxSize of [3, 10]) {
    const copy = restore(arena.schema, snapshot(arena), { maxSize, capacity: maxSize });
    copy.insertMany(maxSize - 3);
    expect([copy.size, failure(() => copy.insert())]).toEqual([maxSize, "FULL"]);
  }
});

test.each([
  [undefined, "n"],
  ["n", "name"],
  ["name", "n"],
  ["n", "n"],
])("an arena that was saved with the key %s can be restored with the key %s", (key, rekey) => {
  const { arena, handles } = numbered(3, { key });
  const copy = restore(arena.schema, snapshot(arena), { key, rekey });
  const value = arena.get(handles[1])[rekey];
  expect([copy.byKey(value), failure(() => copy.insert({ [rekey]: value }))]).toEqual([handles[1], "DUPLICATE_KEY"]);
  expect("n" in copy.columns).toBe(rekey !== "n");
  expect(restore(arena.schema, snapshot(copy), { key: rekey }).byKey(value)).toBe(handles[1]);
});

test.each([
  [{ id: 0 }, "RangeError"],
  [{ id: 1024 }, "RangeError"],
  [{ id: 1.5 }, "RangeError"],
  [{ id: "2" }, "TypeError"],
  [{ maxSize: 1 }, "FULL"],
  [{ maxSize: 5, capacity: 6 }, "FULL"],
  [{ maxSize: -1 }, "RangeError"],
  [{ maxSize: "5" }, "TypeError"],
  [{ rekey: "name" }, "DUPLICATE_KEY"],
  [{ rekey: "fresh" }, "DUPLICATE_KEY"],
  [{ rekey: "x" }, "TypeError"],
  [{ rekey: "missing" }, "TypeError"],
  [{ rekey: 1 }, "TypeError"],
  [{ rekey: "code", key: "code" }, "SCHEMA_MISMATCH"],
])("restore with %o throws %s", (options, code) => {
  const arena = new Arena({ n: "i32", code: "u8", name: "string", x: "f32" }, { key: "n" });
  arena.insertMany(2, { n: [1, 2], code: [1, 2], name: "same", x: [1, 2] });
  expect(failure(() => restore({ ...arena.schema, fresh: "u8" }, snapshot(arena), options))).toBe(code);
});
