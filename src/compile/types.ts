// What TypeScript infers from a kernel's parameters.
import type { RowRange } from "../arena/options.js";
import type { AnyArena } from "../arena/views.js";
import type { TypedArray } from "../schema/elements.js";
import type { GivenValue } from "../schema/given-types.js";
import type { Position } from "../schema/position-types.js";
import type { ColumnType, Entity, Input, ReadonlyRef, Ref, Value, Vec2, Vec3 } from "../schema/types.js";

/** Leaves out what `object()` and `optional()` return. */
type NoFieldType = { readonly type?: number | boolean } | { readonly decode?: never; readonly fields?: never };

/** Any object, but for those that these members give away. */
type KernelRecord = object & {
  /** A `Map`, a `Promise`, or a typed array of a kind that no column has. */
  readonly [Symbol.toStringTag]?: never;
  /** A function. */
  readonly [Symbol.hasInstance]?: never;
  /** An array of strings. */
  readonly [Symbol.iterator]?: () => Iterator<number | boolean | object>;
} & NoFieldType;

/**
 * Each is the type of a value that every run is given, declared as a field with a column is. Or else it is bound once:
 * an arena, a typed array, a plain array, a record, or a number or a boolean as a constant.
 */
export type KernelParameters = {
  readonly [name: string]: ColumnType | AnyArena | TypedArray | number | boolean | KernelRecord;
};

/** With a function as the source, a parameter may be a function too. */
export type KernelFunctionParameters = { readonly [name: string]: KernelParameters[string] | CallableFunction };

type ValueName<P, Name extends keyof P> = P[Name] extends ColumnType ? Name : never;

/** The values of a run. */
export type KernelValues<P> = {
  readonly [Name in keyof P as ValueName<P, Name>]: Input<P[Name]>;
};

/** What each run takes: `KernelValues`, in which a ref may stand for a handle. */
export type GivenKernelValues<P> = { readonly [Name in keyof P as ValueName<P, Name>]: GivenValue<P[Name]> };

/** Runs the source once for each live row of the range. Its effects and then its removals happen when the run ends. */
export type Kernel<P> = [keyof KernelValues<P>] extends [never]
  ? (values?: Record<string, never>, range?: RowRange) => void
  : (values: GivenKernelValues<P>, range?: RowRange) => void;

/** `E` is the type of an entity. Each is as it stood when the run began, and what is written to it happens when the run ends. */
interface Entities<S, E> extends Iterable<E> {
  readonly size: number;
  /** Undefined for a stale, foreign or null handle. */
  get(entity: Entity<S>): E | undefined;
  /** Undefined outside the arena. */
  atRow(row: number): E | undefined;
  /**
   * The other entities within the radius, which must be the same for every entity of a run.
   *
   * A kernel's own entity is skipped, but not its copy in a clone. The grid's cells go by z, then y, then x.
   */
  near(position: Position<S>, centre: Readonly<Vec2 | Vec3> | ArrayLike<number>, radius: number): Iterable<E>;
}

interface RemovableEntities<S> extends Entities<S, Ref<S>> {
  /** Removes the entity when the run ends, if it is live. */
  remove(entity: Entity<S>): void;
}

/** An arena as a kernel sees it: `KernelArena<typeof enemies>`. It allows the changes that the arena's type does. */
export type KernelArena<A extends AnyArena> = A extends { readonly remove: unknown }
  ? RemovableEntities<A["schema"]>
  : Entities<A["schema"], A extends { readonly set: unknown } ? Ref<A["schema"]> : ReadonlyRef<A["schema"]>>;

// Not a `readonly E[]`, which a function that is declared to take the user's `E[]` would refuse.
interface ReadonlyCells<E> extends Array<E> {
  readonly [index: number]: E;
}

type DeepReadonly<T> = T extends number | boolean | string | CallableFunction
  ? T
  : T extends (infer E)[]
    ? E[] extends T
      ? ReadonlyCells<DeepReadonly<E>>
      : ReadonlyMembers<T>
    : ReadonlyMembers<T>;

type ReadonlyMembers<T> = { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

type Argument<T> = T extends ColumnType
  ? Value<T>
  : T extends AnyArena
    ? KernelArena<T>
    : T extends readonly object[]
      ? T extends readonly number[]
        ? T
        : DeepReadonly<T>
      : T extends boolean
        ? boolean
        : T;

/** The second argument of a function that is a kernel's source: the values of the run, and all that is bound. */
export type KernelArguments<P> = { readonly [Name in keyof P]: Argument<P[Name]> };

/** A kernel's source, for an arena of schema `S` and the parameters `P`. */
export type KernelFunction<S, P> = (entity: Ref<S>, parameters: KernelArguments<P>) => void;
