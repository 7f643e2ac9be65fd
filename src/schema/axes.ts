// The names that a position may list as its axes: "x" for an f32 field, and "pos.x" for a component of an f32 vector.
import type { ColumnField, Shape } from "./shape.js";

/** One f32 of a field. */
export interface FieldElement {
  readonly field: ColumnField;
  readonly element: number;
}

export const COMPONENT_NAMES = "xyzw";

/**
 * What a name such as "pos.x" stands for. It is undefined if the name has no dot after a field's name, or is a field's
 * name itself. A component that does not exist gives the text of an error.
 */
export function componentNamed(shape: Shape, name: unknown): FieldElement | string | undefined {
  if (typeof name !== "string" || !name.includes(".") || shape.find(name)) return undefined;
  const dot = name.lastIndexOf(".");
  const field = shape.find(name.slice(0, dot));
  if (!field) return undefined;
  if (!/^f32x[234]$/.test(field.kind.name)) {
    return `Field "${field.name}" is ${field.kind.name}, but an axis such as "${name}" needs an f32 vector of 2 to 4`;
  }
  const components = [...COMPONENT_NAMES.slice(0, field.width)];
  const element = components.indexOf(name.slice(dot + 1));
  if (element >= 0) return { field: field as ColumnField, element };
  return `There is no axis "${name}". Field "${field.name}" has ${components.join(", ")}`;
}
