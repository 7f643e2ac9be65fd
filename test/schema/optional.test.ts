import { Arena, object, optional, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { add, count, fill, select, sum } from "slot-arena/kernels";
import { describe, expect, test } from "vitest";
import { EVERY_TYPE, failure, thrown } from "../support/helpers.js";

const SCHEMA = { hp: "f32", burning: optional({ seconds: "f32", damage: "u8" }) };
const FIRE = { seconds: 3, damage: 2 };

const burningOf = (arena) => arena.toJSON().map(({ burning }) => burning);
const columnsOf = (arena) => ["burning", "burning.seconds", "burning.damage"].map((name) => [...arena.column(name)]);

/** Each gives the value to an entity, and returns its handle. `old` is live, and burns. */
const WAYS = [
  ["insert", (arena, burning) => arena.insert({ hp: 9, burning })],
  ["insertAs", (arena, burning, old) => arena.insertAs(old + 1, { hp: 9, burning })],
  ["insertAll", (arena, burning) => arena.insertAll([{ burning: FIRE }, { burning }])[1]],
  ["insertMany, for all", (arena, burning) => arena.insertMany(2, { burning })[1]],
  ["insertMany, in a list", (arena, burning) => arena.insertMany(2, { burning: [FIRE, burning] })[1]],
  ["set", (arena, burning, old) => arena.set(old, { hp: 9, burning }) ?? old],
  ["a ref", (arena, burning, old) => Object.assign(arena.ref(old), { burning }) && old],
];

describe.each(WAYS)("%s", (_, give) => {
  test.each([
    [
      { damage: 7, seconds: 1.5 },
      { seconds: 1.5, damage: 7 },
    ],
    [{ damage: 7 }, { seconds: 0, damage: 7 }],
    [{ seconds: undefined }, { seconds: 0, damage: 0 }],
    [{}, { seconds: 0, damage: 0 }],
    [null, null],
  ])("of %j sets every member, whatever the defaults", (value, expected) => {
    for (const defaults of [undefined, { burning: FIRE }]) {
      const arena = new Arena(SCHEMA, { defaults });
      const handle = give(arena, value, arena.insert({ burning: FIRE }));
      expect(arena.get(handle).burning).toStrictEqual(expected);
      const cells = columnsOf(arena).map((column) => column[arena.rowOf(handle)]);
      expect(cells).toEqual(expected ? [1, expected.seconds, expected.damage] : [0, 0, 0]);
    }
  });

  test.each([
    [{ damage: 1, seconds: "1" }, "TypeError", '"burning.seconds"'],
    [{ seconds: null }, "TypeError", '"burning.seconds"'],
    [{ seconds: 1, damage: 256 }, "RangeError", '"burning.damage"'],
    [{ seconds: 1, secs: 1 }, "TypeError", '"burning.secs"; burning has seconds, damage'],
    [true, "TypeError", '"burning" must be an object or null'],
    [0, "TypeError", '"burning" must be an object or null'],
    [new Map([["seconds", 1]]), "TypeError", '"burning"'],
    [Object.create(FIRE), "TypeError", '"burning"'],
  ])("of %o names the fault and changes nothing", (value, name, message) => {
    const arena = new Arena(SCHEMA);
    const old = arena.insert({ burning: FIRE });
    const before = arena.clone();
    const error = thrown(() => give(arena, value, old));
    expect([error.name, error.message]).toEqual([name, expect.stringContaining(message)]);
    expect(arena.equals(before)).toBe(true);
    expect(arena.get(arena.insert({}))).toEqual({ hp: 0, burning: null });
  });

  test("takes every type of member, and null leaves nothing of them", () => {
    const members = { ...EVERY_TYPE, vec2: "vec2", vec3: "vec3", vec4: "vec4", long: vector("u8", 5) };
    const [arena, plain] = [
      new Arena({ hp: "f32", burning: optional({ ...SCHEMA.burning.fields, ...members }) }),
      new Arena({ ...SCHEMA.burning.fields, ...members }),
    ];
    const old = arena.insert();
    const values = {
      ...{ seconds: 1, damage: 2, i8: -128, u8: 255, i16: -3, u16: 4, i32: -5, u32: 2 ** 32 - 1, f32: 0.5, f64: 0.1 },
      ...{ bool: true, handle: old, vector: [1, 2, 3], string: "a", object: [1], long: [1, 2, 3, 4, 5] },
      ...{ vec2: { x: 1, y: 2 }, vec3: { x: 1, y: 2, z: 3 }, vec4: { x: 1, y: 2, z: 3, w: 4 } },
    };
    const handle = give(arena, values, old);
    expect(arena.get(handle).burning).toStrictEqual(values);
    const blank = plain.get(plain.insert());
    expect(arena.get(handle).burning.object).toBe(values.object);
    arena.set(handle, { burning: null });
    arena.column("burning")[arena.rowOf(handle)] = 1;
    expect(arena.get(handle).burning).toStrictEqual(blank);
  });
});

describe("values", () => {
  test("the field is null by default, also in a row that a burning entity had", () => {
    const arena = new Arena(SCHEMA);
    arena.removeMany(arena.insertMany(4, { burning: FIRE }));
    arena.insert();
    arena.insert({ burning: undefined });
    arena.insertMany(1);
    arena.insertAll([{ hp: 1 }]);
    expect([burningOf(arena), columnsOf(arena).flat()]).toEqual([Array(4).fill(null), Array(12).fill(0)]);
  });

  test("get, take and the loops give a copy, in the schema's order and with no flat name", () => {
    const arena = new Arena({ burning: SCHEMA.burning, hp: "f32" });
    const handle = arena.insert({ burning: FIRE });
    arena.get(handle).burning.seconds = 9;
    const all = [arena.get(handle), ...arena.values(), [...arena.entries()][0][1], arena.take(handle)];
    expect(all.map((values) => JSON.stringify(values))).toEqual(
      Array(4).fill('{"burning":{"seconds":3,"damage":2},"hp":0}'),
    );
  });

  test("set leaves the field alone unless it is given, and adding or removing it moves no row", () => {
    const arena = new Arena(SCHEMA);
    const handles = [...arena.insertMany(3, { burning: [FIRE, null, FIRE] })];
    arena.set(handles[0], { hp: 1, burning: undefined });
    arena.set(handles[1], { burning: FIRE });
    arena.set(handles[2], { burning: null });
    expect([[...arena], burningOf(arena)]).toEqual([handles, [FIRE, FIRE, null]]);
  });

  test("a flat name among the values is refused with what to write", () => {
    const arena = new Arena(SCHEMA);
    const [handle, values] = [arena.insert(), { "burning.seconds": 1 }];
    for (const call of [
      () => arena.insert(values),
      () => arena.set(handle, values),
      () => arena.insertMany(1, values),
      () => arena.insertAll([values]),
      () => Object.assign(arena.ref(handle), values),
      () => new Arena(SCHEMA, { defaults: values }),
    ]) {
      expect(call).toThrow('Give "burning.seconds" inside the object for "burning"');
    }
  });

  test("a member's getter may write to the arena, or remove the entity", () => {
    const arena = new Arena(SCHEMA);
    const [a, b] = arena.insertMany(2);
    const withGetter = (change) => ({
      seconds: 1,
      get damage() {
        change();
        return 5;
      },
    });
    arena.ref(b).burning = withGetter(
      () => arena.set(a, { burning: FIRE }) ?? arena.swap(a, b) ?? arena.reserve(10_000),
    );
    expect([arena.get(a).burning, arena.get(b).burning]).toEqual([FIRE, { seconds: 1, damage: 5 }]);
    const ref = arena.ref(b);
    expect(failure(() => Object.assign(ref, { burning: withGetter(() => arena.remove(b)) }))).toBe("STALE_HANDLE");
    expect(burningOf(arena)).toEqual([FIRE]);
  });

  test("insertMany needs a list of the right length, and says where a bad item is", () => {
    const arena = new Arena(SCHEMA);
    expect(() => arena.insertMany(2, { burning: [FIRE] })).toThrow(/"burning" must be of length 2/);
    expect(() => arena.insertMany(2, { burning: [FIRE, { damage: -1 }] })).toThrow(/"burning.damage".*at index 1/);
    expect(() => arena.insertMany(2, { burning: [FIRE, undefined] })).toThrow(/"burning".*at index 1/);
    expect(() => arena.insert({ burning: [3, 2] })).toThrow(/an object or null/);
    expect(arena.size).toBe(0);
  });

  test("insertFrom copies the field, and points a member's handle at the copy", () => {
    const schema = { chase: optional({ target: "handle", path: EVERY_TYPE.object }) };
    const [source, arena] = [new Arena(schema), new Arena(schema)];
    const path = [1];
    source.insert({ chase: { target: source.ref(source.insert()), path } });
    const [prey, hunter] = arena.insertFrom(source);
    expect(arena.toJSON()).toEqual([{ chase: null }, { chase: { target: prey, path } }]);
    expect(arena.get(hunter).chase.path).not.toBe(path);
  });
});

describe("defaults", () => {
  const schema = { hp: "f32", bag: optional({ size: "u8", items: object(), owner: object() }) };

  test("every insertion that leaves the field out gets the default, with an object of its own", () => {
    const arena = new Arena(schema, { defaults: { bag: { size: 4, items: () => [] } } });
    arena.insert();
    arena.insert({ hp: 1 });
    arena.insertMany(2);
    arena.insertAll([{}]);
    const bags = arena.toJSON().map(({ bag }) => bag);
    expect(bags).toEqual(Array(5).fill({ size: 4, items: [], owner: undefined }));
    expect(new Set(bags.map(({ items }) => items)).size).toBe(5);
  });

  test("null is a default, and a bad member of a default names itself", () => {
    const arena = new Arena(schema, { defaults: { bag: null } });
    arena.insert();
    arena.insertMany(1);
    expect(arena.toJSON()).toEqual(Array(2).fill({ hp: 0, bag: null }));
    expect(() => new Arena(schema, { defaults: { bag: { size: -1 } } })).toThrow(/"bag.size"/);
    expect(() => new Arena(schema, { defaults: { bag: { items: [] } } })).toThrow(/"bag.items" in defaults.*function/);
  });
});

describe("the schema", () => {
  test("is given back as it was written, and a later change to the members has no effect", () => {
    const members = { seconds: "f32" };
    const schema = { burning: optional(members) };
    members.damage = "u8";
    const arena = new Arena(new Arena(schema).schema);
    expect([arena.schema, arena.get(arena.insert({ burning: {} }))]).toEqual([schema, { burning: { seconds: 0 } }]);
  });

  test("one type serves two fields, and a field may have no members", () => {
    const arena = new Arena({ a: SCHEMA.burning, tag: optional({}), b: SCHEMA.burning });
    const ref = arena.ref(arena.insert({ a: FIRE, tag: {}, b: {} }));
    ref.b.damage = 9;
    expect([ref.a.damage, ref.tag.toJSON(), arena.get(ref)]).toEqual([
      2,
      {},
      { a: FIRE, tag: {}, b: { seconds: 0, damage: 9 } },
    ]);
  });

  const MISTAKES = [
    [() => optional({ inner: optional({}) }), /"inner".*cannot be nested/],
    [() => optional({ seconds: "float" }), /"seconds"/],
    [() => optional("f32"), /^The argument of optional must be an object of members/],
    [() => optional(), /^The argument of optional must be an object of members/],
    [() => optional(vector("f32", 2)), /^The argument of optional must be an object of members/],
    [() => optional(object()), /^The argument of optional must be an object of members/],
    [() => optional({}, { key: "a" }), /optional/],
    [() => new Arena({ ...SCHEMA, "burning.seconds": "f32" }), /Two fields have the name "burning.seconds"/],
    [() => new Arena({ a: optional({ "b.c": "u8" }), "a.b": optional({ c: "u8" }) }), /Two fields.*"a.b.c"/],
    [() => new Arena(SCHEMA, { key: "burning.damage" }), /"burning.damage".*cannot be the key/],
    [() => new Arena(SCHEMA, { key: "burning" }), /"burning".*key/],
    [() => new Arena(structuredClone(SCHEMA)), /"burning".*copy.*optional\(/],
    [() => new Arena(JSON.parse(JSON.stringify(SCHEMA))), /"burning".*copy.*optional\(/],
    [() => compile(new Arena(SCHEMA), { fire: SCHEMA.burning }, "hp = 1"), /"fire"/],
  ];

  test.each(MISTAKES.map(([call, message]) => [message, call]))(
    "a mistake is a TypeError that says %s",
    (message, call) => {
      const error = thrown(call);
      expect([error.name, error.message]).toEqual(["TypeError", expect.stringMatching(message)]);
    },
  );

  test("another field may be the key", () => {
    const arena = new Arena({ burning: SCHEMA.burning, name: "string" }, { key: "name" });
    const [a, b] = [arena.insert({ name: "a", burning: FIRE }), arena.insert({ name: "b" })];
    expect(failure(() => arena.set(b, { burning: FIRE, name: "a" }))).toBe("DUPLICATE_KEY");
    expect([arena.byKey("a"), burningOf(arena)]).toEqual([a, [FIRE, null]]);
  });

  test("the bool and each member count towards the limit of 256", () => {
    const wide = (length) => optional(Object.fromEntries(Array.from({ length }, (_, i) => [`m${i}`, "u8"])));
    const arena = new Arena({ hp: "f32", wide: wide(254) });
    expect(arena.get(arena.insert({ hp: 1, wide: { m253: 7 } })).wide.m253).toBe(7);
    expect(() => new Arena({ hp: "f32", wide: wide(255) })).toThrow(/256.*257/);
  });
});

describe("as flat fields", () => {
  function three() {
    const arena = new Arena(SCHEMA);
    return [arena, ...arena.insertMany(3, { hp: 10, burning: [FIRE, null, { seconds: 1, damage: 4 }] })];
  }

  test("it has a column for the bool and for each member, which can be written and sorted by", () => {
    const [arena, a, b, c] = three();
    expect(Object.keys(arena.columns)).toEqual(["hp", "burning", "burning.seconds", "burning.damage"]);
    arena.sort("burning.seconds");
    expect([...arena]).toEqual([b, c, a]);
    arena.sort("burning", { descending: true });
    expect([...arena]).toEqual([c, a, b]);
    arena.columns.burning.set([0, 1, 1]);
    arena.columns["burning.damage"][2] = 8;
    expect(burningOf(arena)).toEqual([null, FIRE, { seconds: 0, damage: 8 }]);
  });

  test("built-in kernels take the flat names", () => {
    const [arena, a] = three();
    expect([sum(arena, "burning.damage"), count(arena, "burning", "==", true)]).toEqual([6, 2]);
    add(arena, "burning.seconds", -1);
    expect([...select(arena, "burning.seconds", ">", 0)]).toEqual([a]);
    fill(arena, "burning", false);
    expect(burningOf(arena)).toEqual([null, null, null]);
  });

  test("a compiled kernel can test whether it is there", () => {
    const [arena] = three();
    compile(arena, {}, "if (burning) hp -= 1")();
    expect([...arena.column("hp")]).toEqual([9, 10, 9]);
  });
});
