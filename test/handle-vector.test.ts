import { Arena, NULL_HANDLE, optional, vector, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import { scale } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { checksum, restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { failure } from "./support/helpers.js";

const SCHEMA = { n: "i32", ends: vector("handle", 3), tie: optional({ to: vector("handle", 2) }) };

/** The second entity points at the first, at one of another arena, and at itself. */
function linked() {
  const arena = new Arena(SCHEMA);
  const outsider = new Arena({}).insert();
  const [a, b] = [arena.insert({ n: 1 }), arena.insert({ n: 2 })];
  arena.set(b, { ends: [a, outsider, b], tie: { to: [b, a] } });
  return { arena, a, b, outsider };
}

test("a vector of handles starts null, and takes refs wherever values are given", () => {
  const { arena, a, b } = linked();
  expect(arena.get(a).ends).toEqual([0, 0, 0]);
  const [given, held] = [
    [arena.ref(b), NULL_HANDLE, a],
    [b, 0, a],
  ];
  arena.ref(a).ends = given;
  arena.insert({ ends: given });
  arena.insertMany(2, { ends: given });
  arena.insertMany(2, { ends: [...given, ...given] });
  arena.insertAll([{ ends: given }]);
  arena.set(b, { ends: given });
  expect([...arena.column("ends")]).toEqual(Array(8).fill(held).flat());
  const other = new Arena(SCHEMA, { defaults: { ends: given } });
  expect(other.ref(other.insert()).ends).toEqual(held);
});

test.each([
  [5, RangeError],
  [Number.NaN, RangeError],
  [null, TypeError],
  [{}, TypeError],
])("%o in a vector of handles is refused, and changes nothing", (wrong, type) => {
  const { arena, a } = linked();
  const before = arena.clone();
  const ends = [a, a, wrong];
  for (const call of [
    () => arena.insert({ ends }),
    () => arena.set(a, { n: 9, ends }),
    () => Object.assign(arena.ref(a), { ends }),
    () => arena.insertMany(2, { ends: [a, a, a, ...ends] }),
  ]) {
    expect(call).toThrow(type);
    expect(call).toThrow(/"ends" must be a handle/);
  }
  expect(arena.equals(before)).toBe(true);
});

test("a Float64Array is checked like any other list of handles", () => {
  const { arena, a } = linked();
  expect(() => arena.insertMany(2, { ends: Float64Array.of(a, a, a, a, a, 0.5) })).toThrow(/a handle.*index 5/);
});

test("arithmetic refuses a vector of handles", () => {
  expect(() => scale(linked().arena, "ends", 2)).toThrow(/"ends" is handlex3/);
});

test("insertFrom points the copies at each other", () => {
  const { arena, outsider } = linked();
  const target = new Arena(SCHEMA);
  target.insert();
  const [a, b] = target.insertFrom(arena);
  expect(target.get(b)).toEqual({ n: 2, ends: [a, outsider, b], tie: { to: [b, a] } });
});

test("restoring under another id renumbers the arena's own handles", () => {
  const { arena, outsider } = linked();
  const copy = restore(SCHEMA, snapshot(arena), { id: 900 });
  const [a, b] = copy.keys();
  expect(arena.has(a)).toBe(false);
  expect(copy.get(b)).toEqual({ n: 2, ends: [a, outsider, b], tie: { to: [b, a] } });
});

test("a vector of handles is not a vector of f64 to a snapshot or a checksum", () => {
  const [handles, numbers] = ["handle", "f64"].map((type) => new Arena({ v: vector(type, 2) }, { id: 7 }));
  expect(checksum(handles)).not.toBe(checksum(numbers));
  expect(failure(() => restore(numbers.schema, snapshot(handles)))).toBe("SCHEMA_MISMATCH");
});

test("a world's patch carries a change to one element", () => {
  const { arena, a, b } = linked();
  const world = new World({ arena });
  const old = world.clone();
  arena.ref(b).ends = [a, a, b];
  expect(checksum(old)).not.toBe(checksum(world));
  apply(old, diff(old, world).toBytes());
  expect(checksum(old)).toBe(checksum(world));
});

test("a kernel reads and writes a vector of handles, as a field and as a parameter", () => {
  const { arena, a, b, outsider } = linked();
  const source = `
    n = (all.get(ends[0])?.n ?? -1) * 10 + (all.get(all.get(pair.y)?.ends[2] ?? null)?.n ?? -1);
    ends[0] = pair[0] === this ? null : this;
    if (!ends.y) ends = pair.y;
    if (this["tie"]) this["tie.to"] = pair;`;
  compile(arena, { all: arena, pair: vector("handle", 2) }, source)({ pair: [arena.ref(a), b] });
  expect(arena.get(a)).toEqual({ n: -8, ends: [b, b, b], tie: null });
  expect(arena.get(b)).toEqual({ n: 12, ends: [b, outsider, b], tie: { to: [a, b] } });
});

test("a vector of handles takes any whole index, and is null outside", () => {
  const { arena, a, b } = linked();
  compile(arena, {}, "ends[0] = ends[n]; ends[n + 1] = this; ends[1] = ends[n * 2]")();
  expect([arena.get(a).ends, arena.get(b).ends]).toEqual([
    [0, a, a],
    [b, 0, b],
  ]);
});

test.each([
  "n = length(ends)",
  "ends = ends + 1",
  "ends = vec(1, 2, 3)",
  "ends[0] = 1",
  "n = ends[0]",
  "if (ends) n = 1",
])("%s is a SyntaxError for a vector of handles", (source) =>
  expect(() => compile(linked().arena, {}, source)).toThrow(SyntaxError),
);

test("a search reads a vector of handles, and an effect writes one", () => {
  const nodes = new Arena({ pos: "vec2", ends: vector("handle", 2) });
  const [a, b, c] = nodes.insertMany(3, { pos: [0, 0, 1, 0, 50, 0] });
  nodes.set(b, { ends: [a, c] });
  const source = `for (const other of nodes.near("pos", pos, reach.radius)) {
    const far = nodes.get(other.ends[1]);
    if (far) far.ends[0] = this;
  }`;
  compile(nodes, { nodes, reach: { radius: 2 } }, source)();
  expect([...nodes.column("ends")]).toEqual([0, 0, a, c, a, 0]);
});

test("restoring a world with new ids renumbers vectors that point at another part", () => {
  const [points, springs] = [new Arena({}), new Arena(SCHEMA)];
  springs.insert({ ends: [0, points.insert(), 0] });
  const world = new World({ points, springs });
  const copy = restore(world, snapshot(world), { ids: { points: 901 } }).parts;
  expect([...copy.springs.column("ends")]).toEqual([0, copy.points.handleAt(0), 0]);
  expect(copy.points.id).toBe(901);
});
