import { Arena, optional, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { checksum, restore, snapshot } from "slot-arena/snapshot";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";

const SCHEMA = { hp: "f32", burning: optional({ seconds: "f32", cause: "string" }) };
const FLAT = { hp: "f32", burning: "bool", "burning.seconds": "f32", "burning.cause": "string" };
const FIRE = { seconds: 3, cause: "lava" };

const burningOf = (arena) => arena.toJSON().map(({ burning }) => burning);

function scene() {
  const arena = new Arena(SCHEMA);
  const [a, b] = arena.insertMany(2, { hp: 5, burning: [FIRE, null] });
  return { arena, a, b };
}

describe("snapshots", () => {
  test("the bytes and the checksum are those of the flat schema", () => {
    const { arena } = scene();
    const flat = restore(FLAT, snapshot(arena));
    expect(flat.toJSON()[0]).toEqual({ hp: 5, burning: true, "burning.seconds": 3, "burning.cause": "lava" });
    expect([snapshot(flat), checksum(flat)]).toEqual([snapshot(arena), checksum(arena)]);
    expect(burningOf(restore(SCHEMA, snapshot(flat)))).toEqual([FIRE, null]);
  });

  test("an old save opens with the field null, or with its default", () => {
    const old = new Arena({ hp: "f32" });
    old.insert({ hp: 1 });
    expect(restore(SCHEMA, snapshot(old)).toJSON()).toEqual([{ hp: 1, burning: null }]);
    expect(burningOf(restore(SCHEMA, snapshot(old), { defaults: { burning: FIRE } }))).toEqual([FIRE]);
  });

  test("a new member gets its default only where the field is there", () => {
    const schema = { hp: "f32", burning: optional({ ...SCHEMA.burning.fields, damage: "u8" }) };
    const arena = restore(schema, snapshot(scene().arena), { defaults: { burning: { damage: 2 } } });
    expect([burningOf(arena), [...arena.column("burning.damage")]]).toEqual([
      [{ ...FIRE, damage: 2 }, null],
      [2, 0],
    ]);
  });

  test("in drop, the field's name stands for its members too, and a member's for itself", () => {
    const bytes = snapshot(scene().arena);
    const fewer = { hp: "f32", burning: optional({ seconds: "f32" }) };
    expect(restore({ hp: "f32" }, bytes, { drop: ["burning"] }).toJSON()).toEqual([{ hp: 5 }, { hp: 5 }]);
    expect(burningOf(restore(fewer, bytes, { drop: ["burning.cause"] }))).toEqual([{ seconds: 3 }, null]);
    expect(() => restore(fewer, bytes)).toThrow(/"burning.cause" was saved as string/);
    expect(failure(() => restore({ hp: "f32" }, bytes, { drop: ["burning.cause"] }))).toBe("SCHEMA_MISMATCH");
  });

  test("a member cannot become the key, by rekey or from a save of the flat schema", () => {
    const flat = new Arena(FLAT, { key: "burning.cause" });
    expect(() => restore(SCHEMA, snapshot(flat))).toThrow(/cannot be the key/);
    expect(() => restore(SCHEMA, snapshot(scene().arena), { rekey: "burning.cause" })).toThrow(/cannot be the key/);
  });

  test("an entity that has lost the field is the same as one that never had it", () => {
    const { arena, b } = scene();
    const before = arena.clone();
    arena.ref(b).burning = FIRE;
    expect([arena.equals(before), checksum(arena) === checksum(before)]).toEqual([false, false]);
    arena.ref(b).burning = null;
    expect([arena.equals(before), diff(before, arena).empty, checksum(arena)]).toEqual([true, true, checksum(before)]);
  });
});

describe.each([
  ["an arena", (arena) => arena, (names) => names, (patch) => patch],
  ["a world", (arena) => new World({ arena }), (names) => ({ arena: names }), (patch) => patch.parts.arena],
])("for %s", (_, wrap, choose, partOf) => {
  const arenaIn = (whole) => whole.parts?.arena ?? whole;

  test("in changed, the field's name stands for its members too", () => {
    const { arena, a, b } = scene();
    const whole = wrap(arena);
    const before = whole.clone();
    arena.ref(a).burning.seconds = 1;
    arena.ref(b).burning = {};
    const made = diff(before, whole);
    for (const patch of [made, apply(before, made.toBytes())].map(partOf)) {
      const lists = ["burning", "burning.seconds", "burning.cause", "hp"].map((name) => patch.changed(name).toSorted());
      expect(lists).toEqual([[a, b], [a], [], []]);
    }
    expect(before.equals(whole)).toBe(true);
  });

  test.each([
    [["burning"], 5, { seconds: 1, cause: "oil" }],
    [["burning.seconds"], 5, { seconds: 1, cause: "lava" }],
    [["hp"], 4, FIRE],
  ])("fields: %j chooses the same for a patch and a checksum", (names, hp, burning) => {
    const { arena, a } = scene();
    const [whole, options] = [wrap(arena), { fields: choose(names) }];
    const copy = whole.clone();
    arena.set(a, { hp: 4, burning: { seconds: 1, cause: "oil" } });
    expect(checksum(copy, options)).not.toBe(checksum(whole, options));
    apply(copy, diff(copy, whole, options).toBytes());
    expect([arenaIn(copy).get(a), checksum(copy, options)]).toEqual([{ hp, burning }, checksum(whole, options)]);
  });
});

test("an entity that a patch adds without the field gets the receiver's default", () => {
  const [sender, receiver] = [new Arena(SCHEMA, { id: 7 }), new Arena(SCHEMA, { id: 7, defaults: { burning: FIRE } })];
  sender.insert();
  apply(receiver, diff(receiver, sender, { fields: ["burning"] }));
  sender.insert();
  apply(receiver, diff(receiver, sender, { fields: ["hp"] }));
  expect(burningOf(receiver)).toEqual([null, FIRE]);
});

test("a world's save opens with the field added or dropped", () => {
  const old = new World({ enemies: new Arena({ hp: "f32" }) });
  old.parts.enemies.insert({ hp: 1 });
  const world = restore(new World({ enemies: new Arena(SCHEMA) }), snapshot(old));
  expect(world.parts.enemies.toJSON()).toEqual([{ hp: 1, burning: null }]);
  expect(failure(() => restore(old, snapshot(world)))).toBe("SCHEMA_MISMATCH");
  expect(restore(old, snapshot(world), { drop: ["enemies.burning"] }).equals(old)).toBe(true);
});
