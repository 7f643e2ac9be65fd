import { Arena, vector } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/helpers.js";
import { indexed, inLine } from "./clouds.js";

const ORIGIN = [0, 0];

function expectError(call, type, ...words) {
  const error = thrown(call);
  expect(error.constructor).toBe(type);
  for (const word of words) expect(error.message).toContain(word);
}

describe("a position", () => {
  const arena = new Arena({
    x: "f32",
    y: "f32",
    far: "f64",
    name: "string",
    pair: vector("f32", 2),
    triple: vector("f32", 3),
    tile: vector("i16", 2),
    colour: "vec4",
  });
  const handle = arena.insert({ x: 1, y: 2, pair: [3, 4], triple: [5, 6, 7] });

  test.each([
    ["pair", [3, 4]],
    ["triple", [5, 6, 7]],
    ["y x", [2, 1]],
    ["x y x", [1, 2, 1]],
  ])("may be %s", (names, centre) => {
    const position = names.includes(" ") ? names.split(" ") : names;
    expect(new SpatialIndex(arena, position).near(centre, 0)).toEqual([handle]);
  });

  test.each([
    [undefined, "position"],
    [{ x: "x", y: "y" }, "position"],
    ["missing", '"missing"'],
    ["x", '"x" is f32'],
    ["name", '"name" is string'],
    ["tile", '"tile"'],
    ["colour", '"colour"'],
    [["x"], "2 or 3"],
    [["x", "y", "x", "y"], "2 or 3"],
    [["x", "far"], '"far" is f64'],
    [["x", "pair"], '"pair"'],
    [["x", "missing"], '"missing"'],
  ])("of %j is a TypeError", (position, word) => {
    expectError(() => new SpatialIndex(arena, position), TypeError, word);
  });

  test.each([undefined, null, {}, new Map()])("needs an arena, not %o", (other) => {
    expect(() => new SpatialIndex(other, "pair")).toThrow(TypeError);
    expect(() => new SpatialIndex(other, "pair")).toThrow(/arena/i);
  });
});

describe.each([
  ["near", "centre", (index, point) => index.near(point, 0)],
  ["nearest", "centre", (index, point) => [index.nearest(point)]],
  ["kNearest", "centre", (index, point) => index.kNearest(point, 1)],
  ["inBox", "low corner", (index, point) => index.inBox(point, [1, 0])],
  ["inBox", "high corner", (index, point) => index.inBox([1, 0], point)],
])("in %s, the %s", (_, subject, query) => {
  const { arena, handles, index } = inLine(3);

  test.each([
    ["an array", [1, 0]],
    ["a typed array", Float32Array.of(1, 0)],
    ["an array-like", { 0: 1, 1: 0, length: 2 }],
    ["an object with more properties", { x: 1, y: 0, z: 50, name: "here" }],
    ["an object that inherits its numbers", Object.create({ x: 1, y: 0 })],
    ["a live vector", arena.ref(handles[1]).pos],
  ])("may be %s", (_, point) => {
    expect(query(index, point)).toEqual([handles[1]]);
  });

  test.each([
    [undefined, TypeError],
    [null, TypeError],
    [1, TypeError],
    ["10", TypeError],
    [{ x: 1 }, TypeError],
    [{ x: "1", y: 0 }, TypeError],
    [[1, null], TypeError],
    [[1n, 0], TypeError],
    [[1], RangeError],
    [[1, 0, 0], RangeError],
  ])("is named in the error if it is %o", (point, type) => {
    expectError(() => query(index, point), type, subject);
  });
});

test("a point in 3D needs its z", () => {
  const { handles, index } = indexed([[1, 2, 3]]);
  expect(index.near({ x: 1, y: 2, z: 3 }, 0)).toEqual(handles);
  expectError(() => index.near({ x: 1, y: 2 }, 1), TypeError, "centre", "z");
  expectError(() => index.near([1, 2], 1), RangeError, "centre", "3");
});

test("the vector of a dead entity is no centre", () => {
  const { arena, handles, index } = inLine(2);
  const { pos } = arena.ref(handles[0]);
  arena.remove(handles[0]);
  expect(thrown(() => index.near(pos, 1)).code).toBe("STALE_HANDLE");
});

test("a getter of a point or an option may update the index", () => {
  const { arena, index } = inLine(2);
  const grow = (value) => () => {
    arena.insertMany(arena.size + 500);
    index.update();
    return value;
  };
  const point = () => Object.defineProperty({ y: 0 }, "x", { get: grow(1) });
  const options = () => Object.defineProperty({}, "within", { get: grow(5), enumerable: true });
  expect(index.near(point(), 5).length).toBe(arena.size);
  expect(index.inBox(ORIGIN, point()).length).toBe(arena.size);
  expect(index.kNearest(ORIGIN, Infinity, options()).length).toBe(arena.size);
});

describe("other arguments", () => {
  const { handles, index } = inLine(3);
  const withOptions = [(options) => index.nearest(ORIGIN, options), (options) => index.kNearest(ORIGIN, 0, options)];

  test.each([
    [-1, RangeError],
    [-Infinity, RangeError],
    [Number.NaN, RangeError],
    ["1", TypeError],
    [1n, TypeError],
    [null, TypeError],
  ])("%o is no radius, within or count", (value, type) => {
    expectError(() => index.near(ORIGIN, value), type, "radius");
    expectError(() => index.kNearest(ORIGIN, value), type, "count");
    for (const query of withOptions) expectError(() => query({ within: value }), type, "within");
  });

  test("a radius and a count must be given, and a count is whole", () => {
    expectError(() => index.near(ORIGIN), TypeError, "radius");
    expectError(() => index.kNearest(ORIGIN), TypeError, "count");
    expectError(() => index.kNearest(ORIGIN, 1.5), RangeError, "count");
  });

  test.each([
    [{ where: true }, "where"],
    [{ where: null }, "where"],
    [{ radius: 1 }, "radius"],
    [5, "options"],
    [null, "options"],
    [() => true, "options"],
    [new Map([["within", 1]]), "options"],
  ])("the options %o are a TypeError", (options, word) => {
    for (const query of withOptions) expectError(() => query(options), TypeError, word);
  });

  test.each([2 ** 31, 2 ** 32, 2 ** 53, Infinity])("a count of %d gives all", (count) => {
    expect(index.kNearest(ORIGIN, count)).toEqual(handles);
    expect(index.kNearest(ORIGIN, count, { where: () => 1 })).toEqual(handles);
  });

  test("a NaN centre and a box that is inside out find nothing", () => {
    const centre = [0, Number.NaN];
    expect([index.near(centre, Infinity), index.kNearest(centre, 3), index.nearest(centre)]).toEqual([
      [],
      [],
      undefined,
    ]);
    expect([index.inBox([2, 0], [0, 0]), index.inBox(centre, [9, 9])]).toEqual([[], []]);
  });

  test("the border is judged in doubles, against the stored f32", () => {
    const { handles, index } = indexed([[0.1, 0]]);
    expect([index.near(ORIGIN, 0.1), index.near(ORIGIN, Math.fround(0.1))]).toEqual([[], handles]);
    expect([index.inBox(ORIGIN, [0.1, 0]), index.inBox([0.1, -0], [1, -0])]).toEqual([[], handles]);
  });
});
