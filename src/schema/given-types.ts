// What the calls take: as `Inputs` and its kin, but with a ref wherever a handle may be.
// Those stay narrow, so that what a program reads from one of them is a handle.
import type { AnyHandle, RefTo } from "../handle.js";
import type { FlatType } from "./flat-types.js";
import type {
  BulkInput,
  Default,
  Input,
  OptionalType,
  PointsAt,
  RefOf,
  SortableType,
  Value,
  VectorType,
} from "./types.js";

/** The refs that a handle field takes in place of a handle. None for any other field. */
type RefIn<T> = T extends "handle" ? (T extends PointsAt<infer S> ? RefOf<S> : RefTo<AnyHandle>) : never;

/** What a field of this type is compared with. */
export type Operand<T> = Value<T> | RefIn<T>;

/** What the field with the flat name `F` is compared with. */
export type OperandOf<S, F> = Operand<FlatType<S, F, SortableType>>;

/** For a vector of handles, a list in which refs may stand for any of them. None for any other field. */
type RefsIn<T> = T extends VectorType<infer Element extends "handle"> ? ArrayLike<Operand<Element>> : never;

export type GivenValue<T> = Input<T> | RefIn<T> | RefsIn<T>;

type GivenMembers<T> = T extends OptionalType<infer M> ? GivenInputs<M> : never;

/** What `insert` and `set` take: `Inputs`, in which a ref may stand for a handle. */
export type GivenInputs<S> = { readonly [F in keyof S]?: GivenValue<S[F]> | GivenMembers<S[F]> | undefined };

type OneOrList<V> = V | ArrayLike<V>;

type GivenColumn<T> = T extends "handle"
  ? OneOrList<Operand<T>>
  : T extends OptionalType<infer M>
    ? OneOrList<GivenInputs<M> | null>
    : RefsIn<T>;

/** What `insertMany` takes: `BulkInputs`, in which a ref may stand for a handle. */
export type GivenBulkInputs<S> = { readonly [F in keyof S]?: BulkInput<S, F> | GivenColumn<S[F]> | undefined };

type GivenDefault<T> = T extends OptionalType<infer M> ? GivenDefaults<M> : RefIn<T> | RefsIn<T>;

export type GivenDefaults<S> = { readonly [F in keyof S]?: Default<S, F> | GivenDefault<S[F]> | undefined };
