import { Arena, handleTo, NULL_HANDLE, vector, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import { add, addScaled, clamp, fill, multiply, scale, sum } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { Quaternion, Vector2, Vector3 } from "three";
import { describe, expect, test } from "vitest";

/** A point with inherited accessors, as Pixi has, which notes what is read. */
class Point {
  reads = [];
  #values;

  constructor(x, y) {
    this.#values = { x, y };
  }

  #read(name) {
    this.reads.push(name);
    return this.#values[name];
  }

  get x() {
    return this.#read("x");
  }

  get y() {
    return this.#read("y");
  }
}

const positions = (arena) => arena.toJSON().map(({ pos }) => pos);
const xy = (x, y) => ({ x, y });

test("each named vector starts as zeros, and is read as a new plain object of f32 components", () => {
  const arena = new Arena({ a: "vec2", b: "vec3", c: "vec4" });
  const handle = arena.insert();
  expect(arena.get(handle)).toStrictEqual({ a: xy(0, 0), b: { x: 0, y: 0, z: 0 }, c: { x: 0, y: 0, z: 0, w: 0 } });
  arena.set(handle, { a: new Vector2(0.1, Number.NaN), b: new Vector3(1, 2, 3), c: new Quaternion(4, 5, 6, 7) });
  arena.get(handle).b.x = 9;
  expect(arena.get(handle).a).toStrictEqual(xy(Math.fround(0.1), Number.NaN));
  expect(JSON.stringify(arena)).toContain('"b":{"x":1,"y":2,"z":3},"c":{"x":4,"y":5,"z":6,"w":7}');
  expect(arena.columns.c.subarray(0, 4)).toStrictEqual(Float32Array.of(4, 5, 6, 7));
});

/** Each gives `pos` to the last entity of an arena that starts with one. */
const WAYS_IN = Object.entries({
  insert: (arena, pos) => void arena.insert({ pos }),
  insertAs: (arena, pos) => void arena.insertAs(arena.handleAt(0) + 1, { pos }),
  insertAll: (arena, pos) => void arena.insertAll([{ n: 1 }, { pos }]),
  "insertMany, for all": (arena, pos) => void arena.insertMany(3, { pos }),
  "insertMany, for as many as the width": (arena, pos) => void arena.insertMany(2, { pos }),
  "insertMany, in a list": (arena, pos) => void arena.insertMany(2, { pos: [xy(0, 0), pos] }),
  set: (arena, pos) => arena.set(arena.handleAt(0), { n: 9, pos }),
  "a ref": (arena, pos) => void Object.assign(arena.ref(arena.handleAt(0)), { pos }),
  fill: (arena, pos) => fill(arena, "pos", pos),
  "a kernel's parameter": (arena, to) => compile(arena, { to: "vec2" }, "pos = to")({ to }),
  defaults: (arena, pos) => void arena.insertFrom(withDefault(arena.schema, pos)),
});

function withDefault(schema, pos) {
  const arena = new Arena(schema, { defaults: { pos } });
  arena.insert();
  arena.insertMany(2);
  arena.insertAll([{}]);
  expect(new Set(positions(arena).map(JSON.stringify)).size).toBe(1);
  return arena;
}

describe.each(WAYS_IN)("through %s", (_, put) => {
  function start() {
    const arena = new Arena({ n: "u8", pos: "vec2" });
    arena.insert({ pos: [7, 8] });
    return arena;
  }

  test.each([
    ["a plain object", xy(3, 4)],
    ["an array", [3, 4]],
    ["a typed array", Int8Array.of(3, 4)],
    ["an array-like", { length: 2, 0: 3, 1: 4 }],
    ["a three.js Vector3", new Vector3(3, 4, 5)],
    ["an object that inherits its components", Object.create(xy(3, 4))],
    ["a point whose length is its magnitude", { x: 3, y: 4, length: 5 }],
    ["a point that inherits its components and its magnitude", Object.create({ x: 3, y: 4, length: 5 })],
  ])("%s goes in", (_, pos) => {
    const arena = start();
    put(arena, pos);
    expect(positions(arena).at(-1)).toStrictEqual(xy(3, 4));
  });

  test("each accessor is read once", () => {
    const [arena, point] = [start(), new Point(3, 4)];
    put(arena, point);
    expect([positions(arena).at(-1), point.reads]).toEqual([xy(3, 4), ["x", "y"]]);
  });

  test.each([
    [{ x: 1 }, TypeError, /"(pos|to)", in component y, must be a number.*undefined/],
    [xy("1", 2), TypeError, /"(pos|to)", in component x, must be a number.*"1"/],
    [[1, null], TypeError, /"(pos|to)", in component y, must be a number.*null/],
    [[1, 2, 3, 4, 5], RangeError, /"(pos|to)" must be of length 2/],
    [5, TypeError, /"(pos|to)" must be an object with x, y or an array of 2 numbers/],
    [null, TypeError, /"(pos|to)" must be an object with x, y/],
  ])("%j is refused, and nothing is written", (pos, type, message) => {
    const arena = start();
    const before = snapshot(arena);
    expect(() => put(arena, pos)).toThrow(type);
    expect(() => put(arena, pos)).toThrow(message);
    expect(snapshot(arena)).toEqual(before);
  });
});

test("a value that is too narrow is refused by its first missing component", () => {
  const arena = new Arena({ up: "vec3", tint: "vec4" });
  expect(() => arena.insert({ up: new Vector2() })).toThrow(/"up", in component z/);
  expect(() => arena.insert({ tint: new Vector3() })).toThrow(/"tint", in component w/);
});

test("a vector() field takes no object with components", () => {
  expect(() => new Arena({ pos: vector("f32", 2) }).insert({ pos: xy(1, 2) })).toThrow(/an array of 2 numbers/);
});

describe("insertMany", () => {
  test.each([0, 1, 2, 3, 4])("takes %i vectors as flat numbers, as objects or as arrays", (count) => {
    const expected = Array.from({ length: count }, (_, i) => xy(i, i + 0.5));
    const pairs = expected.map(Object.values);
    const flat = pairs.flat();
    for (const pos of [flat, Float32Array.from(flat), Float64Array.from(flat), expected, pairs]) {
      const arena = new Arena({ pos: "vec2" });
      arena.insertMany(count, { pos });
      expect(positions(arena)).toEqual(expected);
    }
  });

  test("names the index of a bad item", () => {
    const arena = new Arena({ pos: "vec2" });
    expect(() => arena.insertMany(2, { pos: [1, 2, 3, "4"] })).toThrow(/component y.*at index 3/);
    expect(() => arena.insertMany(3, { pos: [xy(1, 2), { y: 1 }, xy(1, 2)] })).toThrow(/component x.*at index 1/);
    expect(() => arena.insertMany(3, { pos: new Float32Array(3) })).toThrow(RangeError);
    expect(() => arena.insertMany(3, { pos: [xy(1, 2), xy(3, 4)] })).toThrow(/component x/);
    expect(arena.size).toBe(0);
  });

  test("copies a column of the same arena while that grows", () => {
    const arena = new Arena({ pos: "vec2" }, { capacity: 3 });
    arena.insertMany(3, { pos: [1, 2, 3, 4, 5, 6] });
    while (arena.size < 48) arena.insertMany(arena.size, { pos: arena.columns.pos.subarray(0, arena.size * 2) });
    expect(positions(arena).slice(-3)).toEqual([xy(1, 2), xy(3, 4), xy(5, 6)]);
  });
});

test("the built-in kernels take a named vector, also together with a vector() of its width", () => {
  const arena = new Arena({ pos: "vec2", vel: vector("f32", 2), up: "vec3" });
  const handle = arena.insert({ pos: xy(1, 2), vel: [10, 20] });
  addScaled(arena, "pos", "vel", 0.5);
  add(arena, "pos", 1);
  scale(arena, "pos", 2);
  clamp(arena, "pos", 0, 20);
  multiply(arena, "vel", "pos");
  expect(arena.get(handle)).toMatchObject({ pos: xy(14, 20), vel: [140, 400] });
  expect(() => addScaled(arena, "pos", "up", 1)).toThrow(TypeError);
  expect(() => sum(arena, "pos")).toThrow(TypeError);
});

test("near searches a vec3", () => {
  const arena = new Arena({ pos: "vec3", crowd: "u8" });
  arena.insertMany(3, { pos: [new Vector3(0, 0, 0), new Vector3(0, 0, 1), new Vector3(0, 0, 9)] });
  const source = 'for (const other of all.near("pos", pos + shift, 1.5)) crowd += 1';
  compile(arena, { all: arena, shift: "vec3" }, source)({ shift: new Vector3(0, 0, -1) });
  expect(arena.toJSON().map(({ crowd }) => crowd)).toEqual([0, 1, 0]);
});

const NAMED = { type: "vec2", of: xy };
const PLAIN = { type: vector("f32", 2), of: (x, y) => [x, y] };

describe.each([
  ["vec2 to vec2", NAMED, NAMED],
  ["vec2 to vector()", NAMED, PLAIN],
  ["vector() to vec2", PLAIN, NAMED],
])("from %s", (name, from, to) => {
  const make = ({ type }) => new Arena({ pos: type }, { id: 5 });
  const expected = [to.of(1, 2), to.of(Number.NaN, 4)];
  function filled() {
    const arena = make(from);
    arena.insertMany(2, { pos: [1, 2, Number.NaN, 4] });
    return arena;
  }

  test.each(["copyFrom", "insertFrom"])("%s gives an equal arena, which reads in its own form", (method) => {
    const [source, copy] = [filled(), make(to)];
    copy[method](source);
    expect(positions(copy)).toStrictEqual(expected);
    expect([copy.equals(source), source.equals(copy)]).toEqual([true, true]);
    copy.set(copy.handleAt(1), { pos: [Number.NaN, 5] });
    expect([copy.equals(source), source.equals(copy)]).toEqual([false, false]);
  });

  test("a snapshot opens, and is saved again as the same bytes", () => {
    const bytes = snapshot(filled());
    const arena = restore({ pos: to.type }, bytes);
    expect(positions(arena)).toStrictEqual(expected);
    expect(snapshot(arena)).toEqual(bytes);
    const wider = restore({ pos: to.type, up: "vec3" }, bytes, { defaults: { up: new Vector3(0, 1, 0) } });
    expect(wider.toJSON()[1].up).toStrictEqual({ x: 0, y: 1, z: 0 });
  });

  test("a patch applies, as an object and as bytes", () => {
    const [source, replica] = [filled(), make(to)];
    apply(replica, diff(make(from), source).toBytes());
    expect(positions(replica)).toStrictEqual(expected);
    source.set(source.handleAt(0), { pos: [1, 7] });
    apply(replica, diff(replica, source));
    expect(positions(replica)).toStrictEqual([to.of(1, 7), expected[1]]);
  });

  test("a world is copied, restored and patched", () => {
    const source = new World({ ships: filled() });
    const blank = (form) => new World({ ships: make(form) });
    const [copied, patched] = [blank(to), blank(to)];
    copied.copyFrom(source);
    const restored = restore(blank(to), snapshot(source));
    apply(patched, diff(blank(from), source).toBytes());
    for (const world of [copied, restored, patched]) {
      expect(positions(world.parts.ships)).toStrictEqual(expected);
      expect(world.equals(source)).toBe(true);
    }
  });

  test("kernels of one source each take parameters in their own form", () => {
    // The comment keeps each case from finding the code of another.
    const source = `pos += by // ${name}`;
    for (const form of [from, to]) {
      const arena = make(form);
      arena.insert({ pos: [1, 2] });
      const move = compile(arena, { by: form.type }, source);
      move({ by: form.of(10, 20) });
      expect(positions(arena)).toStrictEqual([form.of(11, 22)]);
      if (form === PLAIN) expect(() => move({ by: xy(1, 1) })).toThrow(TypeError);
    }
  });
});

test("a save of another width is refused", () => {
  expect(() => restore({ pos: "vec3" }, snapshot(new Arena({ pos: "vec2" })))).toThrow(/saved as f32x2/);
});

test("handleTo makes a plain handle field", () => {
  const arena = new Arena({ next: handleTo() });
  const first = arena.insert();
  arena.insert({ next: first });
  expect([arena.schema, arena.toJSON()]).toEqual([{ next: "handle" }, [{ next: NULL_HANDLE }, { next: first }]]);
});
