import { Arena, Links, object, SecondaryMap, World } from "slot-arena";
import { checksum, restore, snapshot } from "slot-arena/snapshot";
import { describe, expect, test } from "vitest";
import { EVERY_TYPE, failure, numbered, thrown } from "../support/helpers.js";
import { madeBy } from "../support/made.js";
import { arenaChecksum } from "./reference.js";

test("every size up to a few stripes, and around a batch of handles, follows the format", () => {
  const arena = new Arena({ byte: "u8", on: "bool", x: "f32", y: "f64" });
  while (arena.size < 1030) arena.insert({ byte: 255, on: true, x: arena.size, y: -arena.size });
  // Going down leaves old values beyond the last row.
  for (; arena.size > 0; arena.remove(arena.handleAt(0))) {
    if (arena.size < 140 || arena.size > 1020) expect(checksum(arena)).toBe(arenaChecksum(arena));
  }
});

test("each bit of a column gives another checksum", () => {
  const arena = new Arena({ n: "u32" }, { id: 1 });
  arena.insertMany(37);
  const column = arena.column("n");
  const found = new Set([checksum(arena)]);
  for (let bit = 0; bit < 37 * 32; bit++) {
    column[bit >> 5] = 1 << bit;
    found.add(checksum(arena));
    column[bit >> 5] = 0;
  }
  expect(found.size).toBe(37 * 32 + 1);
});

test("a restored arena has the checksum of the saved one", () => {
  const arena = new Arena(EVERY_TYPE);
  arena.insertAll([{ f32: NaN, object: { a: 1 } }, { string: "x", f64: -0 }, { bool: true }]);
  arena.remove(arena.handleAt(0));
  expect(checksum(restore(EVERY_TYPE, snapshot(arena)))).toBe(checksum(arena));
});

describe("fields", () => {
  test("their order and repeats do not count, and all of them are as no option", () => {
    const { arena } = numbered(5);
    expect(checksum(arena, { fields: ["name", "n", "name"] })).toBe(checksum(arena));
    expect(checksum(arena, { fields: ["n"] })).not.toBe(checksum(arena));
  });

  test("the key counts, chosen or not", () => {
    const { arena } = numbered(5, { key: "name" });
    expect(checksum(arena, { fields: [] })).toBe(arenaChecksum(arena, ["name"]));
  });

  test("an arena that has only the chosen fields agrees", () => {
    const { arena } = numbered(5);
    const slim = new Arena({ n: "i32" }, { id: arena.id });
    for (const [handle, { n }] of arena.entries()) slim.insertAs(handle, { n });
    expect(checksum(slim)).toBe(checksum(arena, { fields: ["n"] }));
  });
});

describe("errors", () => {
  const { arena } = numbered(2);
  const world = new World({ arena, links: new Links(arena, arena) });

  test.each([
    ["no arena", () => checksum({}), /Arena/],
    ["an unknown option", () => checksum(arena, { field: ["n"] }), /"field"/],
    ["an unknown field", () => checksum(arena, { fields: ["m"] }), /Unknown field "m"/],
    ["a name in place of a list", () => checksum(arena, { fields: "n" }), /an array of names/],
    ["a list for a world", () => checksum(world, { fields: ["n"] }), /For a world/],
    ["an unknown part", () => checksum(world, { fields: { other: [] } }), /Unknown part "other"/],
    ["fields of a companion", () => checksum(world, { fields: { links: [] } }), /"links" has no fields/],
  ])("%s is a TypeError", (_, call, message) => {
    expect(failure(call)).toBe("TypeError");
    expect(call).toThrow(message);
  });

  test("an object field needs encode only if it counts, even in an empty arena", () => {
    const sprites = new Arena({ x: "f32", sprite: object() });
    expect(failure(() => checksum(sprites))).toBe("TypeError");
    expect(() => checksum(sprites)).toThrow(/"sprite" needs encode/);
    expect(checksum(sprites, { fields: ["x"] })).toBe(arenaChecksum(sprites, ["x"]));
  });

  test("what JSON would lose is a TypeError, in a field and in a map", () => {
    const bags = new Arena({ bag: object({ encode: (value) => value }) });
    const notes = new SecondaryMap(bags).set(bags.insert({ bag: new Map() }), new Set());
    expect(() => checksum(bags)).toThrow(/field "bag" must be encoded as JSON/);
    expect(() => checksum(new World({ bags, notes }), { fields: { bags: [] } })).toThrow(/"notes" needs JSON values/);
  });

  test("a part that has been disposed of is a TypeError", () => {
    const links = new Links(arena, arena);
    const broken = new World({ arena, links });
    links.dispose();
    expect(() => checksum(broken)).toThrow(/"links" has been disposed of/);
  });
});

describe("inside encode", () => {
  function hooked(hook) {
    const encode = (value) => {
      hook(arena);
      return value;
    };
    const arena = new Arena({ a: "f32", bag: object({ encode }), z: "f32" }, { id: 5 });
    arena.insertAll([{ a: 1, bag: 1, z: 2 }, { a: 3 }]);
    return arena;
  }

  test.each([
    ["insert", (arena) => arena.insert()],
    ["remove", (arena) => arena.remove(arena.handleAt(0))],
    ["swap", (arena) => arena.swap(...arena)],
  ])("%s is BORROWED, for every arena of a world too, and allowed afterwards", (_, change) => {
    const arena = hooked(change);
    const { arena: other } = numbered(2, { id: 6 });
    const world = new World({ first: hooked(() => change(other)), other });
    expect([failure(() => checksum(arena)), failure(() => checksum(world))]).toEqual(["BORROWED", "BORROWED"]);
    expect(() => [arena, other].forEach(change)).not.toThrow();
  });

  test.each([
    ["a relocation", (arena) => arena.reserve(500_000)],
    ["another checksum", (arena) => checksum(arena, { fields: ["z"] })],
  ])("%s does no harm", (_, hook) => {
    expect(checksum(hooked(hook))).toBe(checksum(hooked(() => {})));
  });

  test("an error comes through as it is", () => {
    const error = new Error("mine");
    const arena = hooked(() => {
      throw error;
    });
    expect(thrown(() => checksum(arena))).toBe(error);
  });
});

test("a listener that hears of a removal gets the checksum that the world has afterwards", () => {
  const { arena, handles } = numbered(3);
  const heard = [];
  arena.onRemove(() => heard.push(checksum(world)), { after: true });
  const links = new Links(arena, arena);
  const world = new World({ arena, links });
  links.link(handles[0], handles[1]);
  arena.remove(handles[1]);
  expect(heard).toEqual([checksum(world)]);
});

test("the buffers that a checksum of numeric fields makes do not grow with the size", () => {
  function allocated(call, size) {
    const arena = new Arena({ pos: "vec2", hp: "u16", on: "bool", mass: "f64" });
    arena.insertMany(size);
    call(arena);
    return madeBy(() => call(arena)).bytes;
  }
  const [byChecksum, bySnapshot] = [checksum, snapshot].map((call) => allocated(call, 300_001) - allocated(call, 1001));
  expect(byChecksum).toBe(0);
  // This shows that the count works.
  expect(bySnapshot).toBeGreaterThan(5_000_000);
});
