import { Arena, object, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import { SpatialIndex } from "slot-arena/spatial";
import { expect, test } from "vitest";
import { thrown } from "./support/helpers.js";

test.each([
  ["an index", (arena) => new SpatialIndex(arena, "pos")],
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
