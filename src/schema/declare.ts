// The field types that take arguments.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { checkNoOptions, checkOptions } from "../checks.js";
import { kindOf } from "./kinds.js";
import type { HandleType, NumericType, ObjectOptions, ObjectType, Schema, VectorType } from "./types.js";

/** A field of `width` numbers or handles (1 to 64), which lie side by side in its column. */
export function vector<Element extends NumericType | "handle", const Width extends number>(
  element: Element,
  width: Width,
): VectorType<Element, Width> {
  checkNoOptions("vector", arguments[2]);
  const type = Object.freeze({ type: "vector", element, width } as const);
  kindOf(type, "vector()");
  return type;
}

/** A `"handle"` field that, to TypeScript, holds only handles of schema `S` or `NULL_HANDLE`. Nothing checks that as it runs. */
export function handleTo<S extends Schema>(): HandleType<S> {
  return "handle" as HandleType<S>;
}

/** A field of any JavaScript value, which the arena lets go of when the entity is removed. */
export function object<T = unknown>(options?: ObjectOptions<T>): ObjectType<T> {
  const type = Object.freeze({ ...checkOptions(options, ["clone", "encode", "decode"]), type: "object" } as const);
  kindOf(type, "object()");
  return type;
}
