import {
  type AnyHandle,
  Arena,
  type ArenaOptions,
  type BulkInputs,
  type Defaults,
  type Entity,
  handleTo,
  type Inputs,
  Links,
  type Ref,
  type Schema,
  SecondaryMap,
  slotOf,
} from "slot-arena";
import { compile, type KernelValues } from "slot-arena/compile";
import { count, fill, removeWhere, select } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

type Ship = { readonly hp: "u16" };
const ships = new Arena<Ship>({ hp: "u16" });
const shots = new Arena({ target: handleTo<Ship>(), cause: "handle", damage: "f32" });
const names = new SecondaryMap<string, ReturnType<typeof ships.insert>>(ships);
const hits = new Links(shots, ships);
const [ship] = ships.refs();
const [shot] = shots.refs();
const [wider] = new Arena({ hp: "u16", x: "f32" }).refs();
const [alike] = new Arena({ hp: "f32" }).refs();

test("a ref of the right schema passes for a handle", () => {
  ships.set(ship, ships.get(ship) ?? {});
  ships.move(ships.ref(ship), ships.rowOf(ship));
  ships.swap(ship, ships.insertAs(ship));
  ships.removeMany([ship, ships.insert()]);
  names.set(ship, names.get(ship) ?? String(slotOf(ship)));
  hits.link(shot, ship);
  (kept: Readonly<Ref<Ship>>) => ships.get(kept);
});

test("a ref of the right schema is a value for a handle field", () => {
  shots.insert({ target: ship, cause: wider });
  shots.insertMany(2, { target: ship, cause: [wider, ships.insert()] });
  shots.insertAll([{ target: ship }]);
  new Arena(shots.schema, { defaults: { target: ship } });
  shots.lowerBound("target", ship);
  count(shots, "target", "==", ship);
  select(shots, "cause", "==", alike);
  removeWhere(shots, "target", "==", ship);
  fill(shots, "target", ship);
  compile(shots, { who: "handle" }, "cause = who;")({ who: ship });
});

test("a ref of a wider schema, or of one with other types, does not", () => {
  // @ts-expect-error
  ships.get(wider);
  // @ts-expect-error
  ships.remove(alike);
  // @ts-expect-error
  ships.removeMany([wider]);
  // @ts-expect-error
  names.has(wider);
  // @ts-expect-error
  hits.link(shot, alike);
  // @ts-expect-error
  shots.insert({ target: wider });
  // @ts-expect-error
  shots.insertMany(1, { target: [alike] });
  // @ts-expect-error
  count(shots, "target", "==", wider);
});

test("a number or a plain object is no ref, and a ref is no number", () => {
  // @ts-expect-error
  shots.insert({ cause: 1 });
  // @ts-expect-error
  shots.insert({ cause: { hp: 1 } });
  // @ts-expect-error
  names.has(1);
  // @ts-expect-error
  shots.insert({ damage: ship });
});

test("as a type, a ref is its fields", () => {
  expectTypeOf<keyof Ref<Ship>>().toEqualTypeOf<"hp">();
  const refs: Ref<Ship>[] = [wider, alike, { hp: 1 }];
  refs satisfies { hp: number }[];
  const fields: Readonly<Ref<Ship>> = ship;
  fields satisfies Record<string, unknown>;
});

test("code that is generic in the schema passes refs for handles", () => {
  <S extends Schema>(arena: Arena<S>, ref: Ref<S>, entity: Entity<S>): void => {
    arena.swap(ref, entity);
    new Links(arena, arena).link(ref, ref);
  };
});

test("what is read from the types of inputs is a handle, and no ref", () => {
  type Shot = typeof shots.schema;
  expectTypeOf<Inputs<Shot>["cause"]>().toEqualTypeOf<AnyHandle | undefined>();
  expectTypeOf<Defaults<Shot>["cause"]>().toEqualTypeOf<AnyHandle | undefined>();
  expectTypeOf<ArenaOptions<never, Shot>["defaults"]>().toEqualTypeOf<Defaults<Shot> | undefined>();
  expectTypeOf<KernelValues<{ who: "handle" }>["who"]>().toEqualTypeOf<AnyHandle>();
  (many: BulkInputs<Shot>): AnyHandle | ArrayLike<AnyHandle> | undefined => many.cause;
});
