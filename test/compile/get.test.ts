import { Arena, NULL_HANDLE, slotOf, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { storeOf } from "../../src/arena/arena.js";
import { COPY_ALL, FIELDS, randomValues } from "./every-field.js";
import { Dice, times } from "./oracle/dice.js";

const SHIP = { hp: "i32" };
const MISSILE = { target: "handle", spare: "handle", seen: "i32", found: "handle" };
const LOOK = "const ship = ships.get(target); found = ship; seen = ship ? ship.hp : -1";
const valuesOf = (arena, field) => [...arena.column(field)];

function fleet(count, options = undefined) {
  const ships = new Arena(SHIP, options);
  return { ships, handles: times(count, (i) => ships.insert({ hp: 100 + i })) };
}

function aimedAt(targets) {
  const missiles = new Arena(MISSILE);
  missiles.insertMany(targets.length);
  missiles.column("target").set(targets);
  return missiles;
}

/** Checks the outcome of LOOK against the arena's own `get`. */
function expectLooked(missiles, ships) {
  const targets = valuesOf(missiles, "target");
  expect(valuesOf(missiles, "seen")).toEqual(targets.map((target) => ships.get(target)?.hp ?? -1));
  expect(valuesOf(missiles, "found")).toEqual(targets.map((target) => (ships.has(target) ? target : NULL_HANDLE)));
}

describe("get finds no entity", () => {
  function expectOnly(ships, live, others) {
    const missiles = aimedAt(others.flatMap((other) => [other, live]));
    compile(missiles, { ships }, LOOK)();
    expect(valuesOf(missiles, "seen")).toEqual(others.flatMap(() => [-1, ships.get(live).hp]));
    expect(valuesOf(missiles, "found")).toEqual(others.flatMap(() => [NULL_HANDLE, live]));
  }

  test("for a stale, reused, foreign or null handle", () => {
    const { ships, handles } = fleet(3);
    ships.remove(handles[0]);
    const heir = ships.insert({ hp: 7 });
    ships.remove(handles[1]);
    expect(slotOf(heir)).toBe(slotOf(handles[0]));
    expectOnly(ships, heir, [handles[0], handles[1], ...fleet(3).handles, NULL_HANDLE]);
  });

  test("for garbage in the column", () => {
    const { ships, handles } = fleet(3, { id: 1 });
    const [live] = handles;
    const near = [live + 0.5, -live, live + 3, live + 2 ** 23, live + 2 ** 32, live + 2 ** 52];
    const far = [Number.NaN, 0.5, -0, -1, 1, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 64, 1e300, 5e-324, Infinity, -Infinity];
    expectOnly(ships, live, [...near, ...far]);
  });

  test.each([
    ["that never had a row", () => {}],
    ["that is cleared", (ships) => ships.insertMany(9) && ships.clear()],
    ["that is cleared and shrunk", (ships) => [ships.insertMany(9), ships.clear(), ships.shrinkToFit()]],
  ])("in an arena %s, however wide its fields", (_, prepare) => {
    const ships = new Arena({ ...SHIP, wide: vector("f64", 64) }, { capacity: 0 });
    prepare(ships);
    const missiles = aimedAt([NULL_HANDLE, ...fleet(4).handles]);
    compile(missiles, { ships }, `${LOOK}; if (ship) seen = round(ship.wide[63])`)();
    expect(valuesOf(missiles, "seen")).toEqual(Array(5).fill(-1));
  });
});

test("a kernel over an empty arena runs, and sees the rows that come later", () => {
  const { ships, handles } = fleet(1);
  const missiles = new Arena(MISSILE, { capacity: 0 });
  const look = compile(missiles, { ships }, LOOK);
  look();
  missiles.insert({ target: handles[0] });
  look();
  expect(valuesOf(missiles, "seen")).toEqual([100]);
});

test("a handle parameter is looked up anew at each run", () => {
  const { ships, handles } = fleet(3);
  const missiles = aimedAt(Array(6).fill(NULL_HANDLE));
  const source = "const a = ships.get(first), b = ships.get(second); seen = (a ? a.hp : 0) + (b ? b.hp * 1000 : 0)";
  const look = compile(missiles, { pad: vector("f32", 3), first: "handle", ships, second: "handle" }, source);
  ships.remove(handles[1]);
  for (const [first, second, seen] of [
    [handles[0], handles[2], 102_100],
    [handles[2], handles[1], 102],
    [NULL_HANDLE, handles[0], 100_000],
  ]) {
    look({ pad: [1, 2, 3], first, second });
    expect(valuesOf(missiles, "seen")).toEqual(Array(6).fill(seen));
  }
});

test("this finds the entity as the run found it, its twin in a clone, and nothing elsewhere", () => {
  const { ships, handles } = fleet(6);
  const past = ships.clone();
  past.remove(handles[4]);
  ships.sort("hp", { descending: true });
  const source = `hp = 0; const a = ships.get(this), b = past.get(this), c = strangers.get(this)
    if (a) hp += a.hp; if (b) hp += b.hp * 1000; if (c) hp = -1`;
  compile(ships, { ships, past, strangers: fleet(6).ships }, source)();
  expect(handles.map((ship) => ships.get(ship).hp)).toEqual([100_100, 101_101, 102_102, 103_103, 104, 105_105]);
});

test("no entity sees another's writes", () => {
  const ring = new Arena({ n: "i32", next: "handle" });
  const handles = [...ring.insertMany(50, { n: times(50, (n) => n) })];
  ring.column("next").set(handles.map((_, row) => handles.at(row - 1)));
  compile(ring, { ring }, "const other = ring.get(next); if (other) { n = other.n; next = other.next }")();
  expect([...ring.values()]).toEqual(times(50, (row) => ({ n: (row + 49) % 50, next: handles.at(row - 2) })));
});

test("every type of field is read as it is", () => {
  const dice = new Dice(1);
  const [from, to] = times(2, () => new Arena({ ...FIELDS, target: "handle" }));
  const handles = times(37, () => from.insert(randomValues(dice, from))).reverse();
  to.insertMany(37, { target: handles });
  compile(to, { from }, `const other = from.get(target); if (!other) return; ${COPY_ALL}`)();
  expect([...to.values()]).toEqual(handles.map((target) => ({ ...from.get(target), target })));
});

test.each([
  "if (a) seen = a.hp",
  "if (!a) seen = -1; else seen = a.hp",
  "if (!a) return; seen = a.hp",
  "{ if (!a) { seen = -1; return } } seen = a.hp",
  "if (a) seen = 1; else return; seen += a.hp",
  "if (!a) seen = -1; else if (!b) seen = a.hp; else seen = a.hp * b.hp",
  "if (!a || !b) return; seen = a.hp * b.hp",
  "if (!(a && b)) return; seen = a.hp * b.hp",
  "if (a && b && a.hp < b.hp) seen = b.hp",
  "if (!a || a.hp > 100) seen = 1",
  "seen = a ? a.hp : b ? -b.hp : 0",
  "seen = !a ? 0 : a.hp",
  "if (a != null) seen = a.hp",
  "if (null === a) return; seen = a.hp",
  "if (!!a) seen = a.hp",
  "const there = a !== null; if (there) seen = a.hp",
  "const same = a; if (same) seen = a.hp + same.hp",
  'if (ships.get(this.target)) seen = ships.get(target)["hp"]',
  "let c = ships.get(spare); if (c) seen = c.hp",
  "{ let c = ships.get(spare); if (c) seen = c.hp } { let c = 1; c++; seen += c }",
  "if (a == b) seen = 1",
])("%s does what it would in JavaScript", (body) => {
  const { ships, handles } = fleet(3);
  ships.remove(handles[2]);
  const missiles = new Arena(MISSILE);
  for (const target of handles) for (const spare of handles) missiles.insert({ target, spare });
  const source = `const a = ships.get(target), b = ships.get(spare); ${body}`;
  const turn = new Function("ships", "target", "spare", `let seen = 0; (() => { ${source} })(); return seen`);
  const objects = new Map(ships.entries());
  const plain = { get: (handle) => objects.get(handle) ?? null };
  const expected = [...missiles.values()].map((own) => turn.call(own, plain, own.target, own.spare));
  compile(missiles, { ships }, source)();
  expect(valuesOf(missiles, "seen")).toEqual(expected);
});

test("an entity that get has found stays itself when the field is assigned to, and inside a loop", () => {
  const birds = new Arena({ pos: vector("f32", 2), n: "i32", target: "handle" });
  const handles = [90, 0, 50, 1].map((x, n) => birds.insert({ pos: [x, 0], n: n + 1 }));
  for (const [row, other] of [1, 2, 3].entries()) birds.set(handles[row], { target: handles[other] });
  const source = `const prey = birds.get(target); if (!prey) return; n = 0
    for (const other of birds.near("pos", prey.pos, 2)) { n += prey.n * 10 + other.n; if (other != prey) target = other }`;
  compile(birds, { birds }, source)();
  expect(valuesOf(birds, "n")).toEqual([22 + 24, 33, 42 + 44, 4]);
  expect(valuesOf(birds, "target")).toEqual([handles[3], handles[2], handles[1], NULL_HANDLE]);
});

test("only the rows of the range change, whatever ranges came before", () => {
  const dice = new Dice(2);
  const { ships, handles } = fleet(20);
  const missiles = aimedAt(times(600, () => dice.pick(handles)));
  const look = compile(missiles, { ships }, LOOK);
  const hps = valuesOf(missiles, "target").map((target) => ships.get(target).hp);
  for (let round = 0; round < 100; round++) {
    const from = dice.below(601);
    const to = Math.min(from + dice.below(dice.pick([6, 600])), 600);
    missiles.column("seen").fill(round);
    look({}, { from, to });
    expect(valuesOf(missiles, "seen")).toEqual(hps.map((hp, row) => (row >= from && row < to ? hp : round)));
  }
});

describe("a kernel that follows handles stays right", () => {
  test("when either arena moves to another memory, and back", () => {
    const { ships, handles } = fleet(9);
    const missiles = aimedAt(handles.toReversed());
    const look = compile(missiles, { ships }, LOOK);
    for (const arena of [ships, missiles]) {
      arena.reserve(3_000_000);
      expect(storeOf(ships).slotMap.block.segment === storeOf(missiles).slotMap.block.segment).toBe(false);
      for (const shrinks of [false, true]) {
        if (shrinks) arena.shrinkToFit();
        ships.remove(handles.pop());
        look();
        expectLooked(missiles, ships);
      }
    }
  });

  test("through random changes to both arenas, copyFrom among them", () => {
    const dice = new Dice(3);
    const { ships, handles } = fleet(5);
    const missiles = aimedAt(handles);
    const look = compile(missiles, { ships }, LOOK);
    for (let round = 0; round < 400; round++) {
      const either = dice.pick([ships, missiles]);
      const other = fleet(dice.below(30));
      dice.weighted([
        [3, () => handles.push(...ships.insertMany(dice.below(20), { hp: round }))],
        [3, () => times(dice.below(90), () => missiles.insert({ target: handles.at(-1 - dice.below(30)) }))],
        [2, () => either.retain(() => dice.chance(0.6))],
        [2, () => either.shrinkToFit()],
        [1, () => either.reserve(dice.below(5000))],
        [1, () => ships.sort("hp", { descending: true })],
        [1, () => missiles.copyFrom(aimedAt(handles.slice(-1 - dice.below(200))))],
        [1, () => [ships.copyFrom(other.ships), handles.push(...other.handles)]],
      ]);
      missiles.column("seen").fill(0);
      look();
      expectLooked(missiles, ships);
    }
  });
});
