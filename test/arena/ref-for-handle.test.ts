import { Arena, handleOf, Links, SecondaryMap, slotOf } from "slot-arena";
import { compile } from "slot-arena/compile";
import { count, fill, removeWhere, select } from "slot-arena/kernels";
import { describe, expect, test } from "vitest";

function scene(schema) {
  const ships = new Arena({ hp: "u16", ...schema }, { id: 1 });
  const shots = new Arena({ target: "handle" }, { id: 2 });
  const [first, ship, last] = ships.insertMany(3, { hp: [1, 2, 3] });
  const [shot] = shots.insertMany(3, { target: [first, ship, last] });
  const names = new SecondaryMap(ships).set(ship, "Ada");
  const links = new Links(ships, ships);
  links.link(ship, last);
  links.link(first, ship);
  return { ships, shots, names, links, first, ship, last, shot };
}

// Each gets the scene, and what stands for its middle ship.
const CALLS = {
  has: (s, it) => s.ships.has(it),
  status: (s, it) => s.ships.status(it),
  get: (s, it) => s.ships.get(it),
  set: (s, it) => s.ships.set(it, { hp: 9 }),
  ref: (s, it) => s.ships.ref(it).hp,
  rowOf: (s, it) => s.ships.rowOf(it),
  slotOf: (_, it) => slotOf(it),
  insertAs: (s, it) => s.ships.insertAs(it, { hp: 9 }),
  remove: (s, it) => s.ships.remove(it),
  take: (s, it) => s.ships.take(it),
  removeMany: (s, it) => s.ships.removeMany([it]),
  "removeMany in order": (s, it) => s.ships.removeMany(new Set([s.first, it, s.ship]), { keepOrder: true }),
  "removeMany with a listener": (s, it) => {
    const heard = [];
    s.ships.onRemove((handle) => heard.push(handle));
    return [s.ships.removeMany([it]), heard];
  },
  "swap, first": (s, it) => s.ships.swap(it, s.first),
  "swap, second": (s, it) => s.ships.swap(s.first, it),
  move: (s, it) => s.ships.move(it, 0),
  "SecondaryMap.has": (s, it) => s.names.has(it),
  "SecondaryMap.get": (s, it) => s.names.get(it),
  "SecondaryMap.set": (s, it) => s.names.set(it, "Grace").size,
  "SecondaryMap.delete": (s, it) => s.names.delete(it),
  "Links.link": (s, it) => s.links.link(it, it),
  "Links.unlink": (s, it) => [s.links.unlink(it, s.last), s.links.unlink(s.first, it)],
  "Links.has": (s, it) => [s.links.has(it, s.last), s.links.has(s.first, it)],
  "Links.targets": (s, it) => s.links.targets(it),
  "Links.sources": (s, it) => s.links.sources(it),
  "a value in insert": (s, it) => s.shots.insert({ target: it }),
  "a value in set": (s, it) => s.shots.set(s.shot, { target: it }),
  "a value in insertAll": (s, it) => s.shots.insertAll([{ target: it }]),
  "one value for all in insertMany": (s, it) => s.shots.insertMany(2, { target: it }),
  "a list in insertMany": (s, it) => s.shots.insertMany(2, { target: [s.last, it] }),
  "a default": (s, it) => {
    const arena = new Arena(s.shots.schema, { defaults: { target: it } });
    return arena.get(arena.insert());
  },
  "an assignment": (s, it) => {
    s.shots.ref(s.shot).target = it;
  },
  lowerBound: (s, it) => s.shots.lowerBound("target", it),
  count: (s, it) => count(s.shots, "target", "==", it),
  select: (s, it) => select(s.shots, "target", "!=", it),
  removeWhere: (s, it) => removeWhere(s.shots, "target", "==", it),
  fill: (s, it) => fill(s.shots, "target", it),
  "a kernel's parameter": (s, it) => compile(s.shots, { who: "handle" }, "target = who;")({ who: it }),
};

function outcome(call, schema, standIn, isDead = false) {
  const s = scene(schema);
  const it = standIn(s.ships.ref(s.ship));
  if (isDead) s.ships.remove(s.ship);
  const result = {};
  try {
    result.value = call(s, it);
  } catch (error) {
    result.error = String(error);
  }
  return { ...result, after: [s.ships, s.shots, s.names].map((each) => [...each.entries()]), links: [...s.links] };
}

const LIKE_A_LIST_OR_VECTOR = { length: "u8", x: "f32", y: "f32" };

describe.each(Object.entries(CALLS))("%s", (name, call) => {
  test.each([false, true])("takes a ref as it takes its handle (dead: %s)", (isDead) => {
    for (const schema of [{}, LIKE_A_LIST_OR_VECTOR]) {
      const expected = outcome(call, schema, handleOf, isDead);
      if (isDead === (name === "insertAs")) expect(expected.error).toBeUndefined();
      expect(outcome(call, schema, (ref) => ref, isDead)).toEqual(expected);
    }
  });

  test("takes a spread of a ref as it takes any other object", () => {
    expect(outcome(call, {}, (ref) => ({ ...ref }))).toEqual(outcome(call, {}, () => ({})));
  });
});

test("a field that holds no handles takes no ref", () => {
  const { ships, ship } = scene({ x: "f64" });
  const ref = ships.ref(ship);
  expect(() => ships.insert({ x: ref })).toThrow(TypeError);
  expect(() => ships.lowerBound("x", ref)).toThrow(TypeError);
  expect(() => count(ships, "x", "==", ref)).toThrow(TypeError);
});
