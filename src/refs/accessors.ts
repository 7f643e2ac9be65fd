// Picks the getter and the setter for one field of a ref.
import type { Field, Optional } from "../schema/shape.js";
import { type AnyRef, liveVectorGetter, scalarAccessors, type Target } from "./target.js";

/** An optional field brings its own accessors. */
export interface LiveOptional extends Optional {
  accessors(): PropertyDescriptor;
}

function assign(target: Target, field: Field, value: unknown): void {
  target.owner.assign(target.handle, field, value);
  // If the handle has been revived, the next write can take the short way.
  target.liveRow();
}

/** Takes the long way for every value, as a vector and a key need. */
export function carefulSetter(field: Field): (this: AnyRef, value: unknown) => void {
  return function set(value) {
    assign(this.$slotArenaTarget, field, value);
  };
}

function arrayGetter(field: Field): (this: AnyRef) => readonly number[] {
  return function get() {
    const target = this.$slotArenaTarget;
    // A copy, since freezing would teach V8 to box the numbers of every vector that is read from now on.
    return Object.freeze((target.owner.read(field, target.liveRow()) as number[]).slice());
  };
}

/** `vectorFields` are the schema's named vectors. */
export function accessorsOf(field: Field, vectorFields: readonly Field[]): PropertyDescriptor {
  const { kind, index } = field;
  if (field.optional) return (field.optional as LiveOptional).accessors();
  if (kind.family !== "vector")
    return scalarAccessors[kind.name](index, (target, value) => assign(target, field, value));
  const get = kind.components ? liveVectorGetter(vectorFields.indexOf(field)) : arrayGetter(field);
  return { get, set: carefulSetter(field) };
}
