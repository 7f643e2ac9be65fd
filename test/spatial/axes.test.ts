// Components of vectors as the axes of a position, in an index and in a kernel's near.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { SpatialIndex } from "slot-arena/spatial";
import { expect, test } from "vitest";
import { Dice, times } from "../compile/oracle/dice.js";
import { ascending, rowsNear } from "./scan.js";

const SCHEMA = {
  pos: "vec3",
  uv: "vec2",
  turn: vector("f32", 4),
  h: "f32",
  tile: vector("i16", 2),
  id: "i32",
  sum: "i32",
};

function scattered(schema = SCHEMA) {
  const dice = new Dice(1);
  const arena = new Arena(schema);
  arena.insertMany(150);
  for (const name of Object.keys(schema)) arena.column(name).set(arena.column(name).map(() => dice.below(30)));
  arena.column("id").set(times(arena.size, (row) => row));
  return arena;
}

function pointsIn(arena, axes) {
  return times(arena.size, (row) =>
    axes.map((axis) => {
      const [name, component = "x"] = axis in arena.schema ? [axis] : axis.split(".");
      const column = arena.column(name);
      return column[(row * column.length) / arena.size + "xyzw".indexOf(component)];
    }),
  );
}

function expectBothToAgreeWithAScan(arena, axes, centre) {
  const points = pointsIn(arena, axes);
  const near = points.map((point) => ascending(rowsNear(points, point, 5)));
  const index = new SpatialIndex(arena, axes);
  expect(points.map((point) => ascending(index.near(point, 5).map((handle) => arena.rowOf(handle))))).toEqual(near);

  const loop = `for (const other of all.near(${JSON.stringify(axes)}, vec(${centre}), 5))`;
  compile(arena, { all: arena }, `sum = 0; ${loop} sum += other.id + floor(other.pos.y)`)();
  const mark = (row) => row + arena.column("pos")[row * 3 + 1];
  const sums = near.map((rows, own) => rows.reduce((sum, row) => sum + mark(row), -mark(own)));
  expect([...arena.column("sum")]).toEqual(sums);
}

test.each([
  "pos.x, pos.z",
  "pos.z, pos.y, pos.x",
  "uv.y, uv.x",
  "uv.x, uv.y, uv.x",
  "turn.w, turn.y",
  "h, pos.z",
  "turn.z, uv.y, pos.x",
  "h, h",
])("an index and a kernel agree with a scan along %s", (axes) => {
  expectBothToAgreeWithAScan(scattered(), axes.split(", "), axes);
});

test("a field with the very name of a component comes first", () => {
  expectBothToAgreeWithAScan(scattered({ ...SCHEMA, "pos.x": "f32" }), ["pos.x", "pos.z"], 'this["pos.x"], pos.z');
  expect(() => new SpatialIndex(scattered({ ...SCHEMA, "pos.x": "u8" }), ["pos.x", "pos.z"])).toThrow('"pos.x" is u8');
});

test.each([
  ["uv.z", 'Field "uv" has x, y'],
  ["pos.xy", 'Field "pos" has x, y, z'],
  ["tile.x", "needs an f32 vector"],
  ["h.x", "needs an f32 vector"],
  ["place.x", '"place.x"'],
])("%s is no axis", (axis, words) => {
  const arena = new Arena(SCHEMA);
  expect(() => new SpatialIndex(arena, ["h", axis])).toThrow(TypeError);
  expect(() => new SpatialIndex(arena, ["h", axis])).toThrow(words);
  expect(() => compile(arena, { arena }, `for (const o of arena.near(["h", "${axis}"], uv, 1)) sum++`)).toThrow(words);
});

test("an index of the ground plane reads x and z of a point that has them", () => {
  const arena = new Arena(SCHEMA);
  const handle = arena.insert({ pos: [1, 2, 3] });
  const index = new SpatialIndex(arena, ["pos.x", "pos.z"]);
  for (const point of [arena.ref(handle).pos, { x: 1, y: 50, z: 3 }, { x: 1, y: 3 }, [1, 3]]) {
    expect([index.near(point, 0), index.inBox(point, point)]).toEqual([[handle], [handle]]);
  }
});
