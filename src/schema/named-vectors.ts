// How the values of "vec2", "vec3" and "vec4" come in and go out. In a column they are vectors of f32.
import { mayBeSpread } from "../checks.js";
import { mismatch } from "../errors.js";
import type { NamedVectorType, Vec2, Vec3, Vec4 } from "./types.js";

export interface NamedVector {
  readonly components: readonly string[];
  readonly read: (data: DataView, at: number) => Vec2;
}

function f32(data: DataView, at: number): number {
  return data.getFloat32(at, true);
}

export const NAMED_VECTORS: Readonly<Record<NamedVectorType, NamedVector>> = {
  vec2: {
    components: ["x", "y"],
    read: (data, at): Vec2 => ({ x: f32(data, at), y: f32(data, at + 4) }),
  },
  vec3: {
    components: ["x", "y", "z"],
    read: (data, at): Vec3 => ({ x: f32(data, at), y: f32(data, at + 4), z: f32(data, at + 8) }),
  },
  vec4: {
    components: ["x", "y", "z", "w"],
    read: (data, at): Vec4 => ({ x: f32(data, at), y: f32(data, at + 4), z: f32(data, at + 8), w: f32(data, at + 12) }),
  },
};

/**
 * The length of an array-like, and undefined for an object that has components. That may have a `length` too, for its
 * magnitude: a method in three.js, and a number in Paper.js.
 */
export function lengthOfList(value: object): number | undefined {
  // First, since a live vector is slow to tell that it lacks a property: that question reaches its proxy.
  if ("x" in value) return undefined;
  const { length } = value as { length?: unknown };
  return typeof length === "number" ? length : undefined;
}

/** `point` is the object that the value was read from. */
export function componentError(subject: string, component: string, value: unknown, point?: object): Error {
  const error = mismatch(`${subject}, in component ${component},`, "a number", value);
  if (value === undefined && point?.constructor === Object && mayBeSpread(point)) {
    error.message += ". A spread copies nothing of a live vector: write { x: pos.x, y: pos.y }";
  }
  return error;
}

export function checkComponent(value: unknown, subject: string, component: string, point?: object): number {
  if (typeof value !== "number") throw componentError(subject, component, value, point);
  return value;
}

/** Checks a named vector, and puts its components into `target` from `first` on. Each property is read once. */
export function checkComponents(
  components: readonly string[],
  value: unknown,
  subject: string,
  target: number[] | Float32Array | Float64Array,
  first: number,
): void {
  const width = components.length;
  if (typeof value !== "object" || value === null) {
    throw mismatch(subject, `an object with ${components.join(", ")} or an array of ${width} numbers`, value);
  }
  const length = lengthOfList(value);
  if (length === undefined) {
    const point = value as Vec4;
    target[first] = checkComponent(point.x, subject, "x", point);
    target[first + 1] = checkComponent(point.y, subject, "y", point);
    if (width > 2) target[first + 2] = checkComponent(point.z, subject, "z", point);
    if (width > 3) target[first + 3] = checkComponent(point.w, subject, "w", point);
    return;
  }
  if (length !== width) throw mismatch(subject, `of length ${width}`, length, true);
  for (let i = 0; i < width; i++) target[first + i] = checkComponent((value as unknown[])[i], subject, components[i]);
}
