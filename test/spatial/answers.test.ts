// Every query against a scan, on seeded clouds.
import { describe, expect, test } from "vitest";
import { Dice, times } from "../compile/oracle/dice.js";
import { runs } from "../support/runs.js";
import { CLOUDS, EXTREMES, indexed, pointsOf } from "./clouds.js";
import { ascending, rowsInBox, rowsNear, squareBetween } from "./scan.js";

/** The larger ones have grids within grids, and a box that is chosen by a sample. */
const SIZES = [0, 1, 2, 5, 33, 130, 700, runs(1500, 4000)];
const QUERIES = runs(3, 14);

function somePoint(dice, points, dimensions) {
  const member = () => dice.pick(points) ?? times(dimensions, () => 0);
  const [a, b] = [member(), member()];
  const share = dice.pick([0.5, dice.fraction(), 1e-9, -3]);
  const odd = dice.below(dimensions);
  return dice.weighted([
    [4, () => a],
    [4, () => a.map((at, axis) => at + (b[axis] - at) * share)],
    [1, () => a.map((at) => at + dice.pick([-1, 1]) * 10 ** dice.below(45))],
    [1, () => a.with(odd, dice.pick([...EXTREMES, 1e-200, 1e150, -1e300]))],
  ]);
}

/** Mostly one that puts an entity on the border, or just beyond it. */
function someRadius(dice, points, centre, ranked) {
  const row = ranked[dice.below(dice.pick([3, 20, ranked.length]))];
  if (row === undefined || dice.chance(0.2)) return dice.pick([0, 0, Infinity, 1e-200, 1, 1e200]);
  return Math.sqrt(squareBetween(points[row], centre)) * dice.pick([1, 1, 1 - 2 ** -52, 1 + 2 ** -52, 1.3]);
}

/** Makes each kind of query once. Returns how many entities `near` found. */
function compare(dice, points, dimensions, { arena, index }) {
  const [centre, corner] = times(2, () => somePoint(dice, points, dimensions));
  const ranked = rowsNear(points, centre);
  const radius = someRadius(dice, points, centre, ranked);
  const inReach = ranked.filter((row) => squareBetween(points[row], centre) <= radius * radius);
  const rowsOf = (handles) => handles.map((handle) => arena.rowOf(handle));
  // As text, long lists compare many times more quickly.
  const agree = (call, found, expected) =>
    expect(found.join(), `${call} among ${points.length}, at ${centre} with ${radius}`).toBe(expected.join());

  agree("near", ascending(rowsOf(index.near(centre, radius))), ascending(inReach));
  const sides = [Math.min, Math.max].map((side) => centre.map((at, axis) => side(at, corner[axis])));
  const around = [-radius, radius].map((reach) => centre.map((at) => at + reach));
  for (const [low, high] of [sides, around, [centre, corner]]) {
    agree(`inBox from ${low} to ${high}`, ascending(rowsOf(index.inBox(low, high))), rowsInBox(points, low, high));
  }

  for (const within of [undefined, radius]) {
    const period = dice.pick([undefined, undefined, 2, 30, 900]);
    const passes = (row) => !period || row % period === 1;
    const expected = (within === undefined ? ranked : inReach).filter(passes);
    const asked = [];
    const where = period && ((handle) => asked.push(handle) && passes(arena.rowOf(handle)));
    const count = dice.pick([0, 1, 2, 8, 8, 50, points.length, points.length + 3, Infinity]);
    const options = `within ${within}, of one in ${period}`;

    const found = index.kNearest(centre, count, { within, where });
    agree(`kNearest of ${count} ${options}`, rowsOf(found), expected.slice(0, count));
    expect(new Set(asked).size).toBe(asked.length);
    const nearest = index.nearest(centre, { within, where });
    agree(`nearest ${options}`, nearest === undefined ? [] : rowsOf([nearest]), expected.slice(0, 1));
  }
  return inReach.length;
}

describe.each([2, 3])("in %i dimensions", (dimensions) => {
  test.each(Object.keys(CLOUDS).map((name, seed) => [name, seed]))(
    "the index agrees with a scan of %s",
    (name, seed) => {
      const dice = new Dice(seed * 2 + dimensions);
      let found = 0;
      for (const size of SIZES) {
        const points = pointsOf(size, dimensions, CLOUDS[name](dice));
        const cloud = indexed(points, dimensions, dice.chance(0.5));
        for (let i = 0; i < QUERIES; i++) found += compare(dice, points, dimensions, cloud);
      }
      expect(found > 0).toBe(name !== "all at NaN");
    },
  );

  test.each(Object.keys(CLOUDS))("the nearest agree with a scan while they are removed from %s", (name) => {
    const dice = new Dice(dimensions);
    const points = pointsOf(300, dimensions, CLOUDS[name](dice));
    const { arena, handles, index } = indexed(points);
    for (let i = 0; i < runs(1, 5); i++) {
      const centre = somePoint(dice, points, dimensions);
      const ranked = rowsNear(points, centre).map((row) => handles[row]);
      for (let round = 0; round < 12; round++) {
        const expected = ranked.filter((handle) => arena.has(handle)).slice(0, 6);
        expect([index.nearest(centre), ...index.kNearest(centre, 6)].join()).toBe([expected[0], ...expected].join());
        arena.removeMany(expected.filter(() => dice.chance(0.7)));
      }
    }
  });

  test("one index follows its arena from cloud to cloud, as that grows and shrinks", () => {
    const dice = new Dice(100 + dimensions);
    const cloud = indexed([], dimensions);
    const { arena, index } = cloud;
    for (const make of [...Object.values(CLOUDS), ...Object.values(CLOUDS)]) {
      const size = dice.chance(0.3) ? dice.pick(SIZES) : Math.max(0, arena.size + dice.below(80) - 30);
      while (arena.size > size) arena.remove(arena.handleAt(dice.below(arena.size)));
      arena.insertMany(size - arena.size);
      if (dice.chance(0.3)) arena.shrinkToFit();
      const points = pointsOf(size, dimensions, make(dice));
      arena.column("pos").set(points.flat());
      index.update();
      for (let i = 0; i < 3; i++) compare(dice, points, dimensions, cloud);
    }
  });

  test("it finds everyone at each size, as the arena grows one by one", () => {
    const { arena, index } = indexed([], dimensions);
    const origin = times(dimensions, () => 0);
    for (let size = 1; size <= 400; size++) {
      arena.insert({ pos: origin.with(size % dimensions, size) });
      index.update();
      expect(index.kNearest(origin, Infinity).join()).toBe([...arena].join());
    }
  });
});
