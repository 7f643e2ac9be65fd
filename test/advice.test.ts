import { Arena, Links, object, SecondaryMap, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import { SpatialIndex } from "slot-arena/spatial";
import { expect, test } from "vitest";
import { thrown } from "./support/helpers.js";

test.each([
  ["set", (arena, ref) => arena.set(ref, { n: 1 })],
  ["ref", (arena, ref) => arena.ref(ref)],
  ["swap", (arena, ref) => arena.swap(ref, ref)],
  ["move", (arena, ref) => arena.move(ref, 0)],
  ["link", (arena, ref) => new Links(arena, arena).link(ref, ref)],
  ["a map's set", (arena, ref) => new SecondaryMap(arena).set(ref, 1)],
])("%s with a ref in place of a handle points to handleOf", (_, call) => {
  const arena = new Arena({ n: "u8" });
  const error = thrown(() => call(arena, arena.ref(arena.insert())));
  expect(error.code).toBe("INVALID_HANDLE");
  expect(error.message).toContain("handleOf(ref)");
  expect(thrown(() => call(arena, 12)).message).not.toContain("handleOf");
});

test.each([
  ["an index", (arena) => new SpatialIndex(arena, "pos")],
  ["a world", (arena) => new World({ arena })],
  ["a value", () => 0.5],
  ["an unknown type", () => "number"],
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
