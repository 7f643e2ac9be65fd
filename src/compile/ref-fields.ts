// Finds the field behind a property of a ref, which a record does not show by its value alone.
import { isRef } from "../handle.js";
import { TARGET } from "../refs/ref.js";
import type { AnyRef } from "../refs/target.js";
import type { Field } from "../schema/shape.js";

/** Undefined unless the holder is a ref, or what a ref gives for an optional field, and has such a field. */
export function fieldBehind(holder: object, key: string): Field | undefined {
  if (!Object.hasOwn(holder, TARGET)) return undefined;
  const target = (holder as AnyRef)[TARGET];
  const { shape } = target.owner;
  if (isRef(holder)) return shape.find(key);
  const presence = shape.declared.filter(({ optional }) => optional).find((_, i) => target.optionalAt(i) === holder);
  return presence && shape.find(`${presence.name}.${key}`);
}

/** For a field that `fieldBehind` gave for this holder. */
export function isKeyOf(holder: object, field: Field): boolean {
  return (holder as AnyRef)[TARGET].owner.keyIndex === field.index;
}
