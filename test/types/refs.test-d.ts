import { Arena, type FixedArena, type Handle, handleOf, type ReadonlyArena, type Ref, type Schema } from "slot-arena";
import { expectTypeOf, test } from "vitest";

const ship = { pos: "vec2", hp: "u16" } satisfies Schema;
type Ship = typeof ship;
const ships = new Arena(ship);
const fixed: FixedArena<Ship> = ships;
const view: ReadonlyArena<Ship> = ships;
const ports = new Arena({ depth: "f32" });
const handle = ships.insert();
const port = ports.ref(ports.insert());

test("refs() gives what ref() does", () => {
  expectTypeOf([...ships.refs(), ...fixed.refs()]).toEqualTypeOf<Ref<Ship>[]>();
  expectTypeOf([...view.refs()][0]).toEqualTypeOf(view.ref(handle));
  for (const each of fixed.refs()) each.pos.x += 1;
});

test("nothing is written through the ref of a read-only arena", () => {
  for (const each of view.refs()) {
    // @ts-expect-error
    each.hp = 1;
    // @ts-expect-error
    each.pos.x = 1;
  }
  // @ts-expect-error
  view.ref(handle).pos.x = 1;
});

test("handleOf gives a handle of the ref's schema", () => {
  expectTypeOf(handleOf(ships.ref(handle))).toEqualTypeOf<Handle<Ship>>();
  expectTypeOf(handleOf(view.ref(handle))).toEqualTypeOf<Handle<Ship>>();
  for (const each of ships.refs()) expectTypeOf(handleOf(each)).toEqualTypeOf<Handle<Ship>>();
  for (const each of view.refs()) expectTypeOf(handleOf(each)).toEqualTypeOf<Handle<Ship>>();
  expectTypeOf([...ships.refs()].map(handleOf)).toEqualTypeOf<Handle<Ship>[]>();
  const kept: Readonly<Ref<Ship>> = view.ref(handle);
  expectTypeOf(handleOf(kept)).toEqualTypeOf<Handle<Ship>>();
  // @ts-expect-error it is a port's
  ships.get(handleOf(port));
  // @ts-expect-error a handle is no ref
  handleOf(handle);
});

test("has, remove and take take a ref of the arena's schema, and not of one with other fields", () => {
  expectTypeOf([view.has(view.ref(handle)), ships.remove(view.ref(handle))]).toEqualTypeOf<boolean[]>();
  expectTypeOf(ships.take(ships.ref(handle))).toEqualTypeOf(ships.get(handle));
  // @ts-expect-error
  view.has(port);
  // @ts-expect-error
  ships.has(port);
  // @ts-expect-error
  ships.remove(port);
  // @ts-expect-error
  ships.take(port);
});

test("an arena without fields takes no bare number, and no handle of another schema, for a ref", () => {
  const ids = new Arena({});
  ids.has(ids.ref(ids.insert()));
  // @ts-expect-error
  ids.has(1);
  // @ts-expect-error
  ids.remove(handle);
});

test("all of it works in code that is generic in the schema", () => {
  <S extends Schema>(arena: Arena<S>, seen: ReadonlyArena<S>): Handle<S>[] => [
    ...[...arena.refs()].filter((each) => arena.remove(each)).map((each) => handleOf(each)),
    ...[...seen.refs()].filter((each) => arena.has(each)).map((each) => handleOf(each)),
  ];
});
