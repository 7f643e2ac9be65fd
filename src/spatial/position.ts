// Which fields hold an entity's position.
import { mismatch, show } from "../errors.js";
import type { ColumnField, Shape } from "../schema/shape.js";
import type { FieldOf, VectorType } from "../schema/types.js";

type Axis<S> = FieldOf<S, "f32">;

/** The name of an f32 vector of two or three, or the names of as many f32 fields. */
export type Position<S> =
  | FieldOf<S, "vec2" | "vec3" | VectorType<"f32", 2 | 3>>
  | readonly [Axis<S>, Axis<S>]
  | readonly [Axis<S>, Axis<S>, Axis<S>];

export function fieldsOf(shape: Shape, position: unknown): ColumnField[] {
  if (typeof position === "string") {
    const needed = 'a position is an f32 vector of 2 or 3, or a list of f32 fields such as ["x", "y"]';
    return [shape.fieldFor(position, ({ name }) => /^f32x[23]$/.test(name), needed) as ColumnField];
  }
  if (!Array.isArray(position)) throw mismatch("The position", "a field's name, or a list of names", position);
  if (position.length !== 2 && position.length !== 3) {
    throw new TypeError(`The position must list 2 or 3 fields, not ${show(position.length)}`);
  }
  return Array.from(
    position,
    (field) => shape.fieldFor(field, ({ name }) => name === "f32", "a listed axis is f32") as ColumnField,
  );
}
