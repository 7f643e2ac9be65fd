// Refs and live vectors under JavaScript's habits: spreading, assigning, freezing and indexing.
import { vec2, vec3 } from "gl-matrix";
import { Arena, handleOf } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { failure, thrown } from "../support/helpers.js";

const SCHEMA = { hp: "u8", pos: "vec2" };
const A = { hp: 1, pos: { x: 2, y: 3 } };
const B = { hp: 4, pos: { x: 5, y: 6 } };

function pair() {
  const ships = new Arena(SCHEMA);
  const [a, b] = ships.insertAll([A, B]);
  return { ships, a: ships.ref(a), b: ships.ref(b) };
}

function expectAdvice(call, advice) {
  const error = thrown(call);
  expect([error.name, error.message]).toEqual(["TypeError", expect.stringContaining(advice)]);
}

describe("no aliasing", () => {
  const descriptorsOf = Object.getOwnPropertyDescriptors;

  test.each([
    ["Object.assign", (to, from) => Object.assign(to, from)],
    ["Object.assign of a spread", (to, from) => Object.assign(to, { ...from })],
    ["copying descriptors", (to, from) => Object.defineProperties(to, descriptorsOf(from))],
    ["assigning every own key", (to, from) => Reflect.ownKeys(from).map((key) => Reflect.set(to, key, from[key]))],
    ["replacing the prototype", (to, from) => Object.setPrototypeOf(to, from)],
  ])("%s leaves a ref and a vector with their own entity", (_, copy) => {
    const { ships, a, b } = pair();
    const { pos } = a;
    for (const call of [() => copy(a, b), () => copy(pos, b.pos)]) {
      try {
        call();
      } catch (error) {
        expect(error).toBeInstanceOf(TypeError);
      }
    }
    a.hp = pos.x = 9;
    expect([ships.take(a), ships.toJSON()]).toEqual([{ hp: 9, pos: { x: 9, y: 3 } }, [B]]);
  });

  test("after Object.assign(a, { ...b, hp: 1 }), removing a leaves b", () => {
    const { ships, a, b } = pair();
    expectAdvice(() => Object.assign(a, { ...b, hp: 1 }), "arena.get(b)");
    ships.remove(a);
    expect([ships.has(a), ships.toJSON()]).toEqual([false, [B]]);
  });

  test("after Object.assign from a ref of a narrower schema, writes stay out of that arena", () => {
    const prefabs = new Arena({ hp: "u8" });
    const prefab = prefabs.insert({ hp: 7 });
    const { ships, a } = pair();
    expectAdvice(() => Object.assign(a, prefabs.ref(prefab)), "arena.set(a, b)");
    Object.assign(a, B);
    expect([[...prefabs.entries()], ships.toJSON()]).toEqual([[[prefab, { hp: 7 }]], [B, B]]);
  });

  test("an object that inherits from a ref, or has its descriptors, stays with that entity and dies with it", () => {
    const { ships, a, b } = pair();
    const copies = [Object.create(b), Object.create(Object.getPrototypeOf(b), descriptorsOf(b))];
    ships.remove(a);
    expect(copies.map(({ hp, pos }) => [hp, pos.x])).toEqual(Array(2).fill([4, 5]));
    ships.remove(b);
    ships.insertAll([A, A]);
    expect(copies.map((copy) => failure(() => copy.hp))).toEqual(["STALE_HANDLE", "STALE_HANDLE"]);
  });

  test("a ref that is frozen deeply, hidden properties included, follows its entity and dies with it", () => {
    const { ships, a, b } = pair();
    const { pos } = b;
    const freeze = (value) => {
      if (typeof value !== "object" || value === null || Object.isFrozen(value)) return;
      for (const key of Reflect.ownKeys(Object.freeze(value))) freeze(value[key]);
    };
    freeze({ b, pos });
    ships.remove(a);
    ships.insertMany(1000);
    b.hp = pos.y = 9;
    expect(ships.take(b)).toEqual({ hp: 9, pos: { x: 5, y: 9 } });
    expect([failure(() => b.hp), failure(() => pos.x)]).toEqual(["STALE_HANDLE", "STALE_HANDLE"]);
  });
});

describe("no silent loss", () => {
  const TAKERS = [
    ["insert", (ships, values) => ships.insert(values)],
    ["set", (ships, values) => ships.set(ships.handleAt(0), values)],
    ["insertAs", (ships, values) => ships.insertAs(ships.clone().insert(), values)],
    ["insertAll", (ships, values) => ships.insertAll([A, values])],
    ["insertMany", (ships, values) => ships.insertMany(2, values)],
    ["defaults", (_, defaults) => new Arena(SCHEMA, { defaults })],
    [
      "a kernel",
      (_, values) => {
        const others = new Arena({ out: "vec2" });
        others.insert();
        compile(others, SCHEMA, "out = pos * f32(hp)")(values);
      },
    ],
  ];

  test.each(TAKERS)("%s refuses a spread of a ref, and says what to write", (_, take) => {
    const { ships, b } = pair();
    expectAdvice(() => take(ships, { ...b, hp: 1 }), "arena.get(ref)");
    expect(ships.toJSON()).toEqual([A, B]);
    take(ships, { ...ships.get(handleOf(b)), hp: 1 });
  });

  test.each(TAKERS)("%s refuses a spread of a live vector, and says what to write", (_, take) => {
    const { ships, b } = pair();
    expectAdvice(() => take(ships, { hp: 1, pos: { ...b.pos, x: 1 } }), "{ x: pos.x, y: pos.y }");
    expect(ships.toJSON()).toEqual([A, B]);
  });

  test.each([
    ["insert", (ships, values) => ships.get(ships.insert(values))],
    ["insertAs", (ships, values) => ships.get(ships.insertAs(ships.clone().insert(), values))],
    ["insertAll", (ships, values) => ships.get(ships.insertAll([values])[0])],
    [
      "set",
      (ships, values) => {
        ships.set(ships.handleAt(0), values);
        return ships.get(ships.handleAt(0));
      },
    ],
    [
      "defaults",
      (_, defaults) => {
        const arena = new Arena(SCHEMA, { defaults });
        return arena.get(arena.insert());
      },
    ],
  ])("%s copies every value of a ref, and of a live vector", (_, copy) => {
    const { ships, b } = pair();
    expect([copy(ships, b), copy(ships, { hp: 4, pos: b.pos })]).toEqual([B, B]);
  });

  test("insertMany copies a live vector, and refuses a ref for its columns", () => {
    const { ships, b } = pair();
    expectAdvice(() => ships.insertMany(2, b), "Pass a plain object");
    ships.insertMany(2, { hp: 4, pos: b.pos });
    expect(ships.toJSON()).toEqual([A, B, B, B]);
  });

  test("Object.assign between two refs or two vectors, and a spread vector for a field, throw and write nothing", () => {
    const { ships, a, b } = pair();
    expectAdvice(() => Object.assign(a, b), "arena.set(a, b)");
    expectAdvice(() => Object.assign(a.pos, b.pos), "a.pos = b.pos");
    expectAdvice(() => Reflect.set(a, "pos", { ...b.pos, x: 1 }), "{ x: pos.x, y: pos.y }");
    expect(ships.toJSON()).toEqual([A, B]);
  });
});

describe("indexes", () => {
  test("gl-matrix reads live vectors and writes to them", () => {
    const ships = new Arena({ pos: "vec3", vel: "vec3", aim: "vec2" });
    const ship = ships.ref(ships.insert({ pos: [1, 2, 3], vel: [10, 20, 30], aim: [3, 4] }));
    ship.pos = vec3.add(vec3.create(), ship.pos, ship.vel);
    vec3.scale(ship.vel, ship.vel, 2);
    expect([[...ship.pos], [...ship.vel], vec2.length(ship.aim)]).toEqual([[11, 22, 33], [20, 40, 60], 5]);
  });

  test.each([2, 3, 4])("a vec%i has an index for each component, no more, and no length", (width) => {
    const arena = new Arena({ v: `vec${width}` });
    arena.insert();
    const { v } = arena.ref(arena.insert());
    const expected = [1, 2, 3, 4].slice(0, width);
    Object.assign(v, expected);
    expect([Object.values(arena.toJSON()[1].v), expected.map((_, i) => v[i])]).toEqual([expected, expected]);
    expect([v[width], "length" in v]).toEqual([undefined, false]);
    for (const wrong of [{ [width]: 1 }, { 0: "1" }]) expect(failure(() => Object.assign(v, wrong))).toBe("TypeError");
  });
});
