// Clouds of points, and arenas that hold them.

import { Arena } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";
import { flatten } from "../compile/near/clouds.js";
import { times } from "../compile/oracle/dice.js";

const F32_MAX = 3.4028234663852886e38;
const F32_LEAST = 2 ** -149;
export const EXTREMES = [0, -0, 1, -1, F32_LEAST, -F32_LEAST, F32_MAX, -F32_MAX, Infinity, -Infinity, Number.NaN];

const spread = (dice, width) => (dice.fraction() - 0.5) * width;
const anyScale = (dice) => dice.pick([-1, 1]) * 10 ** (dice.fraction() * 83 - 45);

/** Each takes dice and the number of entities, and gives a function from a row and an axis to a coordinate. */
export const CLOUDS = {
  "an even spread": (dice) => () => spread(dice, 1000),
  "negative coordinates": (dice) => () => spread(dice, 100) - 5000,
  "a lattice full of ties": (dice) => () => dice.below(13) - 6,
  "a wide lattice": (dice) => () => dice.below(65) * 0.25,
  "one spot": () => (_, axis) => 3.5 - axis,
  "a few spots": () => (row, axis) => ((row * (axis + 1)) % 3) * 7,
  "one spot and a few others": (dice) => (row) => (row % 97 === 5 ? spread(dice, 10) : 1),
  "a line along an axis": (dice) => {
    const along = dice.below(2);
    return (_, axis) => (axis === along ? spread(dice, 1000) : 2);
  },
  "a line along the last axis": (dice) => (_, axis, dimensions) => (axis === dimensions - 1 ? spread(dice, 9) : -2),
  "a diagonal, in order": () => (row) => row / 3,
  "a thin strip": (dice) => (_, axis) => spread(dice, axis === 1 ? 1e6 : 1e-3),
  "tiny coordinates": (dice) => () => spread(dice, 1e-36),
  "subnormal coordinates": (dice) => () => (dice.below(200) - 100) * F32_LEAST,
  "huge coordinates": (dice) => () => spread(dice, 2 * F32_MAX),
  "neighbouring f32s, far from zero": (dice) => () => 2 ** 30 + dice.below(40) * 128,
  "every scale at once": (dice) => () => anyScale(dice),
  "two far clusters": (dice) => (row) => spread(dice, 50) + (row % 2) * 200_000,
  "clusters within clusters": (dice) => (row) => spread(dice, 30 ** -(row % 9)),
  "clusters of clusters": (dice) => (row, axis) =>
    [1e6, 1e3, 1].reduce((sum, step, level) => sum + ((row >> (level * 2 + axis)) & 1) * step, spread(dice, 0.3)),
  strays: (dice) => (row) => (row % 211 === 1 ? anyScale(dice) : spread(dice, 100)),
  "half at NaN": (dice) => (row, axis) => (row % 4 === axis ? Number.NaN : spread(dice, 100)),
  "all at NaN": () => () => Number.NaN,
  "some at infinity": (dice) => () => (dice.chance(0.15) ? dice.pick([Infinity, -Infinity]) : spread(dice, 100)),
  "extremes only": (dice) => () => dice.pick(EXTREMES),
};

/** The points as an arena stores them. */
export function pointsOf(count, dimensions, coordinate) {
  return times(count, (row) => times(dimensions, (axis) => Math.fround(coordinate(row, axis, dimensions))));
}

/** An arena of the points, and its index: over the vector `pos`, or with `listed` over a field for each axis. */
export function indexed(points, dimensions = points[0].length, listed = false) {
  const axes = ["x", "y", "z"].slice(0, dimensions);
  const arena = new Arena(listed ? { z: "f32", hp: "u8", y: "f32", x: "f32" } : { hp: "u8", pos: `vec${dimensions}` });
  const handles = [...arena.insertMany(points.length)];
  if (!listed) arena.column("pos").set(flatten(points));
  else for (const [axis, name] of axes.entries()) arena.column(name).set(points.map((point) => point[axis]));
  return { arena, handles, index: new SpatialIndex(arena, listed ? axes : "pos") };
}

/** Entities at 0, 1, 2 and so on along x. */
export const inLine = (count) => indexed(times(count, (x) => [x, 0]));
