// The types that are promised for good.
import type * as main from "slot-arena";
import type { AnyArena, AnyHandle, Arena, Handle, HandleArray, ReadonlyArena } from "slot-arena";
import * as kernels from "slot-arena/kernels";
import { type RestoreOptions, restore, snapshot } from "slot-arena/snapshot";
import { expectTypeOf, test } from "vitest";

type S = { x: "f32"; name: "string" };
type H = Handle<S>;
type Values = { readonly x: number; readonly name: string };
type Inputs = { readonly x?: number | undefined; readonly name?: string | undefined };
type Columns = { readonly x: Float32Array };
type Visitor<Result> = (handle: H, row: number) => Result;
declare const arena: Arena<S, "name">;

test("Arena's members keep their signatures", () => {
  expectTypeOf([arena.size, arena.capacity, arena.byteLength, arena.id]).toEqualTypeOf<number[]>();
  expectTypeOf(arena.schema).toEqualTypeOf<S>();
  expectTypeOf(arena.columns).toEqualTypeOf<Columns>();
  expectTypeOf(arena.column("x")).toEqualTypeOf<Float32Array>();
  expectTypeOf(arena.withColumns((columns, size) => ({ columns, size }))).toEqualTypeOf<{
    columns: Columns;
    size: number;
  }>();
  expectTypeOf(arena.lowerBound("name", "a")).toEqualTypeOf<number>();
  expectTypeOf(arena.insert).toEqualTypeOf<(values?: Inputs) => H>();
  expectTypeOf(arena.insertMany).toEqualTypeOf<(count: number, columns?: main.BulkInputs<S>) => HandleArray<H>>();
  expectTypeOf(arena.insertAll).toEqualTypeOf<(entities: Iterable<Inputs>) => HandleArray<H>>();
  expectTypeOf(arena.insertAs).toExtend<(handle: H, values?: Inputs) => H>();
  expectTypeOf(arena.insertFrom).toEqualTypeOf<(other: AnyArena<S>) => HandleArray<H>>();
  // What takes a handle also takes a ref, which ref-for-handle.test-d.ts covers.
  expectTypeOf(arena.has).toExtend<(handle: H) => boolean>();
  expectTypeOf(arena.status).toEqualTypeOf<(handle: unknown) => "live" | "stale" | "foreign" | "invalid">();
  expectTypeOf(arena.get).toExtend<(handle: H) => Values | undefined>();
  expectTypeOf(arena.take).toExtend<(handle: H, options?: { keepOrder?: boolean }) => Values | undefined>();
  expectTypeOf(arena.set).toExtend<(handle: H, values: Inputs) => void>();
  expectTypeOf(arena.ref).toExtend<(handle: H) => { x: number; name: string }>();
  expectTypeOf(arena.remove).toExtend<(handle: H, options?: { keepOrder?: boolean }) => boolean>();
  expectTypeOf(arena.removeMany).toExtend<
    (handles: Iterable<H> | Float64Array, options?: { keepOrder?: boolean }) => number
  >();
  expectTypeOf(arena.retain).toEqualTypeOf<(keep: Visitor<unknown>) => number>();
  expectTypeOf([arena.clear, arena.shrinkToFit]).toEqualTypeOf<(() => void)[]>();
  expectTypeOf(arena.reserve).toEqualTypeOf<(size: number) => void>();
  expectTypeOf(arena.rowOf).toExtend<(handle: H) => number>();
  expectTypeOf(arena.handleAt).toEqualTypeOf<(row: number) => H | undefined>();
  expectTypeOf(arena.handleOfSlot).toEqualTypeOf<(slot: number) => H | undefined>();
  expectTypeOf(arena.byKey).toEqualTypeOf<(key: string) => H | undefined>();
  expectTypeOf(arena.onRelocate).toEqualTypeOf<(listener: () => void) => () => void>();
  expectTypeOf(arena.onRemove).toEqualTypeOf<
    (listener: (handle: H) => void, options?: { after?: boolean }) => () => void
  >();
  expectTypeOf([...arena, ...arena.keys(), ...arena.reversed()]).toEqualTypeOf<H[]>();
  expectTypeOf([...arena.values()]).toEqualTypeOf<Values[]>();
  expectTypeOf([...arena.entries()]).toEqualTypeOf<[H, Values][]>();
  expectTypeOf(arena.forEach).toEqualTypeOf<(visit: Visitor<void>) => void>();
  expectTypeOf(arena.find).toEqualTypeOf<(test: Visitor<unknown>) => H | undefined>();
  expectTypeOf(arena.swap).toExtend<(a: H, b: H) => void>();
  expectTypeOf(arena.move).toExtend<(handle: H, row: number) => void>();
  expectTypeOf(arena.sort).parameter(0).toEqualTypeOf<keyof S | ((a: H, b: H) => number)>();
  expectTypeOf<keyof NonNullable<Parameters<typeof arena.sort>[1]>>().toEqualTypeOf<"descending" | "from" | "to">();
  expectTypeOf(arena.sort("x", { descending: true, from: 0, to: 1 })).toBeVoid();
  expectTypeOf(arena.clone).toEqualTypeOf<() => Arena<S, "name">>();
  expectTypeOf(arena.copyFrom).toEqualTypeOf<(other: ReadonlyArena<S, "name">) => void>();
  expectTypeOf(arena.equals).toEqualTypeOf<(other: AnyArena) => boolean>();
  expectTypeOf(arena.toJSON).toEqualTypeOf<() => Values[]>();
});

test("each narrower type of arena lacks exactly the members that it must", () => {
  type Fixed = keyof main.FixedArena<S>;
  expectTypeOf<Exclude<keyof Arena<S>, Fixed>>().toEqualTypeOf<
    | `insert${"" | "As" | "Many" | "All" | "From"}`
    | "remove"
    | "removeMany"
    | "take"
    | "retain"
    | "clear"
    | "swap"
    | "move"
    | "sort"
    | "reserve"
    | "shrinkToFit"
    | "copyFrom"
  >();
  expectTypeOf<Exclude<Fixed, keyof ReadonlyArena<S>>>().toEqualTypeOf<"set">();
  expectTypeOf<keyof AnyArena>().toEqualTypeOf<"schema" | "byteLength">();
});

test("the functions keep their signatures", () => {
  const range: kernels.RowRange = { from: 0, to: 1 };
  const { fill, add, scale, clamp, addScaled, multiply, sum, min, max, count, select, removeWhere } = kernels;
  for (const kernel of [add, scale]) expectTypeOf(kernel(arena, "x", 1, range)).toBeVoid();
  expectTypeOf(fill(arena, "x", 1, range)).toBeVoid();
  expectTypeOf(clamp(arena, "x", 0, 1, range)).toBeVoid();
  expectTypeOf(addScaled(arena, "x", "x", 1, range)).toBeVoid();
  expectTypeOf(multiply(arena, "x", "x", range)).toBeVoid();
  for (const kernel of [sum, min, max]) expectTypeOf(kernel(arena, "x", range)).toBeNumber();
  expectTypeOf([count(arena, "x", "<", 1, range), removeWhere(arena, "x", "<", 1, range)]).toEqualTypeOf<number[]>();
  expectTypeOf(select(arena, "x", "<", 1, range)).toEqualTypeOf<HandleArray<H>>();
  expectTypeOf(snapshot(arena)).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
  expectTypeOf(restore(arena.schema, new ArrayBuffer(0), { drop: ["y"] } as RestoreOptions)).toEqualTypeOf<Arena<S>>();
  expectTypeOf<typeof main.slotOf>().toExtend<(handle: AnyHandle) => number>();
  expectTypeOf<typeof main.useWasmModule>().toEqualTypeOf<(module: object) => void>();
});

test("the exported types keep their names and meanings", () => {
  expectTypeOf<[main.Values<S>, main.Inputs<S>, main.Columns<S>]>().toEqualTypeOf<[Values, Inputs, Columns]>();
  expectTypeOf<[main.KeyField<S>, keyof main.Ref<S>]>().toEqualTypeOf<["name", keyof S]>();
  expectTypeOf<keyof main.ArenaOptions>().toEqualTypeOf<"capacity" | "maxSize" | "id" | "key" | "defaults">();
  expectTypeOf<keyof RestoreOptions>().toEqualTypeOf<
    "capacity" | "key" | "drop" | "defaults" | "id" | "maxSize" | "rekey"
  >();
  expectTypeOf<main.Defaults<S>>().toEqualTypeOf<Inputs>();
  expectTypeOf<main.ArenaOptions<"name", S>["defaults"]>().toEqualTypeOf<Inputs | undefined>();
  expectTypeOf<
    Required<Pick<RestoreOptions<"a", S, "b">, "key" | "defaults" | "rekey" | "id" | "maxSize">>
  >().toEqualTypeOf<Readonly<{ key: "a"; defaults: Inputs; rekey: "b"; id: number; maxSize: number }>>();
  expectTypeOf<keyof kernels.RowRange>().toEqualTypeOf<"from" | "to">();
  expectTypeOf<keyof NonNullable<Parameters<typeof kernels.removeWhere>[4]>>().toEqualTypeOf<
    "from" | "to" | "keepOrder"
  >();
  expectTypeOf<keyof main.ObjectOptions<string>>().toEqualTypeOf<"clone" | "encode" | "decode">();
  expectTypeOf<main.NumericType>().toEqualTypeOf<"i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "f32" | "f64">();
  expectTypeOf<main.Schema[string]>().toEqualTypeOf<main.FieldType>();
  expectTypeOf<main.VectorType<"u8", 2> | main.ObjectType<Date>>().toExtend<main.FieldType>();
  expectTypeOf<main.HandleStatus>().toEqualTypeOf<ReturnType<typeof arena.status>>();
  expectTypeOf(arena).toExtend<main.FixedArena<S, "name">>();
  expectTypeOf<kernels.FloatField<S>>().toEqualTypeOf<"x">();
  expectTypeOf<kernels.Comparison>().toEqualTypeOf<"<" | "<=" | "==" | "!=" | ">=" | ">">();
  expectTypeOf<main.ArenaError["code"]>().toEqualTypeOf<main.ArenaErrorCode>();
  expectTypeOf<main.ArenaErrorCode>().toEqualTypeOf<
    | `${"STALE" | "FOREIGN" | "INVALID"}_HANDLE`
    | "FULL"
    | "OUT_OF_MEMORY"
    | "BORROWED"
    | "DUPLICATE_KEY"
    | "SCHEMA_MISMATCH"
    | "OCCUPIED"
    | "BAD_SNAPSHOT"
    | "PATCH_MISMATCH"
    | "BAD_PATCH"
    | "WASM_UNAVAILABLE"
  >();
});
