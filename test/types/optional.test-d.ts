import {
  type AnyHandle,
  Arena,
  type BulkInputs,
  type Defaults,
  type FixedArena,
  type Handle,
  handleTo,
  type Inputs,
  object,
  optional,
  type ReadonlyArena,
  type Ref,
  type Values,
  type Vec2,
  vector,
} from "slot-arena";
import { compile } from "slot-arena/compile";
import {
  add,
  addScaled,
  clamp,
  count,
  fill,
  max,
  min,
  multiply,
  removeWhere,
  scale,
  select,
  sum,
} from "slot-arena/kernels";
import { diff } from "slot-arena/patch";
import { checksum, restore } from "slot-arena/snapshot";
import { SpatialIndex } from "slot-arena/spatial";
import { expectTypeOf, test } from "vitest";

const towers = new Arena({ range: "f32" });
type Tower = typeof towers.schema;
const schema = {
  pos: "vec2",
  hp: "f32",
  burning: optional({ seconds: "f32", stacks: "u8" }),
  chase: optional({
    to: "vec2",
    tint: vector("u8", 2),
    by: handleTo<Tower>(),
    name: "string",
    path: object<number[]>(),
  }),
} as const;
type Enemy = typeof schema;
type Burning = { seconds: number; stacks: number };
const enemies = new Arena(schema);
const view: ReadonlyArena<Enemy> = enemies;
const [enemy] = enemies.refs();
const [tower] = towers.refs();

test("a copy has every member, or is null", () => {
  expectTypeOf<Values<Enemy>["burning"]>().toEqualTypeOf<Readonly<Burning> | null>();
  expectTypeOf<NonNullable<Values<Enemy>["chase"]>>().toEqualTypeOf<{
    readonly to: Readonly<Vec2>;
    readonly tint: readonly [number, number];
    readonly by: Handle<Tower>;
    readonly name: string;
    readonly path: number[] | undefined;
  }>();
});

test("an input is null, or some of the members", () => {
  enemies.insert({ burning: { seconds: 1 }, chase: { to: [1, 2], tint: new Uint8Array(2), by: tower } });
  enemies.set(enemy, { burning: null, chase: {} });
  enemies.insertAll([enemy, view.ref(enemy), ...enemies.values()]);
  ({ burning: { seconds: 1 }, chase: null }) satisfies Inputs<Enemy>;
  // @ts-expect-error
  enemies.insert({ burning: true });
  // @ts-expect-error
  enemies.insert({ burning: { second: 1 } });
  // @ts-expect-error
  enemies.insert({ burning: { seconds: "1" } });
  // @ts-expect-error
  enemies.insert({ chase: { by: enemy } });
  // @ts-expect-error
  enemies.insert({ "burning.seconds": 1 });
});

test("insertMany takes one for all, or a list", () => {
  enemies.insertMany(2, { burning: { seconds: 1 }, chase: [null, { by: tower }] });
  ({ burning: [{ seconds: 1 }, null], chase: null }) satisfies BulkInputs<Enemy>;
  // @ts-expect-error
  enemies.insertMany(2, { burning: { seconds: [1, 2] } });
});

test("the default of an object member is a function", () => {
  new Arena(schema, { defaults: { burning: null, chase: { path: () => [], by: tower } } });
  restore(schema, new Uint8Array(), { defaults: { chase: { path: () => [], by: tower } } });
  ({ chase: { path: () => [], to: [1, 2] } }) satisfies Defaults<Enemy>;
  // @ts-expect-error
  new Arena(schema, { defaults: { chase: { path: [1] } } });
});

test("a ref's members can be written, and those of a read-only ref cannot", () => {
  expectTypeOf<Ref<Enemy>["burning"]>().toEqualTypeOf<Burning | null>();
  // @ts-expect-error
  enemy.burning.seconds = 1;
  if (enemy.chase) {
    enemy.chase.to.x += 1;
    enemy.chase.tint = Array.of(1, 2);
  }
  enemy.burning = enemies.toJSON()[0].burning;
  enemy.burning = null;
  // @ts-expect-error
  enemy.burning = { seconds: 1 };
  const { chase } = view.ref(enemy);
  if (!chase) return;
  // @ts-expect-error
  chase.name = "";
  // @ts-expect-error
  chase.to.x = 1;
});

test("columns are flat", () => {
  const fixed: FixedArena<Enemy> = enemies;
  expectTypeOf(enemies.columns.burning).toEqualTypeOf<Uint8Array>();
  expectTypeOf(fixed.columns["burning.seconds"]).toEqualTypeOf<Float32Array>();
  expectTypeOf(enemies.column("chase.to")).toEqualTypeOf<Float32Array>();
  expectTypeOf(view.column("chase.by")[0]).toEqualTypeOf<Handle<Tower>>();
  enemies.withColumns((columns): AnyHandle => columns["chase.by"][0]);
  // @ts-expect-error
  enemies.column("chase.name");
  // @ts-expect-error
  view.columns.burning[0] = 1;
});

test("sorting and the built-in kernels take flat names", () => {
  enemies.sort("burning");
  enemies.sort("chase.name");
  view.lowerBound("burning.seconds", 1);
  count(enemies, "burning", "==", true);
  select(enemies, "chase.by", "==", tower);
  removeWhere(enemies, "burning.stacks", ">", 1);
  fill(enemies, "burning", false);
  fill(enemies, "chase.to", { x: 1, y: 2 });
  for (const kernel of [add, scale]) kernel(enemies, "burning.seconds", 1);
  for (const kernel of [sum, min, max]) kernel(enemies, "burning.stacks");
  clamp(enemies, "chase.to", 0, 1);
  addScaled(enemies, "pos", "chase.to", 1);
  multiply(enemies, "burning.seconds", "hp");
  // @ts-expect-error
  enemies.sort("chase.to");
  // @ts-expect-error
  count(enemies, "burning", "==", null);
  // @ts-expect-error
  fill(enemies, "burning", { seconds: 1 });
  // @ts-expect-error
  enemies.lowerBound("burning.seconds", "1");
  // @ts-expect-error
  add(enemies, "burning.stacks", 1);
  // @ts-expect-error
  addScaled(enemies, "hp", "chase.to", 1);
});

test("fields, changed and positions take flat names", () => {
  checksum(enemies, { fields: ["burning", "chase.path"] });
  diff(enemies, enemies, { fields: ["burning.seconds"] }).changed("burning.seconds");
  new SpatialIndex(enemies, "chase.to");
  new SpatialIndex(enemies, ["chase.to.x", "burning.seconds"]);
  // @ts-expect-error
  checksum(enemies, { fields: ["burning.second"] });
  // @ts-expect-error
  new SpatialIndex(enemies, "chase.tint");
});

test("an optional field is no key, no member and no parameter", () => {
  // @ts-expect-error
  new Arena(schema, { key: "burning.stacks" });
  // @ts-expect-error
  new Arena(schema, { key: "burning" });
  // @ts-expect-error
  optional({ inner: optional({}) });
  // @ts-expect-error
  compile(enemies, { burning: schema.burning }, "");
});
