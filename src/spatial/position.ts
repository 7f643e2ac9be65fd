// Which fields hold an entity's position.
import { mismatch, show } from "../errors.js";
import { COMPONENT_NAMES, componentNamed, type FieldElement } from "../schema/axes.js";
import type { ColumnField, Shape } from "../schema/shape.js";

function axisNamed(shape: Shape, axis: unknown): FieldElement {
  const component = componentNamed(shape, axis);
  if (typeof component === "string") throw new TypeError(component);
  if (component) return component;
  const needed = 'a listed axis is an f32 field, or a component such as "pos.x"';
  return { field: shape.fieldFor(axis, ({ name }) => name === "f32", needed) as ColumnField, element: 0 };
}

export function axesOf(shape: Shape, position: unknown): FieldElement[] {
  if (typeof position === "string") {
    const needed = 'a position is an f32 vector of 2 or 3, or a list of f32 fields such as ["x", "y"]';
    const field = shape.fieldFor(position, ({ name }) => /^f32x[23]$/.test(name), needed) as ColumnField;
    return Array.from({ length: field.width }, (_, element) => ({ field, element }));
  }
  if (!Array.isArray(position)) throw mismatch("The position", "a field's name, or a list of names", position);
  if (position.length !== 2 && position.length !== 3) {
    throw new TypeError(`The position must list 2 or 3 fields, not ${show(position.length)}`);
  }
  return Array.from(position, (axis) => axisNamed(shape, axis));
}

/** The components that the axes pick from one vector, unless those are simply x, y and z in order. */
export function pickedComponents(axes: readonly FieldElement[]): string[] | undefined {
  const isOneVector = axes.every(({ field }) => field === axes[0].field && field.width > 1);
  if (!isOneVector || axes.every(({ element }, i) => element === i)) return undefined;
  return axes.map(({ element }) => COMPONENT_NAMES[element]);
}
