// Code that is generic in its schema sees a field's type through the constraint, and must find no newer type there.
import type { AnyHandle, Arena, Handle, ReadonlyArena, Ref, Schema, Values, VectorType } from "slot-arena";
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
