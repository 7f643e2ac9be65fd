import {
  type AnyHandle,
  Arena,
  type Handle,
  type HandleArray,
  handleTo,
  NULL_HANDLE,
  optional,
  type ReadonlyArena,
  type Schema,
  vector,
} from "slot-arena";
import { compile } from "slot-arena/compile";
import { scale } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

const POINT = { x: "f32" } satisfies Schema;
const SPRING = {
  any: vector("handle", 2),
  ends: vector(handleTo<typeof POINT>(), 2),
  tie: optional({ to: vector("handle", 2) }),
} satisfies Schema;
type Point = Handle<typeof POINT>;

const points = new Arena(POINT);
const springs = new Arena(SPRING);
const [point, spring] = [points.insert(), springs.insert()];
const ref = points.ref(point);

test("a vector of handles is read as handles", () => {
  expectTypeOf(springs.get(spring)?.any).toEqualTypeOf<readonly [AnyHandle, AnyHandle] | undefined>();
  expectTypeOf(springs.get(spring)?.ends).toEqualTypeOf<readonly [Point, Point] | undefined>();
  expectTypeOf(springs.ref(spring).ends).toEqualTypeOf<readonly Point[]>();
  expectTypeOf(springs.ref(spring).tie?.to).toEqualTypeOf<readonly AnyHandle[] | undefined>();
  expectTypeOf(springs.column("ends")).toEqualTypeOf<HandleArray<Point>>();
  const view: ReadonlyArena<typeof SPRING> = springs;
  expectTypeOf(view.column("ends")[0]).toEqualTypeOf<Point>();
  expectTypeOf(view.column("any")[0]).toEqualTypeOf<AnyHandle>();
});

test("a vector of handles takes handles and refs, and no numbers", () => {
  const list = [point, NULL_HANDLE];
  springs.insert({ any: [spring, ref], ends: list, tie: { to: [ref, ref] } });
  springs.insertMany(1, { any: [ref, point], ends: springs.column("ends") });
  new Arena(SPRING, { defaults: { ends: [ref, point] } }).ref(spring).ends = list;
  springs.set(spring, springs.ref(spring));
  compile(springs, { pair: vector("handle", 2) }, "")({ pair: [ref, point] });
  // @ts-expect-error a bare number is no handle
  springs.insert({ any: [1, 2] });
  // @ts-expect-error a bare number is no handle
  springs.insertMany(1, { any: [1, 2] });
  // @ts-expect-error the ends are points
  springs.insert({ ends: [spring, point] });
  // @ts-expect-error handles take no arithmetic
  scale(springs, "any", 2);
});
