import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import lodash from "lodash";
import { Arena, object, optional, vector } from "slot-arena";
import { describe, expect, test } from "vitest";
import { EVERY_TYPE, failure, thrown } from "../support/helpers.js";

const SCHEMA = { pos: "vec2", burning: optional({ seconds: "f32", wind: "vec2" }) };
const FIRE = { seconds: 3, wind: { x: 1, y: 2 } };

/** Two that burn alike, and one that does not burn. */
function scene() {
  const arena = new Arena(SCHEMA, { capacity: 3 });
  const [a, b, c] = Array.from(arena.insertMany(3, { burning: [FIRE, FIRE, null] }), (handle) => arena.ref(handle));
  return { arena, a, b, c };
}

// Members of f32 take a quicker path, above all where there are no others.
test.each([[{ a: "f32", b: "f32" }], [{ a: "f32", b: "u8" }], [{ a: "f64", b: "u8" }]])(
  "assigning through a ref sets every member of %j, in that row alone",
  (members) => {
    const arena = new Arena({ pos: "vec2", spell: optional(members) });
    const [, middle] = arena.insertMany(3, { spell: { a: 1, b: 2 } });
    const stored = () => ["spell", "spell.a", "spell.b"].map((name) => arena.column(name).join(" "));
    arena.ref(middle).spell = { b: 5 };
    expect(stored()).toEqual(["1 1 1", "1 0 1", "2 5 2"]);
    arena.ref(middle).spell = null;
    expect(stored()).toEqual(["1 0 1", "1 0 1", "2 0 2"]);
  },
);

describe("a live object", () => {
  test("and its vector stay the same, and with their entity, through growth, moves, null and rollback", () => {
    const { arena, a, b, c } = scene();
    const [{ burning }, { wind }, saved] = [a, a.burning, arena.clone()];
    const changes = [
      () => arena.reserve(10_000),
      () => arena.swap(a, c),
      () => arena.remove(b),
      () => Object.assign(Object.assign(a, { burning: null }), { burning: {} }),
      () => arena.copyFrom(saved),
    ];
    for (const [i, change] of changes.entries()) {
      change();
      burning.seconds = wind.x = wind[1] = 10 + i;
      expect([a.burning === burning, burning.wind === wind]).toEqual([true, true]);
      expect([arena.get(a).burning, c.burning]).toEqual([{ seconds: 10 + i, wind: { x: 10 + i, y: 10 + i } }, null]);
    }
    expect([a.burning === b.burning, a.pos.toJSON()]).toEqual([false, { x: 0, y: 0 }]);
  });

  const usesOf = (burning, { wind } = burning) => [
    () => burning.seconds,
    () => burning.wind,
    () => wind.x,
    () => wind[1],
    () => Object.assign(burning, { seconds: 1 }),
    () => Object.assign(burning, { wind: [1, 1] }),
    () => Object.assign(wind, { y: 1 }),
    () => JSON.stringify(burning),
    () => JSON.stringify(wind),
  ];

  test.each([
    ["a ref", (_, a) => Object.assign(a, { burning: null })],
    ["a raw write", (arena) => arena.columns.burning.fill(0)],
  ])("throws a TypeError once %s has made the field null, and writes nothing", (_, clear) => {
    const { arena, a, b } = scene();
    const { burning } = a;
    const uses = [...usesOf(burning), () => arena.set(b, { burning })];
    for (const use of uses) use();
    clear(arena, a);
    const before = arena.clone();
    for (const use of uses) expect(String(thrown(use))).toMatch(/^TypeError: Field "burning" is null/);
    expect([a.burning, arena.equals(before)]).toEqual([null, true]);
  });

  test("throws while its entity is dead, never becomes another's, and works again after a revival", () => {
    const { arena, c } = scene();
    c.burning = FIRE;
    const [{ burning }, handle] = [c, arena.handleAt(2)];
    const uses = [...usesOf(burning), () => c.burning, () => Object.assign(c, { burning: null })];
    arena.remove(c);
    const heir = arena.insert({ burning: FIRE });
    expect(uses.map(failure)).toEqual(uses.map(() => "STALE_HANDLE"));
    expect(arena.take(heir).burning).toEqual(FIRE);
    arena.insertAs(handle, { burning: { seconds: 8 } });
    expect([burning.seconds, burning.wind.x]).toEqual([8, 0]);
  });

  test("reads and writes every type of member, and a bad value names the member", () => {
    const arena = new Arena({ all: optional({ ...EVERY_TYPE, vec3: "vec3" }) });
    const ref = arena.ref(arena.insert({ all: {} }));
    const values = {
      ...{ i8: -1, u8: 2, i16: -3, u16: 4, i32: -5, u32: 6, f32: 0.5, f64: 0.1, bool: true, handle: arena.handleAt(0) },
      ...{ vector: [1, 2, 3], string: "a", object: [1], vec3: { x: 1, y: 2, z: 3 } },
    };
    Object.assign(ref.all, values, { handle: ref });
    for (const name in values) {
      expect(JSON.stringify(ref.all[name])).toBe(JSON.stringify(values[name]));
      if (name !== "object") expect(() => Object.assign(ref.all, { [name]: 1n })).toThrow(`"all.${name}"`);
    }
    expect(() => Object.assign(ref.all, { u9: 1 })).toThrow('Unknown member "all.u9"');
    expect(() => Object.assign(ref, { all: undefined })).toThrow(/"all" must be an object or null/);
    expect(arena.get(ref).all).toStrictEqual(values);
  });

  test("is copied when it is given as a value, also to its own entity", () => {
    const { arena, a, c } = scene();
    Object.assign(a, { burning: a.burning });
    c.burning = a.burning;
    arena.insert(a);
    arena.insertMany(1, { burning: a.burning });
    arena.insertMany(1, { burning: [a.burning] });
    a.burning = { wind: a.burning.wind };
    expect(arena.toJSON().map(({ burning }) => burning)).toEqual([{ ...FIRE, seconds: 0 }, ...Array(5).fill(FIRE)]);
  });

  test.each(["toJSON", "constructor", "length", "0", "__v_skip"])("may have a member called %s", (name) => {
    const arena = new Arena({ tag: optional({ [name]: "u8" }) });
    const ref = arena.ref(arena.insert({ tag: { [name]: 1 } }));
    ref.tag[name]++;
    expect([JSON.stringify(ref.tag), arena.get(arena.insert(ref))]).toEqual([`{"${name}":2}`, { tag: { [name]: 2 } }]);
  });

  test("gives a frozen copy of a vector() member, and an object member itself", () => {
    const arena = new Arena({ bag: optional({ sizes: vector("u8", 2), items: object() }) });
    const items = [];
    const { bag } = arena.ref(arena.insert({ bag: { items } }));
    expect([Object.isFrozen(bag.sizes), bag.items === items]).toEqual([true, true]);
  });
});

describe("under JavaScript's habits", () => {
  test("a live object and its ref log and stringify as their values, and log without throwing once gone", () => {
    const { arena, a, c } = scene();
    const values = [FIRE, arena.get(a), arena.get(c)];
    expect([inspect([a.burning, a, c]), JSON.stringify([a.burning, a, c])]).toEqual([
      inspect(values),
      JSON.stringify(values),
    ]);
    const kept = [a.burning, a.burning.wind];
    a.burning = null;
    expect(kept.map((each) => inspect(each))).toEqual(["Optional <gone>", "Vec2 <gone>"]);
    arena.remove(a);
    expect(inspect(kept[0])).toBe("Optional <gone>");
  });

  test("strict comparisons go by the values", () => {
    const { a, b, c } = scene();
    const pairs = () => [
      [a.burning, b.burning],
      [a.burning.wind, b.burning.wind],
      [a, b],
    ];
    for (const [first, second] of pairs()) {
      deepStrictEqual(first, second);
      expect(first).toStrictEqual(second);
    }
    b.burning.wind.x++;
    a.burning = {};
    for (const [first, second] of [...pairs(), [a, c]]) {
      notDeepStrictEqual(first, second);
      expect(first).not.toStrictEqual(second);
    }
  });

  test("a spread and Object.assign lose nothing silently, and the error says what to write", () => {
    const { arena, a, b } = scene();
    b.burning.seconds = 9;
    const before = arena.clone();
    for (const call of [
      () => Object.assign(a, { burning: { ...a.burning, seconds: 1 } }),
      () => arena.insert({ burning: { ...a.burning } }),
      () => arena.insertMany(1, { burning: { ...a.burning, seconds: 1 } }),
      () => Object.assign(a.burning, b.burning),
      () => Object.assign(a.burning, { ...b.burning }),
    ]) {
      expect(String(thrown(call))).toMatch(/^TypeError: .*arena\.get\(/);
    }
    expect([arena.equals(before), a.burning.seconds]).toEqual([true, 3]);
  });

  test("lodash's cloneDeep gives a detached copy, and its merge writes through", () => {
    const { arena, a, c } = scene();
    const [burning, whole, without] = [a.burning, a, c].map((each) => lodash.cloneDeep(each));
    burning.wind.x = whole.burning.seconds = 9;
    const expected = { seconds: 3, wind: { x: 9, y: 2 } };
    expect([JSON.stringify(burning), inspect(burning)]).toEqual([JSON.stringify(expected), inspect(expected)]);
    expect([arena.get(a).burning, without.burning]).toEqual([FIRE, null]);
    c.burning = burning;
    lodash.merge(a, { burning: { wind: { x: 9 } } });
    expect([arena.get(a).burning, arena.get(c).burning]).toEqual([expected, expected]);
  });
});
