// How the cost grows, in the steps that the checked binary counts: a test of an entity or a box, or the sorting of an entity.
import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { Dice, times } from "../compile/oracle/dice.js";
import { useCheckedBuild } from "../support/checked-build.js";
import { CLOUDS, indexed, pointsOf } from "./clouds.js";
import { rowsNear } from "./scan.js";

vi.mock("../../build/spatial.js", () => ({
  binary: () => Uint8Array.from(readFileSync("build/spatial-checked.wasm")).buffer,
}));
useCheckedBuild();
const counters = new Set<() => number>();
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, args) {
    const instance = new Instance(...args);
    if (instance.exports.stepsTaken) counters.add(instance.exports.stepsTaken);
    return instance;
  },
});

const COUNT = 20_000;

/** The mean steps of a call for each item. A scan of the cloud would take COUNT. */
function stepsEach(items, call) {
  const soFar = () => [...counters].reduce((sum, counter) => sum + counter(), 0);
  const before = soFar();
  for (const item of items) call(item);
  return (soFar() - before) / items.length;
}

describe.each([2, 3])("in %i dimensions", (dimensions) => {
  const FEW = dimensions === 2 ? 150 : 400;
  const spot = (at) => times(dimensions, () => at);
  const side = (count) => count ** (1 / dimensions);

  /** About one entity to a unit of space, with `place` free to put each coordinate elsewhere. */
  function even(place = (at) => at, count = COUNT) {
    const dice = new Dice(dimensions);
    return pointsOf(count, dimensions, (row, axis) => place(dice.fraction() * side(count), row, axis));
  }

  test.each([
    ["in an even spread", () => even()],
    ["among a tenth as many", () => even(undefined, COUNT / 10)],
    ["with a stray at 1e30", () => even((at, row) => (row === 0 ? 1e30 : at))],
    ["with strays at many scales", () => even((at, row) => (row % 400 === 0 ? (-4) ** (row / 400 + 5) : at))],
    ["with a tenth at infinity", () => even((at, row, axis) => (row % 20 === axis * 2 ? Infinity : at))],
    ["with half at NaN", () => even((at, row) => (row % 2 ? at : Number.NaN))],
    ["with half parked on one spot", () => even((at, row) => (row % 2 ? at : -9999))],
    ["in two clusters 200,000 apart", () => even((at, row) => at + (row % 4 > 1 ? 200_000 : 0))],
    ["in many far clusters", () => even((at, row, axis) => at / 3 + ((row >> (axis * 2)) & 3) * 50_000)],
    ["far from zero", () => even((at) => at - 1e6)],
    ["along a line", () => even((_, row, axis) => (axis === 1 ? row : 0))],
  ])("a short query takes few steps %s", (_, make) => {
    const points = make();
    const { index } = indexed(points);
    const centres = points.filter((_, row) => row % 50 === 1);
    const moved = (centre, by) => centre.map((at) => at + by);
    const steps = [
      stepsEach(centres, (centre) => index.near(centre, 1.2)),
      stepsEach(centres, (centre) => index.inBox(moved(centre, -1), moved(centre, 1))),
      stepsEach(centres, (centre) => index.nearest(moved(centre, 0.5))),
      stepsEach(centres, (centre) => index.kNearest(centre, 8)),
    ];
    expect(Math.min(...steps)).toBeGreaterThan(1);
    expect(Math.max(...steps)).toBeLessThan(FEW);
  });

  describe("a centre far from everything", () => {
    const dice = new Dice(5);
    const directions = times(100, () => spot(0).map(() => dice.fraction() - 0.5));
    const centresAt = (distance) => directions.map((way) => way.map((at) => (at / Math.hypot(...way)) * distance));

    test.each([1e3, 1e6, 1e9])("finds the nearest in few steps, from %d away", (distance) => {
      const { index } = indexed(even());
      expect(stepsEach(centresAt(distance), (centre) => index.kNearest(centre, 8))).toBeLessThan(2 * FEW);
    });

    test("takes few steps with a huge radius that reaches nobody", () => {
      const { index } = indexed(even());
      const radius = 1e6 - 2 * side(COUNT);
      expect(stepsEach(centresAt(1e6), (centre) => expect(index.near(centre, radius)).toEqual([]))).toBeLessThan(FEW);
      const nearest = (centre) => expect(index.nearest(centre, { within: radius })).toBeUndefined();
      expect(stepsEach(centresAt(1e6), nearest)).toBeLessThan(FEW);
    });

    test("takes few steps between two clusters, with a radius that reaches neither", () => {
      const { index } = indexed(even((at, row) => at + (row % 2 ? 1e5 : -1e5)));
      expect(stepsEach(centresAt(100), (centre) => expect(index.near(centre, 1e5)).toEqual([]))).toBeLessThan(FEW);
    });
  });

  test("a crowd on one spot costs few steps to find the nearest in, or to miss", () => {
    const { index, handles } = indexed(even(() => 3));
    const centres = [spot(3), spot(4), spot(-1e6)];
    const eight = (centre) => expect(index.kNearest(centre, 8)).toEqual(handles.slice(0, 8));
    expect(stepsEach(centres, eight)).toBeLessThan(FEW);
    expect(stepsEach(centres.slice(1), (centre) => expect(index.near(centre, 1)).toEqual([]))).toBeLessThan(FEW);
  });

  test("a few entities that fail or are dead cost a few more steps, and no scan", () => {
    const { arena, index } = indexed(even());
    const centre = spot(side(COUNT) / 2);
    const [self, ...closest] = index.kNearest(centre, 200);
    const others = () => index.kNearest(centre, 100, { where: (handle) => handle !== self });
    expect(stepsEach([centre], others)).toBeLessThan(COUNT / 8);
    arena.removeMany([self, ...closest.slice(0, -1)]);
    expect(stepsEach([centre], () => expect(index.nearest(centre)).toBe(closest.at(-1)))).toBeLessThan(COUNT / 4);
  });

  test("the dead around a centre are paid for once, also when the centre moves", () => {
    const { arena, index } = indexed(even());
    const centres = times(20, (i) => spot(side(COUNT) / 2 + i / 100));
    arena.removeMany(index.kNearest(centres[0], 2000));
    expect(stepsEach([centres[0]], (centre) => index.nearest(centre))).toBeLessThan(COUNT / 2);
    expect(stepsEach(centres, (centre) => index.nearest(centre))).toBeLessThan(COUNT / 4);
    expect(stepsEach(centres, (centre) => index.kNearest(centre, 8))).toBeLessThan(COUNT / 4);
  });

  test.each([
    ["nearest", (index, centre) => [index.nearest(centre)]],
    ["nearest with where", (index, centre) => [index.nearest(centre, { where: () => true })]],
    ["kNearest", (index, centre) => index.kNearest(centre, 4).slice(0, 1)],
  ])("removing what %s finds, until nobody is left, takes few steps for each", (_, find) => {
    const { arena, index } = indexed(even(undefined, 4000));
    const centre = spot(side(4000) / 2);
    const order = index.kNearest(centre, Infinity);
    const removed = [];
    const steps = stepsEach(order, () => arena.remove(removed[removed.push(...find(index, centre)) - 1]));
    expect(removed.join()).toBe(order.join());
    expect(steps).toBeLessThan(FEW);
  });

  test.each([300, 340, 360, 400, 950])(
    "a cloud that has shrunk by a tenth %i times costs under half a scan",
    (rounds) => {
      const points = even((at) => at * 0.9 ** rounds);
      const { index, handles } = indexed(points);
      const centre = [50, 20, 5].slice(0, dimensions);
      const expected = rowsNear(points, centre)
        .slice(0, 8)
        .map((row) => handles[row]);
      expect(stepsEach([centre], () => expect(index.nearest(centre)).toBe(expected[0]))).toBeLessThan(COUNT / 2);
      expect(stepsEach([centre], () => expect(index.kNearest(centre, 8)).toEqual(expected))).toBeLessThan(COUNT / 2);
    },
  );

  test("a where that fails everyone is asked once about each, in less than two scans", () => {
    const { index } = indexed(even());
    let asked = 0;
    const steps = stepsEach([spot(9)], (centre) => index.nearest(centre, { where: () => void asked++ }));
    expect(asked).toBe(COUNT);
    expect(steps).toBeLessThan(2 * COUNT);
  });

  test.each(Object.keys(CLOUDS))("an update is linear, and no query takes two scans, with %s", (name) => {
    const points = pointsOf(COUNT, dimensions, CLOUDS[name](new Dice(dimensions)));
    const { index } = indexed(points);
    expect(stepsEach([index], () => index.update()) / COUNT).toBeLessThan(8);
    const centres = [points[0], points[COUNT / 2 + 1], spot(0), spot(1e30)];
    for (const query of [(at) => index.near(at, 1e35), (at) => index.kNearest(at, 8)]) {
      expect(Math.max(...centres.map((centre) => stepsEach([centre], query))) / COUNT).toBeLessThan(2);
    }
  });
});
