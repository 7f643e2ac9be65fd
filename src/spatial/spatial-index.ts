import { storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkInteger, checkNoOptions } from "../checks.js";
import type { Handle } from "../handle.js";
import type { FieldElement } from "../schema/axes.js";
import type { Position } from "../schema/position-types.js";
import type { Schema } from "../schema/types.js";
import { giveLook, original } from "../showing.js";
import {
  type Coordinates,
  checkDistance,
  checkWhere,
  coordinatesOf,
  type FilterOptions,
  type NearestOptions,
  optionsOf,
  type Point,
  whereOf,
} from "./arguments.js";
import { findNearest, passing, type Test } from "./nearest.js";
import { axesOf, pickedComponents } from "./position.js";
import { Space } from "./space.js";

/**
 * Tells which entities of an arena are near a point, in 2D or 3D. Answers go by the positions at the last `update`, and
 * never name an entity that is dead by now. A position with a NaN is near nothing.
 */
export class SpatialIndex<S extends Schema> {
  readonly #store: Store;
  readonly #axes: readonly FieldElement[];
  readonly #picked: readonly string[] | undefined;
  readonly #is3D: boolean;
  #space: Space;

  /**
   * Makes an index that is already updated. `position` is a vector's name, as `"pos"`, or a list of axes, as `["x", "y"]`
   * or `["pos.x", "pos.z"]`.
   */
  constructor(arena: AnyArena<S>, position: NoInfer<Position<S>>);
  constructor(arena: AnyArena<S>, position: unknown, options?: unknown) {
    checkNoOptions("A SpatialIndex", options);
    this.#store = storeOf(arena);
    this.#axes = axesOf(this.#store.shape, position);
    this.#is3D = this.#axes.length === 3;
    this.#picked = pickedComponents(this.#axes);
    this.#space = new Space(this.#store, this.#axes);
    this.#space.update();
    const names = [position].flat();
    giveLook(this, {
      tag: "SpatialIndex",
      contents: () => ({ arena, position: names }),
      describe: () => `SpatialIndex(${this.#space.size}) of ${names.join(", ")} in #${this.#store.slotMap.id}`,
    });
  }

  /** Takes the entities and their positions as they are now, in O(n). After `OUT_OF_MEMORY` the last answers stand. */
  update(): void;
  update(options?: unknown): void {
    checkNoOptions("update", options, ["where", "within"]);
    const self = original(this);
    const last = self.#space;
    const space = last.isReusable ? last : new Space(self.#store, self.#axes);
    space.update();
    self.#space = space;
    if (space !== last) last.releaseIfUnread();
  }

  /**
   * A new array of the entities within `radius` of the centre, the border included, that pass `where`. They are not
   * sorted by distance.
   *
   * Within means `dx * dx + dy * dy <= radius * radius` in doubles, and 3D adds `dz * dz`.
   */
  near(centre: Point, radius: number, options?: FilterOptions<Handle<S>>): Handle<S>[] {
    const self = original(this);
    const at = coordinatesOf("The centre", centre, self.#is3D, self.#picked);
    const reach = checkDistance("The radius", radius);
    const where = whereOf(options);
    const space = self.#space;
    const count = space.calls.near(space.base, at[0], at[1], at[2], reach);
    return passing(space, space.found(0, count), where as Test) as Handle<S>[];
  }

  /**
   * A new array of the entities from `low` to `high` along every axis, both included, that pass `where`.
   *
   * A box with `low` above `high` is empty.
   */
  inBox(low: Point, high: Point, options?: FilterOptions<Handle<S>>): Handle<S>[] {
    const self = original(this);
    const from = coordinatesOf("The low corner", low, self.#is3D, self.#picked);
    const to = coordinatesOf("The high corner", high, self.#is3D, self.#picked);
    const where = whereOf(options);
    const space = self.#space;
    const count = space.calls.inBox(space.base, from[0], from[1], from[2], to[0], to[1], to[2]);
    return passing(space, space.found(0, count), where as Test) as Handle<S>[];
  }

  /** The nearest entity that passes `where`. Of two as near, it is the one that had the lower row at the update. */
  nearest(centre: Point, options?: NearestOptions<Handle<S>>): Handle<S> | undefined {
    const self = original(this);
    const at = coordinatesOf("The centre", centre, self.#is3D, self.#picked);
    const { within = Infinity, where } = optionsOf(options);
    const reach = checkDistance("within", within);
    checkWhere(where);
    if (where !== undefined) return self.#find(at, reach, 1, where as Test)[0];
    const space = self.#space;
    const count = space.isCurrent
      ? space.calls.nearest(space.base, at[0], at[1], at[2], reach, 1, 0, 0)
      : space.survivors.list(at, reach, 1);
    return count === 0 ? undefined : (space.handles[space.rows[0]] as Handle<S>);
  }

  /**
   * A new array of up to `count` entities that pass `where`, nearest first.
   *
   * Ties go as in `nearest`.
   */
  kNearest(centre: Point, count: number, options?: NearestOptions<Handle<S>>): Handle<S>[] {
    const self = original(this);
    const at = coordinatesOf("The centre", centre, self.#is3D, self.#picked);
    if (count !== Infinity) checkInteger("The count", count, 0, Infinity);
    const { within = Infinity, where } = optionsOf(options);
    const reach = checkDistance("within", within);
    checkWhere(where);
    return count === 0 ? [] : self.#find(at, reach, count, where as Test);
  }

  #find(centre: Coordinates, reach: number, count: number, where: Test): Handle<S>[] {
    const space = this.#space;
    space.readers++;
    try {
      return findNearest(space, centre, reach, count, where) as Handle<S>[];
    } finally {
      space.readers--;
      if (space !== this.#space) space.releaseIfUnread();
    }
  }
}
