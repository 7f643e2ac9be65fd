import { inspect } from "node:util";
import { Arena } from "slot-arena";
import { expect, test } from "vitest";
import { failure } from "../support/helpers.js";

function scene() {
  const ships = new Arena({ hp: "u8", pos: "vec2", vel: "vec2", axis: "vec3", tint: "vec4" });
  const [a, b] = [ships.insert({ hp: 2, pos: [1, 2] }), ships.insert({ hp: 1, pos: [3, 4] })];
  return { ships, a, b, ship: ships.ref(a), other: ships.ref(b) };
}

test.each([
  ["pos", { x: 1, y: 2 }],
  ["axis", { x: 1, y: 2, z: 3 }],
  ["tint", { x: 1, y: 2, z: 3, w: 4 }],
])("each component of %s is read and written in its own place", (field, expected) => {
  const { ships, a, b, other } = scene();
  const before = ships.toJSON();
  for (const [name, value] of Object.entries(expected)) other[field][name] += value - before[1][field][name];
  expect([ships.get(a), ships.get(b)]).toStrictEqual([before[0], { ...before[1], [field]: expected }]);
  other[field].x = 0.1;
  expect(other[field].x).toBe(Math.fround(0.1));
});

test("a kept vector follows its entity through sorts, relocations, removals and copyFrom", () => {
  const { ships, a, b, ship } = scene();
  const { pos } = ship;
  const changes = [
    () => ships.sort("hp"),
    () => ships.reserve(50_000),
    () => ships.remove(b),
    () => ships.shrinkToFit(),
    () => ships.copyFrom(ships.clone()),
  ];
  changes.forEach((change, i) => {
    change();
    pos.x += 1;
    ships.columns.pos[ships.rowOf(a) * 2 + 1] = i;
    expect([ships.get(a).pos.x, pos.y]).toEqual([i + 2, i]);
  });
});

test("a write that is a kept vector's first use after rows have moved reaches its own entity", () => {
  const { ships, a, b, ship } = scene();
  const { pos } = ship;
  ships.swap(a, b);
  pos.y = 9;
  expect([ships.get(a).pos, ships.get(b).pos]).toEqual([
    { x: 1, y: 9 },
    { x: 3, y: 4 },
  ]);
});

test("it throws once its entity is gone, and never reaches the slot's next tenant", () => {
  const { ships, ship, other } = scene();
  const { pos } = ship;
  ships.remove(ship);
  const next = ships.insert();
  const uses = [() => pos.x, () => (pos.y = 1), () => ship.pos, () => (other.pos = pos), () => JSON.stringify(pos)];
  expect(uses.map(failure)).toEqual(uses.map(() => "STALE_HANDLE"));
  expect([ships.get(next).pos, other.pos.x, inspect(pos)]).toEqual([{ x: 0, y: 0 }, 3, "Vec2 <stale>"]);
});

test("assigning the whole copies, also from itself, another field or another entity", () => {
  const { ships, a, ship, other } = scene();
  const { pos } = ship;
  ship.pos = pos;
  ship.vel = pos;
  ship.pos = other.pos;
  other.pos.x = 9;
  expect(ships.get(a)).toMatchObject({ pos: { x: 3, y: 4 }, vel: { x: 1, y: 2 } });
  ship.pos = {
    get x() {
      return pos.y;
    },
    get y() {
      return pos.x;
    },
  };
  expect([pos.x, pos.y]).toEqual([4, 3]);
  expect(ships.get(ships.insert(ship))).toEqual(ships.get(a));
});

test("a bad or unknown component is a TypeError that names it, and nothing is written", () => {
  const { ships, ship } = scene();
  const before = ships.toJSON();
  for (const value of ["1", undefined, null, 1n, true, [1]]) {
    expect(failure(() => (ship.pos.y = value))).toBe("TypeError");
    expect(() => (ship.pos.y = value)).toThrow(/"pos", in component y/);
  }
  for (const name of ["z", "X", "2", "length"])
    expect(() => (ship.pos[name] = 1)).toThrow(`Unknown component "${name}"`);
  expect(() => (ship.axis = ship.pos)).toThrow(/"axis", in component z/);
  expect([ship.pos.z, ships.toJSON()]).toEqual([undefined, before]);
});

test("it logs, stringifies and compares as its values", () => {
  const { ship, other } = scene();
  expect([inspect(ship.pos), JSON.stringify(ship.pos), [...ship.pos]]).toEqual([
    "{ x: 1, y: 2 }",
    '{"x":1,"y":2}',
    [1, 2],
  ]);
  expect(ship.pos).not.toEqual(other.pos);
  other.vel = ship.pos;
  expect(ship.pos).toStrictEqual(other.vel);
  expect(ship.pos).toMatchObject({ x: 1, y: 2 });
});
