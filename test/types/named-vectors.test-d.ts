import {
  Arena,
  type Inputs,
  type Ref,
  type Schema,
  type Values,
  type Vec2,
  type Vec3,
  type Vec4,
  vector,
} from "slot-arena";
import { compile } from "slot-arena/compile";
import { addScaled, count, type FloatField, fill, multiply, scale, sum } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

const schema = { pos: "vec2", vel: "vec2", up: "vec3", tint: "vec4", pair: vector("f32", 2), n: "u8" } satisfies Schema;
type S = typeof schema;
const arena = new Arena(schema);
const handle = arena.insert();

/** As in three.js. */
declare class Vector3 {
  x: number;
  y: number;
  z: number;
  length(): number;
}

test("values are read-only objects, refs give mutable ones, and columns are Float32Arrays", () => {
  expectTypeOf<Values<S>["pos"]>().toEqualTypeOf<{ readonly x: number; readonly y: number }>();
  expectTypeOf<Values<S>["tint"]>().toEqualTypeOf<Readonly<Vec4>>();
  expectTypeOf<Ref<S>["pos"]>().toEqualTypeOf<{ x: number; y: number }>();
  expectTypeOf<[Ref<S>["pos"], Ref<S>["up"], Ref<S>["tint"]]>().toEqualTypeOf<[Vec2, Vec3, Vec4]>();
  expectTypeOf<keyof Vec4>().toEqualTypeOf<"x" | "y" | "z" | "w">();
  expectTypeOf(arena.columns.up).toEqualTypeOf<Float32Array>();
  arena.ref(handle).pos.x += 1;
  arena.ref(handle).pos = new Vector3();
  // @ts-expect-error a vec2 has no z
  arena.ref(handle).pos.z;
});

test("a value goes in as an object with the components, or as an array-like", () => {
  expectTypeOf<Values<S> | Ref<S>>().toExtend<Inputs<S>>();
  arena.insert({ pos: { x: 1, y: 2 }, vel: [1, 2], up: new Vector3(), tint: new Float32Array(4) });
  arena.insertMany(2, { pos: { x: 1, y: 2 }, vel: [1, 2, 3, 4], up: [new Vector3(), [1, 2, 3]] });
  new Arena(schema, { defaults: { pos: { x: 1, y: 2 }, vel: [1, 2] } });
  // @ts-expect-error z is missing
  arena.insert({ up: { x: 1, y: 2 } });
  // @ts-expect-error w is missing
  arena.insertMany(1, { tint: [new Vector3()] });
  // @ts-expect-error a number is no vector
  arena.insertMany(2, { pos: 1 });
  // @ts-expect-error vector() takes no object
  arena.insert({ pair: { x: 1, y: 2 } });
});

test("kernels take a named vector where they take a vector of f32", () => {
  expectTypeOf<FloatField<S>>().toEqualTypeOf<Exclude<keyof S, "n">>();
  fill(arena, "up", new Vector3());
  scale(arena, "tint", 2);
  addScaled(arena, "pos", "vel", 1);
  addScaled(arena, "pos", "pair", 1);
  multiply(arena, "pair", "pos");
  // @ts-expect-error the widths differ
  addScaled(arena, "pos", "up", 1);
  // @ts-expect-error the widths differ
  multiply(arena, "pair", "up");
  // @ts-expect-error it is no scalar
  sum(arena, "pos");
  // @ts-expect-error it has no order
  count(arena, "pos", "==", { x: 0, y: 0 });
  // @ts-expect-error it has no order
  arena.sort("pos");
});

test("a parameter takes either form", () => {
  const lift = compile(arena, { by: "vec3" }, "up += by");
  lift({ by: new Vector3() });
  lift({ by: [0, 1, 0] });
  // @ts-expect-error z is missing
  lift({ by: { x: 0, y: 1 } });
});
