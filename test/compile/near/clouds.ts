// Clouds of points, and what a search among them must find, by brute force in f32.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect } from "vitest";
import { times } from "../oracle/dice.js";

const { fround } = Math;
const AXES = ["x", "y", "z"];

export function isNear(point, centre, radius) {
  const squares = point.map((coordinate, axis) => fround(fround(fround(coordinate) - fround(centre[axis])) ** 2));
  return squares.reduce((sum, square) => fround(sum + square)) <= fround(fround(radius) ** 2);
}

/** The rows of the points that are near the centre, but for `except`. */
export function rowsNear(points, centre, radius, except = -1) {
  return points.flatMap((point, row) => (row !== except && isNear(point, centre, radius) ? row : []));
}

export function scattered(dice, count, dimensions, width, middle = 0) {
  return times(count, () => times(dimensions, () => middle + (dice.fraction() - 0.5) * width));
}

/** A row's mark. Sums of marks wrap at 32 bits, and differ if a row is missed or met twice. */
export const markOf = (row) => Math.imul(Math.imul(row + 1, 0x9e3779b1) >>> 7, row * 2 + 0x85ebca6b);
export const sumOf = (rows) => rows.reduce((sum, row) => (sum + markOf(row)) | 0, 0);

/** All the coordinates in one array. `points.flat()` is several times as slow. */
export function flatten(points) {
  const coordinates = [];
  for (const point of points) for (const coordinate of point) coordinates.push(coordinate);
  return Float32Array.from(coordinates);
}

/** Each entity has its point twice: as `pos`, and as `x`, `y` and perhaps `z`. */
export function cloudOf(points, dimensions = points[0].length) {
  const axes = AXES.slice(0, dimensions);
  const cloud = new Arena({
    ...Object.fromEntries(axes.map((axis) => [axis, "f32"])),
    pos: vector("f32", dimensions),
    row: "i32",
    mark: "i32",
    count: "i32",
    sum: "i32",
    trail: "i32",
  });
  cloud.insertMany(points.length, {
    ...Object.fromEntries(axes.map((axis, i) => [axis, points.map((point) => point[i])])),
    pos: flatten(points),
    row: points.map((_, row) => row),
    mark: points.map((_, row) => markOf(row)),
  });
  return cloud;
}

export const valuesOf = (arena, field) => [...arena.column(field)];

/** A source that records whom it meets, and in `trail`, in what order. */
export const census = (call) => `
  count = 0; sum = 0; trail = 0
  for (const other of ${call}) { count++; sum += other.mark; trail = trail * 31 + other.mark }`;

function expectCensus(arena, expected, label) {
  const sums = valuesOf(arena, "sum");
  const found = valuesOf(arena, "count").map((count, row) => [count, sums[row]]);
  expect(found, label).toEqual(expected.map((rows) => [rows.length, sumOf(rows)]));
}

/** Searches the points round each other, in both ways to name a position, and from outside. Returns the pairs. */
export function expectNeighbours(points, radius) {
  const cloud = cloudOf(points);
  const axes = AXES.slice(0, points[0].length);
  const expected = points.map((centre, row) => rowsNear(points, centre, radius, row));
  for (const call of ['cloud.near("pos", pos, r)', `cloud.near(${JSON.stringify(axes)}, vec(${axes}), r)`]) {
    compile(cloud, { cloud, r: "f32" }, census(call))({ r: radius });
    expectCensus(cloud, expected, `${call} with r = ${radius}`);
  }
  // The kernel cannot tell how to sort by an f64, so lanes that lie far apart search side by side.
  const probes = new Arena({ at: vector("f64", axes.length), count: "i32", sum: "i32", trail: "i32" });
  probes.insertMany(points.length, { at: Float64Array.from(points.flat()) });
  compile(probes, { cloud, r: "f64" }, census('cloud.near("pos", at, r)'))({ r: radius });
  const withTwins = expected.map((rows, row) => (isNear(points[row], points[row], radius) ? [...rows, row] : rows));
  expectCensus(probes, withTwins, `from outside with r = ${radius}`);
  return expected.flat().length;
}
