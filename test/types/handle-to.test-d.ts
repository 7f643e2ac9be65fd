import {
  type AnyHandle,
  Arena,
  type Handle,
  type HandleArray,
  type HandleType,
  handleTo,
  NULL_HANDLE,
  type ReadonlyArena,
  type Schema,
} from "slot-arena";
import { compile } from "slot-arena/compile";
import { count, fill, removeWhere, select } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

const port = { depth: "f32" } satisfies Schema;
const ship = { hp: "u16", port: handleTo<typeof port>(), other: "handle" } satisfies Schema;
type Port = Handle<typeof port>;
const ports = new Arena(port);
const ships = new Arena(ship);
const [dover, ferry] = [ports.insert(), ships.insert()];

test("a handleTo field is read as a handle of its schema, and a plain handle field as any handle", () => {
  const view: ReadonlyArena<typeof ship> = ships;
  expectTypeOf(ships.get(ferry)).toEqualTypeOf<
    { readonly hp: number; readonly port: Port; readonly other: AnyHandle } | undefined
  >();
  expectTypeOf(ships.ref(ferry).port).toEqualTypeOf<Port>();
  expectTypeOf(ships.columns.port).toEqualTypeOf<HandleArray<Port>>();
  expectTypeOf(ships.columns.other).toEqualTypeOf<HandleArray>();
  expectTypeOf(view.columns.port[0]).toEqualTypeOf<Port>();
  ports.get(ships.ref(ferry).port);
  // @ts-expect-error it is no handle of a ship
  ships.get(ships.ref(ferry).port);
});

test("it takes a handle of its schema or NULL_HANDLE", () => {
  ships.insert({ port: dover, other: ferry });
  ships.set(ferry, { port: NULL_HANDLE });
  ships.ref(ferry).port = NULL_HANDLE;
  ships.insertMany(2, { port: dover });
  ships.insertMany(2, { port: [dover, NULL_HANDLE] });
  ships.insertMany(2, { port: ports.insertMany(2) });
  new Arena(ship, { defaults: { port: dover } });
});

test("it takes no handle of another schema, and no bare number", () => {
  // @ts-expect-error
  ships.insert({ port: ferry });
  // @ts-expect-error
  ships.set(ferry, { port: 1 });
  // @ts-expect-error
  ships.ref(ferry).port = ferry;
  // @ts-expect-error
  ships.columns.port[0] = ferry;
  // @ts-expect-error
  ships.insertMany(2, { port: ships.insertMany(2) });
  // @ts-expect-error
  new Arena(ship, { defaults: { port: ferry } });
});

test("what takes a handle field takes it too, with its own handles only", () => {
  ships.sort("port");
  ships.lowerBound("port", dover);
  fill(ships, "port", dover);
  count(ships, "port", "==", NULL_HANDLE);
  select(ships, "port", "==", dover);
  removeWhere(ships, "port", "==", dover);
  const dock = compile(ships, { home: handleTo<typeof port>() }, "port = home");
  dock({ home: dover });
  // @ts-expect-error
  dock({ home: ferry });
  // @ts-expect-error
  fill(ships, "port", ferry);
  // @ts-expect-error
  count(ships, "port", "==", ferry);
});

test("its argument is a schema, and not an arena", () => {
  handleTo<typeof ports.schema>();
  // @ts-expect-error
  handleTo<typeof ports>();
});

test("a schema whose type is written out may point at itself", () => {
  type Node = { value: "f32"; next: HandleType<Node> };
  const nodes = new Arena<Node>({ value: "f32", next: handleTo() });
  const head = nodes.insert({ next: nodes.insert() });
  expectTypeOf(nodes.ref(nodes.ref(head).next).next).toEqualTypeOf<Handle<Node>>();
  // @ts-expect-error
  nodes.set(head, { next: dover });
});

test("two such schemas may point at each other", () => {
  type Pilot = { name: "string"; plane: HandleType<Plane> };
  type Plane = { fuel: "f32"; pilot: HandleType<Pilot> };
  const pilot: Pilot = { name: "string", plane: handleTo() };
  const plane: Plane = { fuel: "f32", pilot: handleTo() };
  const [pilots, planes] = [new Arena(pilot, { key: "name" }), new Arena(plane)];
  const ace = pilots.insert({ plane: planes.insert() });
  planes.ref(pilots.ref(ace).plane).pilot = ace;
  expectTypeOf(planes.ref(pilots.ref(ace).plane).pilot).toEqualTypeOf<Handle<Pilot>>();
  // @ts-expect-error
  pilots.set(ace, { plane: ace });
});
