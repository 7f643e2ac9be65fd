// Code that is generic in its schema sees a field's type through the constraint, and must find no newer type there.
import {
  type AnyHandle,
  Arena,
  type ArenaOptions,
  type BulkInputs,
  type Columns,
  type Defaults,
  type Handle,
  type Inputs,
  optional,
  type ReadonlyArena,
  type Ref,
  type Schema,
  type Values,
  type VectorType,
} from "slot-arena";
import { add, type FloatField, fill } from "slot-arena/kernels";
import { diff } from "slot-arena/patch";
import { restore } from "slot-arena/snapshot";
import { test } from "vitest";

test("a plain handle field holds a handle that every arena takes", () => {
  <S extends { to: "handle" }>(arena: Arena<S>, values: Values<S>): boolean => arena.has(values.to);
  <S extends { to: "handle" }>(arena: Arena<S>): AnyHandle[] => arena.toJSON().map(({ to }) => to);
  <S extends Record<string, "handle">>(arena: Arena<S>): ReadonlyArena<S> => arena;
});

test("a vector() field of a ref is an array", () => {
  <S extends { at: VectorType<"f32", 2> }>(ref: Ref<S>): readonly number[] => ref.at;
  <S extends { at: VectorType<"f32", 2> }>(values: Values<S>): Ref<S>["at"] => values.at;
});

test("the ref of a read-only arena is a read-only ref", () => {
  <S extends Schema>(arena: ReadonlyArena<S>, handle: Handle<S>): Readonly<Ref<S>> => arena.ref(handle);
});

test("a ref passes where values go in", () => {
  <S extends Schema>(arena: Arena<S>, view: ReadonlyArena<S>, handle: Handle<S>): void =>
    arena.set(arena.insert(view.ref(handle)), arena.ref(handle));
});

test("the names of columns and of float fields are names of the schema", () => {
  <S extends Schema>(arena: Arena<S>, ref: Ref<S>, field: FloatField<S>, other: keyof S & string): unknown => {
    add(arena, field, 1);
    diff(arena, arena, { fields: [other] }).changed(other);
    return ref[field];
  };
  <S extends Schema, F extends keyof Columns<S>>(arena: Arena<S>, field: F, values: Inputs<S>): Columns<S>[F] => {
    const value = values[field];
    if (value !== undefined) fill(arena, field, value);
    (arena as ReadonlyArena<S>).column(field);
    return arena.column(field);
  };
  <S extends Schema>(arena: Arena<S>): Columns<S> => arena.withColumns((columns: Columns<S>) => columns);
});

test("the calls take the exported types of their arguments", () => {
  <S extends Schema>(
    schema: S,
    one: Inputs<S>,
    many: BulkInputs<S>,
    defaults: Defaults<S>,
    options: ArenaOptions<never, S>,
  ): void => {
    const arena = new Arena(schema, { defaults });
    arena.insertAll([one]);
    arena.insertMany(1, many);
    new Arena(schema, options);
    restore(schema, new Uint8Array(), { defaults });
  };
});

test("Arena<any> stands for every arena", () => {
  const keyed = new Arena({ x: "f32", name: "string", burning: optional({ seconds: "f32" }) }, { key: "name" });
  // biome-ignore lint/suspicious/noExplicitAny: programs write this
  keyed satisfies Arena<any> & Arena<any, any>;
});
