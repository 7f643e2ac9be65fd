// A schema as columns and kernels see it: an optional field is a "bool", and fields such as "burning.seconds".
// Each type here joins what the declared fields give with what the optional ones add. With a single flattened schema,
// code that is generic in `S` could not pass a name or a value that it has from `S`.
import type { Column, ColumnType, ElementOf, FieldOf, OptionalType, ReadonlyColumn, SortableType } from "./types.js";

type Entries<Name extends string, T> =
  T extends OptionalType<infer M>
    ? [Name, "bool"] | { [Member in keyof M]: [`${Name}.${Member & (string | number)}`, M[Member]] }[keyof M]
    : never;

// A schema of type `any` adds nothing, or `Arena<any>` would not stand for every arena.
type AllEntries<S> = {
  [F in keyof S]-?: unknown extends S[F]
    ? never
    : S[F] extends OptionalType
      ? Entries<`${F & (string | number)}`, S[F]>
      : never;
}[keyof S];

/** The flat fields of the optional fields, as a schema. */
export type Added<S> = {
  readonly [Entry in AllEntries<S> as (Entry & [string, unknown])[0]]: (Entry & [string, unknown])[1];
};

// While `T` is generic, the compiler infers `unknown` for `Known`, and so takes the whole for `never`.
// That lets generic code use the name of a column as a name of the schema.
/** `T` itself. */
type OnceKnown<T> = [T][T extends unknown ? 0 : never] extends infer Known
  ? unknown extends Known
    ? never
    : Known
  : never;

type AddedFieldOf<S, Types> = OnceKnown<FieldOf<Added<S>, Types>> & string;

/** Every name of a field or of a member. */
export type FlatName<S> = (keyof S & string) | AddedFieldOf<S, unknown>;

/** The flat names whose type is one of `Types`. */
export type FlatFieldOf<S, Types> = FieldOf<S, Types> | AddedFieldOf<S, Types>;

/** The type of `F`, which is one of those. */
export type FlatType<S, F, Types> = S[F & FieldOf<S, Types>] | Added<S>[F & keyof Added<S>];

export type SortableField<S> = FlatFieldOf<S, SortableType>;

export type ColumnField<S, K = never> = Exclude<FieldOf<S, ColumnType>, K> | AddedFieldOf<S, ColumnType>;

// The `-?` here and below makes the compiler compare two arenas member by member, and not by their `K`.
// That is what lets a string key, which takes no column away, be left out of a type.
/** The raw columns of an arena whose key field is `K`. */
export type Columns<S, K = never> = {
  readonly [F in ColumnField<S, K>]-?: Column<S[F & keyof S]> | OnceKnown<Column<Added<S>[F & keyof Added<S>]>>;
};

export type ReadonlyColumns<S, K = never> = {
  readonly [F in ColumnField<S, K>]-?: ReadonlyColumn<
    ElementOf<S[F & keyof S] | OnceKnown<Added<S>[F & keyof Added<S>]>>
  >;
};
