import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { LEAST_TABLE_BITS, TILE_BITS } from "../../../assembly/near/layout.js";
import { runs } from "../../support/runs.js";
import { Dice, times } from "../oracle/dice.js";
import { census, cloudOf, expectNeighbours, scattered, valuesOf } from "./clouds.js";

const TILE = 2 ** TILE_BITS;
const LARGEST = 3.4028234663852886e38;

/** The f32 that lies so many floats further from zero. */
function stepped(value, steps) {
  const floats = Float32Array.of(value);
  new Int32Array(floats.buffer)[0] += value === 0 ? Math.abs(steps) : steps;
  return floats[0];
}

describe.each([2, 3])("in %i dimensions, each neighbour is visited exactly once", (dimensions) => {
  const pointsOf = (count, coordinate) => times(count, () => times(dimensions, coordinate));

  test("in random clouds of any size and density", () => {
    const dice = new Dice(dimensions);
    const pairs = [1, 2, 3, 4, 5, 7, 8, 9, 63, 130, 301].map((count) =>
      expectNeighbours(scattered(dice, count, dimensions, 40, dice.pick([0, -500, 77])), dice.pick([3, 7.3, 15])),
    );
    expect(pairs.at(-1)).toBeGreaterThan(100);
  });

  test.each([1, 5, 0.1, 1 / 3])(
    "on a lattice whose points lie on the radius %d, and a float to each side",
    (radius) => {
      const dice = new Dice(3);
      const onBorders = pointsOf(150, () => stepped((dice.below(5) - 2) * radius, dice.pick([0, 0, 0, 1, -1, 8, 9])));
      expect(expectNeighbours(onBorders, radius)).toBeGreaterThan(100);
      const fifths = pointsOf(150, () => ((dice.below(11) - 5) * radius) / 5);
      expect(expectNeighbours(fifths, radius)).toBeGreaterThan(100);
    },
  );

  test.each([2 ** 22, 2 ** 23, 2 ** 24, 1e9, 1e30, 3e38])("among neighbouring floats around ±%d", (middle) => {
    const dice = new Dice(4);
    const gap = stepped(middle, 1) - Math.fround(middle);
    for (const radius of [0, 1, ...[0.5, 0.75, 1, 1.5, 2, 3].map((gaps) => Math.min(gaps * gap, 1e19))]) {
      const points = pointsOf(90, (axis) => stepped(axis === 1 ? -middle : middle, dice.below(7) - 3));
      const mirrored = points.slice(0, 40).map((point) => point.map((coordinate) => -coordinate));
      expect(expectNeighbours([...points, ...mirrored], radius)).toBeGreaterThan(0);
    }
  });

  test("at random scales of the radius and of the distance from the origin", () => {
    const dice = new Dice(5);
    for (let round = 0; round < runs(30, 120); round++) {
      const radius = 2 ** (dice.fraction() * 140 - 80);
      const middle = times(dimensions, () => dice.pick([1, -1]) * radius * 2 ** (18 + dice.fraction() * 8));
      expectNeighbours(
        pointsOf(30, (axis) => middle[axis] + (dice.fraction() - 0.5) * radius * 5),
        radius,
      );
    }
  });

  test.each([0, -0, 1e-45, 1e-30, 3e-23, 1e-20, 1e-18])("within %d, where squares underflow", (radius) => {
    const dice = new Dice(6);
    const sizes = [0, 1e-45, 1e-38, 1e-30, 2e-23, 3e-23, 5e-23, 1e-20, 1e-18, 1];
    const points = pointsOf(150, () => dice.pick(sizes) * dice.pick([1, -1]));
    expect(expectNeighbours(points, radius)).toBeGreaterThan(100);
  });

  test("within the greatest radius, where differences overflow", () => {
    const dice = new Dice(7);
    const points = pointsOf(150, () => dice.pick([0, 1, 1e19, 1.8e19, 3e19, LARGEST]) * dice.pick([1, -1]));
    expect(expectNeighbours(points, stepped(2 ** 64, -1))).toBeGreaterThan(100);
  });

  test.each([0, 2])("with 200 at one spot and a radius of %i", (radius) => {
    const points = pointsOf(200, () => -7.5);
    expect(expectNeighbours(points, radius)).toBe(200 * 199);
  });

  test("among positions that are NaN or infinite, which are near nothing", () => {
    const dice = new Dice(8);
    const odd = () => dice.pick([Number.NaN, Infinity, -Infinity]);
    const mixed = pointsOf(200, () => (dice.chance(0.2) ? odd() : dice.below(6)));
    expect(expectNeighbours(mixed, 2)).toBeGreaterThan(100);
    expect(expectNeighbours(pointsOf(21, odd), 1e19)).toBe(0);
  });

  test("in two clusters far apart, with a stray", () => {
    const dice = new Dice(9);
    const points = times(200, (row) => scattered(dice, 1, dimensions, 12, row % 2 ? 3e6 : -1e5)[0]);
    expect(expectNeighbours([...points, Array(dimensions).fill(1e30)], 3)).toBeGreaterThan(200);
  });

  test("across the borders of tiles", () => {
    const dice = new Dice(10);
    const borders = [-2.5, -0.5, 0.5, 1.5, 100.5].map((tiles) => tiles * TILE);
    const points = pointsOf(400, (axis) => (axis === 0 ? dice.pick(borders) : 0) + (dice.fraction() - 0.5) * 4);
    expect(expectNeighbours(points, 1)).toBeGreaterThan(1000);
  });

  test("in rows of cells that go round the end of the table", () => {
    // At the origin, the hash is 0, so the cells to the left of it have the last buckets.
    const points = scattered(new Dice(11), 200, dimensions, 5);
    expect(expectNeighbours(points, 1)).toBeGreaterThan(500);
  });

  test("along a line that is longer than several tiles and tables", () => {
    const length = 5 * Math.max(TILE, 2 ** LEAST_TABLE_BITS);
    const cloud = cloudOf(times(length, (row) => [row - length / 2, 70.5, -3].slice(0, dimensions)));
    compile(cloud, { cloud }, census('cloud.near("pos", pos, 1)'))();
    const marks = valuesOf(cloud, "mark");
    expect(valuesOf(cloud, "sum")).toEqual(marks.map((_, row) => ((marks[row - 1] ?? 0) + (marks[row + 1] ?? 0)) | 0));
  });
});
