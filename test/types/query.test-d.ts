import {
  Arena,
  type Conditions,
  type FixedArena,
  type Handle,
  handleOf,
  handleTo,
  Links,
  object,
  optional,
  type Query,
  query,
  type ReadonlyArena,
  type ReadonlyQuery,
  type Ref,
  type RefWith,
  type Schema,
  SecondaryMap,
} from "slot-arena";
import { select } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

const towers = new Arena({ range: "f32" });
const enemies = new Arena(
  {
    pos: "vec2",
    hp: "f32",
    frozen: "bool",
    name: "string",
    foe: handleTo<typeof towers.schema>(),
    path: object<number[]>(),
    burning: optional({ seconds: "f32", damage: "f32" }),
    chase: optional({ to: "vec2", speed: "f32" }),
  },
  { key: "name" },
);
type Enemy = typeof enemies.schema;
const [tower] = towers.refs();
const [enemy] = enemies.refs();
declare const flag: boolean;

test("every form of condition compiles", () => {
  query(enemies, { hp: 2, frozen: flag, name: "Ada", foe: handleOf(tower), burning: false });
  query(enemies, { hp: [1, 2], name: ["Ada"], foe: [tower, towers.insert()] });
  query(enemies, { hp: { ">": 0, "<=": 10 }, name: { "!=": "" }, foe: { "!=": tower } });
  query(enemies, [{ foe: tower }, { foe: select(towers, "range", ">", 1) }, { "burning.damage": { ">": 1 } }]);
  query(enemies, flag ? { hp: 1 } : { frozen: true });
  query(
    enemies,
    [1, 2].map((hp) => ({ hp })),
  );
  (conditions: Conditions<Enemy>, maybe?: Conditions<Enemy>) => [query(enemies, conditions), query(enemies, maybe)];
});

test("an unknown field or comparison does not compile, even beside a known one", () => {
  // @ts-expect-error
  query(enemies, { hq: 1 });
  // @ts-expect-error
  query(enemies, { hp: 1, hq: 1 });
  // @ts-expect-error
  query(enemies, [{ hp: 1 }, { hp: 1, "burning.second": 1 }]);
  // @ts-expect-error
  query(enemies, { hp: { "=": 1 } });
  // @ts-expect-error
  query(enemies, { hp: { ">": 0, "=<": 1 } });
  // @ts-expect-error
  query(enemies, { name: { "!=": "", ">": "A" } });
  // @ts-expect-error
  query(enemies, { burning: { seconds: 1 } });
});

test("a vector, an object, undefined or a wrong type does not compile", () => {
  // @ts-expect-error
  query(enemies, { hp: 1, pos: { x: 1, y: 1 } });
  // @ts-expect-error
  query(enemies, { hp: 1, "chase.to": 1 });
  // @ts-expect-error
  query(enemies, { hp: 1, path: [] });
  // @ts-expect-error
  query(enemies, { hp: undefined });
  // @ts-expect-error
  query(enemies, [{ hp: flag ? 1 : undefined }]);
  // @ts-expect-error
  query(enemies, { hp: { ">": undefined } });
  // @ts-expect-error
  query(enemies, { hp: [1, undefined] });
  // @ts-expect-error
  query(enemies, { hp: "1" });
  // @ts-expect-error
  query(enemies, { burning: null });
  // @ts-expect-error
  query(enemies, { foe: 1 });
  // @ts-expect-error
  query(enemies, { foe: enemy });
});

test("a query knows the optional fields that every match has", () => {
  expectTypeOf(query(enemies, { burning: true, frozen: false })).toEqualTypeOf<Query<Enemy, "burning">>();
  expectTypeOf(query(enemies, { burning: true, "chase.speed": 1 })).toEqualTypeOf<Query<Enemy, "burning" | "chase">>();
  expectTypeOf(query(enemies, [{ burning: true, chase: true }, { "burning.damage": 1 }])).toEqualTypeOf<
    Query<Enemy, "burning">
  >();
  expectTypeOf(query(enemies, [{ burning: true }, { hp: 1 }])).toEqualTypeOf<Query<Enemy>>();
  expectTypeOf(query(enemies, { burning: flag, chase: false })).toEqualTypeOf<Query<Enemy>>();
  expectTypeOf(query(enemies, flag ? { burning: true } : {})).toEqualTypeOf<Query<Enemy>>();
  expectTypeOf(query(enemies, flag ? { burning: true } : undefined)).toEqualTypeOf<Query<Enemy>>();
  expectTypeOf(query(enemies)).toEqualTypeOf<Query<Enemy>>();
  query(enemies, { burning: true }) satisfies Query<Enemy> & ReadonlyQuery<Enemy, "burning">;
  // @ts-expect-error
  query(enemies) satisfies Query<Enemy, "burning">;
});

test("a narrowed ref is still a ref", () => {
  for (const alight of query(enemies, { burning: true }).refs()) {
    alight.hp -= alight.burning.damage;
    alight.burning.seconds -= 1;
    // @ts-expect-error
    alight.chase.speed;
    alight satisfies Ref<Enemy>;
    expectTypeOf(alight).toEqualTypeOf<RefWith<Enemy, "burning">>();
    expectTypeOf(handleOf(alight)).toEqualTypeOf<Handle<Enemy>>();
    enemies.set(alight, { burning: null });
    enemies.ref(alight).burning = null;
    enemies.removeMany([alight]);
    new Links(towers, enemies).link(tower, alight);
    new SecondaryMap(enemies).has(alight);
    new Arena({ at: handleTo<Enemy>() }).insert({ at: alight });
    // @ts-expect-error
    towers.has(alight);
  }
});

test("a query of a read-only arena gives read-only refs", () => {
  (fixed: FixedArena<Enemy, "name">): Query<Enemy> => query(fixed);
  (view: ReadonlyArena<Enemy, "name">) => {
    const [alight] = query(view, { burning: true }).refs();
    view.get(alight);
    alight.burning.seconds satisfies number;
    // @ts-expect-error
    alight.hp = 1;
    // @ts-expect-error
    alight.burning.seconds = 1;
    // @ts-expect-error
    alight.burning = { seconds: 1, damage: 1 };
  };
});

test("a query gives the handles of its arena", () => {
  const dead = query(enemies, { hp: { "<=": 0 } });
  enemies.removeMany(dead);
  expectTypeOf([...dead]).toEqualTypeOf<Handle<Enemy>[]>();
  expectTypeOf([...dead.refs()]).toEqualTypeOf<Ref<Enemy>[]>();
  expectTypeOf(dead.first()).toEqualTypeOf<Handle<Enemy> | undefined>();
  expectTypeOf(dead.watch()()).toEqualTypeOf<{ entered: Handle<Enemy>[]; exited: Handle<Enemy>[] }>();
  // @ts-expect-error
  towers.removeMany(dead);
  // @ts-expect-error
  dead.has(tower);
});

test("code that is generic in the schema makes queries", () => {
  <S extends Schema>(arena: Arena<S>, conditions: Conditions<S>): Query<S> => {
    arena.removeMany(query(arena, conditions));
    for (const ref of query(arena, conditions).refs()) arena.remove(ref);
    return query(arena);
  };
});
