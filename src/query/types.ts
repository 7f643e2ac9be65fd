// What the compiler checks of a query's conditions, and what it infers from them.
import type { AnyArena } from "../arena/views.js";
import type { Handle, HandleArray, Iteration } from "../handle.js";
import type { FlatType, SortableField } from "../schema/flat-types.js";
import type { Operand } from "../schema/given-types.js";
import type { Entity, FieldOf, OptionalType, ReadonlyRef, Ref, SortableType } from "../schema/types.js";

type ComparisonOf<T> = T extends "string" ? "==" | "!=" : "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A value, a list of values, or comparisons that must all hold. */
type Condition<T> =
  | Operand<T>
  | readonly Operand<T>[]
  | (T extends "handle" ? HandleArray : never)
  | { readonly [Comparison in ComparisonOf<T>]?: Operand<T> };

type Clause<S> = { readonly [F in SortableField<S>]?: Condition<FlatType<S, F, SortableType>> };

/** An object of conditions that must all hold, or a list of such objects of which one must. */
export type Conditions<S> = Clause<S> | readonly Clause<S>[];

// A constraint lets two mistakes through: a name too many, and `undefined`. These types ask for `never` in their place.
type Defined<T, Name extends keyof T, Then> = undefined extends Required<T>[Name] ? never : Then;

type CheckedCondition<Given, Allowed> = Given extends number | string | boolean | readonly unknown[] | HandleArray
  ? unknown
  : [keyof Given & Allowed] extends [never]
    ? unknown
    : { readonly [Name in keyof Given]: Name extends Allowed ? Defined<Given, Name, unknown> : never };

type CheckedClause<S, C> = {
  readonly [F in keyof C]: F extends SortableField<S>
    ? Defined<C, F, CheckedCondition<C[F], ComparisonOf<FlatType<S, F, SortableType>>>>
    : never;
};

type Checked<S, C> = C extends readonly unknown[]
  ? C & { readonly [Index in keyof C]: CheckedClause<S, C[Index]> }
  : C & CheckedClause<S, C>;

/** The clauses that hold only where the optional field `F`, of type `T`, is there. */
type Proof<F extends string, T> =
  T extends OptionalType<infer M>
    ? Record<F, true> | { [Member in keyof M]: Record<`${F}.${Member & (string | number)}`, unknown> }[keyof M]
    : never;

type ClausesOf<C> = C extends readonly (infer One)[] ? One : C;

/** The optional fields that every match has. */
type Proven<S, C> = { [F in FieldOf<S, OptionalType>]: [ClausesOf<C>] extends [Proof<F, S[F]>] ? F : never }[FieldOf<
  S,
  OptionalType
>];

type NotNull<R, Present> = { [F in keyof R as F extends Present ? F : never]: NonNullable<R[F]> };

/** The ref of an entity that has the optional fields named in `Present`. */
export type RefWith<S, Present extends string> = Ref<S> & NotNull<Ref<S>, Present>;

type ReadonlyRefWith<S, Present> = ReadonlyRef<S> & NotNull<ReadonlyRef<S>, Present>;

/** The query of a `ReadonlyArena`, whose refs cannot be written. */
export interface ReadonlyQuery<S, in Present extends string = never> extends Iterable<Handle<S>> {
  /** The handles that matched at the start, by the loop rule. One that does not match at its turn is skipped. */
  [Symbol.iterator](): Iteration<Handle<S>>;
  /** The same loop, over refs. */
  refs(): Iteration<[Present] extends [never] ? ReadonlyRef<S> : ReadonlyRefWith<S, Present>>;
  /** How many entities match, in O(n). */
  count(): number;
  /** The match in the lowest row. */
  first(): Handle<S> | undefined;
  /** Whether the entity is live and matches, in O(1). */
  has(entity: Entity<S>): boolean;
  /**
   * A function that tells which entities began to match since its last call, and which stopped or were removed.
   * At its first call every match has entered. It needs no disposing of.
   */
  watch(): () => { entered: Handle<S>[]; exited: Handle<S>[] };
}

/** The entities that meet some conditions, found anew at each call. `Present` names the optional fields that all of them have. */
export interface Query<S, in Present extends string = never> extends Omit<ReadonlyQuery<S, Present>, "refs"> {
  /**
   * A loop over the matches as refs, by the loop rule. The fields in `Present` are typed as never `null`,
   * so clear one with `arena.set(ref, { burning: null })`.
   */
  refs(): Iteration<[Present] extends [never] ? Ref<S> : RefWith<S, Present>>;
}

/** What `query` takes as its conditions. `C` is inferred from them. */
export type GivenConditions<S, C> = [Conditions<S>] extends [C] ? C : NoInfer<Checked<S, C>>;

/** What `query` gives for the arena `A` and the conditions `C`. */
export type QueryOf<A extends AnyArena, C> = A extends { set: unknown }
  ? Query<A["schema"], Proven<A["schema"], C>>
  : ReadonlyQuery<A["schema"], Proven<A["schema"], C>>;
