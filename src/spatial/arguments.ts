// Checks of a query's arguments. A query takes about a tenth of a microsecond, so each check has a short way first.
import { checkOptions, checkType } from "../checks.js";
import { mismatch } from "../errors.js";
import type { AnyHandle } from "../handle.js";
import { checkComponents } from "../schema/named-vectors.js";
import type { Vec3 } from "../schema/types.js";

/**
 * An object with `x` and `y`, and in 3D `z`, or an array-like of as many numbers.
 *
 * An index of `["pos.x", "pos.z"]` reads `x` and `z` of an object that has both. A point with a NaN finds nothing.
 */
export type Point = { readonly x: number; readonly y: number; readonly z?: number } | ArrayLike<number>;

export interface FilterOptions<H extends AnyHandle = AnyHandle> {
  /**
   * Only an entity for which this is truthy counts. It is asked once at most about each, and may do anything.
   *
   * `nearest` and `kNearest` ask about the nearest first, until very many have failed. If it calls `update`, its own
   * query goes on with the old positions.
   */
  readonly where?: ((handle: H) => unknown) | undefined;
}

export interface NearestOptions<H extends AnyHandle = AnyHandle> extends FilterOptions<H> {
  /** The greatest distance, itself included. `Infinity` by default. */
  readonly within?: number | undefined;
}

export type Coordinates = [x: number, y: number, z: number];

function checkPoint(subject: string, point: unknown, is3D: boolean): Coordinates {
  const coordinates: Coordinates = [Number.NaN, Number.NaN, 0];
  checkComponents(is3D ? SPACE : PLANE, point, subject, coordinates, 0);
  return coordinates;
}

const PLANE = ["x", "y"];
const SPACE = ["x", "y", "z"];

/** Undefined unless the point has all those components. */
function pick(point: Record<string, unknown>, picked: readonly string[]): Coordinates | undefined {
  const x = point[picked[0]];
  const y = point[picked[1]];
  const z = picked.length === 3 ? point[picked[2]] : 0;
  return typeof x === "number" && typeof y === "number" && typeof z === "number" ? [x, y, z] : undefined;
}

/** In 2D, z is 0. An index of `["pos.x", "pos.z"]` has `picked` x and z, and reads those of a point such as `ship.pos`. */
export function coordinatesOf(
  subject: string,
  point: unknown,
  is3D: boolean,
  picked: readonly string[] | undefined,
): Coordinates {
  if (typeof point === "object" && point !== null) {
    const coordinates = picked && pick(point as Record<string, unknown>, picked);
    if (coordinates) return coordinates;
    const { x, y } = point as Vec3;
    const z = is3D ? (point as Vec3).z : 0;
    if (typeof x === "number" && typeof y === "number" && typeof z === "number") return [x, y, z];
  }
  return checkPoint(subject, point, is3D);
}

export function checkDistance(subject: string, distance: unknown): number {
  if (typeof distance === "number" && distance >= 0) return distance;
  throw mismatch(subject, "a number of 0 or more", distance, typeof distance === "number");
}

const NO_OPTIONS = {};

/** The options, once their names are checked. */
export function optionsOf<H extends AnyHandle>(options: NearestOptions<H> | undefined): NearestOptions<H> {
  if (options === undefined) return NO_OPTIONS;
  let isUsual = options?.constructor === Object;
  if (isUsual) for (const name in options) isUsual &&= name === "within" || name === "where";
  return isUsual ? options : checkOptions(options, ["within", "where"]);
}

export function checkWhere(where: unknown): void {
  if (where !== undefined && typeof where !== "function") checkType("where", where, "function");
}

/** The `where` of a call that has no other option. */
export function whereOf<H extends AnyHandle>(options: FilterOptions<H> | undefined): FilterOptions<H>["where"] {
  if (options === undefined) return undefined;
  const { where } = checkOptions(options, ["where"]);
  checkWhere(where);
  return where;
}
