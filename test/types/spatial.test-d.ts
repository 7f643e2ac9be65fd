import { Arena, type FixedArena, type Handle, type ReadonlyArena, type Schema, vector } from "slot-arena";
import { type FilterOptions, type NearestOptions, type Point, type Position, SpatialIndex } from "slot-arena/spatial";
import { expectTypeOf, test } from "vitest";

const ship = {
  pos: "vec2",
  at: "vec3",
  pair: vector("f32", 2),
  colour: "vec4",
  tile: vector("i16", 2),
  x: "f32",
  y: "f32",
  mass: "f64",
} satisfies Schema;
type Ship = typeof ship;
const ships = new Arena(ship);
const ports = new Arena({ pos: "vec2" });
const index = new SpatialIndex(ships, "pos");

test("answers are handles of the arena's schema", () => {
  expectTypeOf(index).toEqualTypeOf<SpatialIndex<Ship>>();
  expectTypeOf(index.update()).toBeVoid();
  expectTypeOf(index.near([0, 0], 1)).toEqualTypeOf<Handle<Ship>[]>();
  expectTypeOf(index.inBox([0, 0], [1, 1])).toEqualTypeOf<Handle<Ship>[]>();
  expectTypeOf(index.kNearest([0, 0], 3)).toEqualTypeOf<Handle<Ship>[]>();
  expectTypeOf(index.nearest([0, 0])).toEqualTypeOf<Handle<Ship> | undefined>();
  // @ts-expect-error
  ports.get(index.near([0, 0], 1)[0]);
});

test("any view of an arena can be indexed, also in generic code", () => {
  const fixed: FixedArena<Ship> = ships;
  const view: ReadonlyArena<Ship> = ships;
  const indexOf = <S extends Schema>(arena: Arena<S>, position: Position<S>) => new SpatialIndex(arena, position);
  expectTypeOf(new SpatialIndex(fixed, "pos")).toEqualTypeOf(index);
  expectTypeOf(new SpatialIndex(view, "pos")).toEqualTypeOf(index);
  expectTypeOf(indexOf(ships, "pos")).toEqualTypeOf(index);
  const keyed = new Arena({ name: "string", pos: "vec2" }, { key: "name" });
  keyed.get(new SpatialIndex(keyed, "pos").near([0, 0], 1)[0]);
});

test("a position is two or three f32s", () => {
  expectTypeOf<Extract<Position<Ship>, string>>().toEqualTypeOf<"pos" | "at" | "pair">();
  new SpatialIndex(ships, ["x", "y"]);
  new SpatialIndex(ships, ["x", "y", "x"] as const);
  // @ts-expect-error
  new SpatialIndex(ships, "colour");
  // @ts-expect-error
  new SpatialIndex(ships, ["x"]);
  // @ts-expect-error
  new SpatialIndex(ships, ["x", "mass"]);
  // @ts-expect-error
  new SpatialIndex(ships);
});

test("an axis may be a component of an f32 vector, unless a field has that name", () => {
  new SpatialIndex(ships, ["at.x", "at.z"]);
  new SpatialIndex(ships, ["pair.y", "x", "colour.w"]);
  // @ts-expect-error
  new SpatialIndex(ships, ["pos.x", "pos.z"]);
  // @ts-expect-error
  new SpatialIndex(ships, ["tile.x", "tile.y"]);
  // @ts-expect-error
  new SpatialIndex(new Arena({ pos: "vec2", "pos.x": "u8" }), ["pos.x", "pos.y"]);
});

test("a point is an array-like or a named vector", () => {
  const entity = ships.ref(ships.insert());
  const points: Point[] = [[1, 2], new Float32Array(2), { x: 1, y: 2 }, entity.pos, entity.at, entity.pair, entity];
  index.near(points[0], 1);
  // @ts-expect-error
  index.near({ x: 1 }, 1);
  // @ts-expect-error
  index.near(["1", "2"], 1);
  // @ts-expect-error
  index.near([1, 2]);
});

test("where is given a handle, and may return anything", () => {
  index.nearest([0, 0], { where: (handle) => expectTypeOf(handle).toEqualTypeOf<Handle<Ship>>() });
  const options: NearestOptions<Handle<Ship>> = { within: undefined, where: (handle) => ships.ref(handle).mass };
  index.kNearest([0, 0], 3, options);
  index.nearest([0, 0], { within: 1 } as NearestOptions);
  // @ts-expect-error
  new SpatialIndex(ports, "pos").nearest([0, 0], options);
  // @ts-expect-error
  index.nearest([0, 0], { radius: 1 });
  index.near([0, 0], 1, { where: (handle) => expectTypeOf(handle).toEqualTypeOf<Handle<Ship>>() });
  // @ts-expect-error
  index.inBox([0, 0], [1, 1], { within: 1 });
});

test("the index and its options have exactly their promised members", () => {
  type H = Handle<Ship>;
  expectTypeOf<Pick<typeof index, keyof typeof index>>().toEqualTypeOf<{
    update(): void;
    near(centre: Point, radius: number, options?: FilterOptions<H>): H[];
    inBox(low: Point, high: Point, options?: FilterOptions<H>): H[];
    nearest(centre: Point, options?: NearestOptions<H>): H | undefined;
    kNearest(centre: Point, count: number, options?: NearestOptions<H>): H[];
  }>();
  expectTypeOf<Pick<NearestOptions<H>, keyof NearestOptions<H>>>().toEqualTypeOf<{
    readonly within?: number | undefined;
    readonly where?: ((handle: H) => unknown) | undefined;
  }>();
});
