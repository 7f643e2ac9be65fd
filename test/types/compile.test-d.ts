import {
  type AnyArena,
  type AnyHandle,
  Arena,
  type FieldType,
  type FixedArena,
  NULL_HANDLE,
  type ObjectType,
  type OptionalType,
  object,
  type ReadonlyArena,
  type Schema,
  vector,
} from "slot-arena";
import {
  compile,
  type GivenKernelValues,
  type Kernel,
  type KernelParameters,
  type KernelSyntaxError,
  type KernelValues,
} from "slot-arena/compile";
import type { RowRange } from "slot-arena/kernels";
import { expectTypeOf, test } from "vitest";

const schema = { code: "u32", x: "f32", name: "string" } satisfies Schema;
const ships = new Arena(schema);
const steer = compile(ships, { dt: "f32", on: "bool", foe: "handle", wind: vector("f32", 2) }, "");
const values = { dt: 1, on: true, foe: ships.insert(), wind: [1, 2] };

test("the exported types keep their meanings", () => {
  type P = { dt: "f32"; foe: "handle"; ships: typeof ships };
  type Table =
    Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;
  expectTypeOf<Table>().toExtend<KernelParameters[string]>();
  expectTypeOf<Exclude<FieldType, "string" | ObjectType | OptionalType> | AnyArena>().toExtend<
    KernelParameters[string]
  >();
  expectTypeOf<keyof KernelValues<P>>().toEqualTypeOf<"dt" | "foe">();
  expectTypeOf<{ readonly dt: number; readonly foe: AnyHandle }>().toExtend<KernelValues<P>>();
  expectTypeOf<Kernel<P>>().toEqualTypeOf<(values: GivenKernelValues<P>, range?: RowRange) => void>();
  expectTypeOf<Kernel<Pick<P, "ships">>>().toEqualTypeOf<(values?: Record<string, never>, range?: RowRange) => void>();
  expectTypeOf(compile<typeof schema, never, P>).toExtend<
    (arena: FixedArena<typeof schema>, parameters: P, source: string) => Kernel<P>
  >();
  expectTypeOf<KernelSyntaxError>().toExtend<SyntaxError>();
  expectTypeOf<Omit<KernelSyntaxError, keyof SyntaxError>>().toEqualTypeOf<{
    readonly line: number;
    readonly column: number;
  }>();
});

test("a run's values are typed from the declared parameters", () => {
  expectTypeOf(steer(values)).toEqualTypeOf<void>();
  steer({ ...values, foe: NULL_HANDLE, wind: new Float32Array(2) });
  // @ts-expect-error a number parameter takes no string
  steer({ ...values, dt: "1" });
  // @ts-expect-error a bool parameter takes no number
  steer({ ...values, on: 1 });
  // @ts-expect-error a bare number is no handle
  steer({ ...values, foe: 5 });
  // @ts-expect-error a vector parameter takes no scalar
  steer({ ...values, wind: 1 });
  // @ts-expect-error there is no such parameter
  steer({ ...values, fuel: 1 });
});

test("every parameter's value is required", () => {
  // @ts-expect-error wind is missing
  steer({ dt: 1, on: true, foe: NULL_HANDLE });
  // @ts-expect-error undefined is no value
  steer({ ...values, dt: undefined });
  // @ts-expect-error the values are missing
  steer();
});

test("a kernel without parameters needs no values, and takes none", () => {
  const drift = compile(ships, {}, "x++");
  drift();
  drift({}, { to: 1 });
  drift(undefined, { from: 1 });
  // @ts-expect-error there is no such parameter
  drift({ dt: 1 });
  // @ts-expect-error the range is the second argument
  drift({ from: 1 });
});

test("a range has only the numbers from and to", () => {
  steer(values, { from: 0, to: 1 });
  // @ts-expect-error a row is a number
  steer(values, { from: "0" });
  // @ts-expect-error there is no such option
  steer(values, { count: 1 });
});

test("a parameter has a type that a column could have", () => {
  // @ts-expect-error strings are out of reach
  compile(ships, { label: "string" }, "");
  // @ts-expect-error objects are out of reach
  compile(ships, { tags: object<string[]>() }, "");
});

test("text takes no function as a parameter", () => {
  // @ts-expect-error text calls no JavaScript
  compile(ships, { twice: (x: number) => 2 * x }, "");
});

test("the type of compile's arguments is that for text", () => {
  expectTypeOf<Parameters<typeof compile>[2]>().toEqualTypeOf<string>();
});

test("the arena must be writable, and may be fixed or keyed", () => {
  const fixed: FixedArena<typeof schema> = ships;
  const view: ReadonlyArena<typeof schema> = ships;
  compile(fixed, {}, "");
  compile(new Arena(schema, { key: "code" }), {}, "");
  // @ts-expect-error a kernel writes
  compile(view, {}, "");
});

test("an arena among the parameters takes no value, and may be of any kind", () => {
  const fixed: FixedArena<typeof schema> = ships;
  const view: ReadonlyArena<typeof schema> = ships;
  const keyed = new Arena({ tag: "string" }, { key: "tag" });
  const chase = compile(ships, { dt: "f32", ships, fixed, view, keyed }, "");
  chase({ dt: 1 });
  // @ts-expect-error an arena is bound once
  chase({ dt: 1, ships });
  // @ts-expect-error dt is missing
  chase();
});

test("a kernel whose parameters are all arenas needs no values", () => {
  const flock = compile(ships, { ships }, "");
  flock();
  flock({}, { to: 1 });
  // @ts-expect-error an arena is bound once
  flock({ ships });
});

test("a typed array among the parameters takes no value, and is of a type that a column has", () => {
  const shared = new Int32Array(new SharedArrayBuffer(8));
  const look = compile(ships, { dt: "f32", speeds: Float32Array.of(1), shared, own: ships.column("x") }, "");
  look({ dt: 1 });
  compile(ships, { kinds: new Uint8Array(2) }, "")();
  // @ts-expect-error a table is bound once
  look({ dt: 1, speeds: Float32Array.of(2) });
  // @ts-expect-error no column holds bigints
  compile(ships, { speeds: new BigInt64Array(2) }, "");
  // @ts-expect-error no column clamps
  compile(ships, { speeds: new Uint8ClampedArray(2) }, "");
});

test("constants, records and plain arrays take no value", () => {
  class Vector3 {
    x = 0;
    *[Symbol.iterator]() {
      yield this.x;
    }
  }
  interface Stats {
    damage: number;
    type: string;
  }
  const stats: Stats = { damage: 0, type: "melee" };
  const players = new Arena({ type: "u8", rowOf: "f32", pos: "vec2" });
  const player = players.ref(players.insert());
  const kinds = [{ armour: 1, name: "bat" }] as const;
  const bound = { G: 9.8, HARD: true, stats, player, pos: player.pos, wind: new Vector3(), kinds, speeds: [1, 2] };
  compile(ships, bound, "")();
  const step = compile(ships, { ...bound, dt: "f32", inline: { a: { b: 1 } }, none: [] }, "");
  expectTypeOf(step).parameter(0).toEqualTypeOf<{ readonly dt: number }>();
  // @ts-expect-error a constant is bound once
  step({ dt: 1, G: 2 });
  // @ts-expect-error a record is bound once
  step({ dt: 1, stats });
});

test("what keeps its data out of its properties is no record", () => {
  // @ts-expect-error a Map
  compile(ships, { given: new Map<number, number>() }, "");
  // @ts-expect-error a promise
  compile(ships, { given: Promise.resolve({ x: 1 }) }, "");
  // @ts-expect-error strings are out of reach
  compile(ships, { given: ["a"] }, "");
  // @ts-expect-error null has no properties
  compile(ships, { given: null }, "");
  // @ts-expect-error a misspelt type
  compile(ships, { given: "f23" }, "");
});
