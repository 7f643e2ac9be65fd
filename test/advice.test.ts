import { Arena, NULL_HANDLE, object, query, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import { snapshot } from "slot-arena/snapshot";
import { SpatialIndex } from "slot-arena/spatial";
import { expect, test } from "vitest";
import { thrown } from "./support/helpers.js";

test.each([
  ["a world", (arena) => new World({ arena })],
  ["an unknown type", () => "float"],
  ["a string type", () => "string"],
  ["an object type", () => object()],
])("for %s as a kernel's parameter, the error lists just what a kernel takes", (_, declare) => {
  const arena = new Arena({ pos: "vec2" });
  const error = thrown(() => compile(arena, { given: declare(arena) }, ""));
  expect(error).toBeInstanceOf(TypeError);
  const [expected] = error.message.split(", not ");
  expect(expected).toMatch(/parameter "given" must be .*f32.*a typed array or an arena$/);
  expect(expected).not.toMatch(/string|object/);
});

const people = new Arena({ pos: "vec2", hp: "f32", friend: "handle" });
const world = new World({ people });
const gone = people.ref(people.insert());
people.remove(gone);

test.each([
  ["a query as a kernel's arena", () => compile(query(people), {}, () => {}), "Pass its arena, and start with a test"],
  ["a query as a parameter", () => compile(people, { all: query(people) }, () => {}), "test each entity with an if"],
  ["an index as a parameter", () => compile(people, { index: new SpatialIndex(people, "pos") }, ""), "arena.near("],
  [
    "ref() in a kernel",
    () => compile(people, { people }, (one, { people }) => people.ref(one.friend).hp--),
    "no ref(). Write people.get(handle)",
  ],
  [
    "has() in a kernel",
    () => compile(people, { people }, (one, { people }) => people.has(one.friend) || one.hp--),
    "no has(). Write people.get(handle)",
  ],
  ["a run's value for a number", () => compile(people, { hour: 8 }, "hp = hour")({ hour: 9 }), '{ hour: "f64" }'],
  ["a run's value for a boolean", () => compile(people, { day: true }, "")({ day: false }), '{ day: "bool" }'],
  ["a snapshot for an arena", () => people.copyFrom(snapshot(people)), "restore()"],
  ["a snapshot for a world", () => world.copyFrom(snapshot(world)), "restore()"],
  ["a dead ref", () => gone.hp, "Ask has() first"],
  ["an empty handle field", () => people.ref(NULL_HANDLE), "Ask has() first"],
])("the error for %s says what to write", (_, mistake, advice) => {
  expect(thrown(mistake).message).toContain(advice);
});
