// What the compiler infers from a schema.
import type { AnyHandle, Handle, HandleArray, NoHandle, RefTo } from "../handle.js";

interface NumericColumns {
  i8: Int8Array;
  u8: Uint8Array;
  i16: Int16Array;
  u16: Uint16Array;
  i32: Int32Array;
  u32: Uint32Array;
  f32: Float32Array;
  f64: Float64Array;
}

export type NumericType = keyof NumericColumns;
export type FloatType = "f32" | "f64";
export type IntegerType = Exclude<NumericType, FloatType>;

/** The value of a `"vec2"` field. */
export interface Vec2 {
  x: number;
  y: number;
}

/** The value of a `"vec3"` field. */
export interface Vec3 extends Vec2 {
  z: number;
}

/** The value of a `"vec4"` field. */
export interface Vec4 extends Vec3 {
  w: number;
}

interface NamedVectors {
  vec2: Vec2;
  vec3: Vec3;
  vec4: Vec4;
}

export type NamedVectorType = keyof NamedVectors;

type ReadonlyVectors = { [T in NamedVectorType]: Readonly<NamedVectors[T]> };
type DefaultForm = { [T in NamedVectorType]: ReadonlyVectors[T] | ArrayLike<number> };

// The forms of a value: as a default, as it is written, as it is copied out, and as a read-only or a writable ref has it.
// The marks are optional, so that generic code can pass a value of one form for another.
interface InputForm extends DefaultForm {
  readonly given?: true;
}

interface CopyForm extends ReadonlyVectors {
  readonly copied?: true;
}

interface LiveForm extends ReadonlyVectors {
  readonly live?: true;
}

interface WritableForm extends NamedVectors {
  readonly writable?: true;
}

/** What `vector()` returns. */
export interface VectorType<Element extends NumericType | "handle" = NumericType, Width extends number = number> {
  readonly type: "vector";
  readonly element: Element;
  readonly width: Width;
}

export type AnyVectorType = VectorType | VectorType<"handle">;

declare const target: unique symbol;

// Tests are made against this mark alone. With "handle" in them, generic code would take a plain "handle" for a marked one.
export interface PointsAt<S> {
  readonly [target]: (schema: S) => S;
}

type TargetOf<T> = T extends PointsAt<infer S> ? S : never;

/** What `handleTo<S>()` returns. Name it in the type of a schema that points at itself. */
export type HandleType<S> = "handle" & PointsAt<S>;

/** What a handle field holds. `NULL_HANDLE` passes for every `Handle<S>`. */
type HandleIn<T> = T extends PointsAt<infer S> ? Handle<S> : AnyHandle;

/** How an `object` field's values are copied and saved. None of the three is called for `undefined`. */
export interface ObjectOptions<T> {
  /** For `clone` and `copyFrom`. Without it, the copies share the value. */
  clone?(value: T): T;
  /** To a JSON value, for `snapshot` and `equals`. */
  encode?(value: T): unknown;
  /** From a JSON value, for `restore`. */
  decode?(json: unknown): T;
}

/** What `object()` returns. */
export interface ObjectType<T = unknown> extends ObjectOptions<T> {
  readonly type: "object";
}

/** What a member of an optional field may be. */
export type MemberType = NumericType | "bool" | "handle" | "string" | NamedVectorType | AnyVectorType | ObjectType;

export type Members = { readonly [member: string]: MemberType };

/** What `optional()` returns. */
export interface OptionalType<M extends Members = Members> {
  readonly type: "optional";
  readonly fields: M;
}

export type FieldType = MemberType | OptionalType;

export type Schema = { readonly [field: string]: FieldType };

type Tuple<Width extends number, E = number, Built extends readonly E[] = readonly []> = number extends Width
  ? readonly E[]
  : Built["length"] extends Width | 64
    ? Built
    : Tuple<Width, E, readonly [...Built, E]>;

/** The forms that have none of these marks. */
type Without<Marks extends string> = DefaultForm & { readonly [Name in Marks]?: never };

/** As with numbers, a copy is a tuple, a ref has any array, and anything like an array may be written. */
type HandlesIn<H, Width extends number, Form> =
  Form extends Without<"writable" | "live">
    ? Form extends Without<"copied">
      ? ArrayLike<H>
      : Tuple<Width, H>
    : readonly H[];

type MembersIn<M, Form> =
  Form extends Without<"writable">
    ? Form extends Without<"live">
      ? Form extends Without<"copied">
        ? Form extends Without<"given">
          ? Defaults<M>
          : Inputs<M>
        : { readonly [F in keyof M]: Value<M[F]> }
      : { readonly [F in keyof M]: M[F] extends VectorType ? readonly number[] : Value<M[F], LiveForm> }
    : { -readonly [F in keyof M]: M[F] extends VectorType ? readonly number[] : Value<M[F], WritableForm> };

// The form is an argument, not a branch in `Input` and `Ref`, so that generic code can still pass one for another.
/** A field's value as it is read. */
export type Value<T, Form extends DefaultForm = CopyForm> = T extends NumericType
  ? number
  : T extends "bool"
    ? boolean
    : T extends "handle"
      ? HandleIn<T>
      : T extends "string"
        ? string
        : T extends VectorType<NumericType, infer Width>
          ? Tuple<Width>
          : T extends ObjectType<infer V>
            ? V | undefined
            : T extends NamedVectorType
              ? Form[T]
              : T extends OptionalType<infer M>
                ? MembersIn<M, Form> | null
                : T extends VectorType<infer Element extends "handle", infer Width>
                  ? HandlesIn<HandleIn<Element>, Width, Form>
                  : never;

/** A field's value as it may be written. */
export type Input<T, Form extends DefaultForm = InputForm> = T extends VectorType ? ArrayLike<number> : Value<T, Form>;

export type Column<T> = T extends NumericType
  ? NumericColumns[T]
  : T extends "bool"
    ? Uint8Array
    : T extends "handle"
      ? HandleArray<HandleIn<T>>
      : T extends VectorType<infer Element>
        ? Element extends NumericType
          ? NumericColumns[Element]
          : HandleArray<HandleIn<Element>>
        : T extends NamedVectorType
          ? Float32Array
          : never;

/** The other way to declare the same column: `vector("f32", 2)` for `"vec2"`, and the reverse. */
export type Equivalent<T> = T extends `vec${infer Width extends number}`
  ? VectorType<"f32", Width>
  : T extends VectorType<"f32", infer Width>
    ? `vec${Width}`
    : never;

/** The names of the fields whose type is one of `Types`. */
export type FieldOf<S, Types> = { [F in keyof S]: S[F] extends Types ? F : never }[keyof S] & string;

export type KeyField<S> = FieldOf<S, IntegerType | "string">;
export type ColumnType = NumericType | "bool" | "handle" | NamedVectorType | AnyVectorType;
export type SortableType = NumericType | "bool" | "handle" | "string";

/** A copy of an entity's values. */
export type Values<S> = { readonly [F in keyof S]: Value<S[F]> };

/** Some of an entity's values, for `insert` and `set`. */
export type Inputs<S> = { readonly [F in keyof S]?: Input<S[F]> | undefined };

/** For `insertMany`: for each field, a value for every entity or one for all. */
export type BulkInputs<S> = {
  readonly [F in keyof S]?: BulkInput<S, F> | undefined;
};

export type BulkInput<S, F extends keyof S> = S[F] extends ObjectType
  ? readonly Value<S[F]>[]
  : S[F] extends VectorType
    ? ArrayLike<number>
    : S[F] extends VectorType<"handle">
      ? Input<S[F]>
      : S[F] extends NamedVectorType
        ? Input<S[F]> | ArrayLike<Input<S[F]>>
        :
            | Value<S[F]>
            | ArrayLike<Value<S[F]>>
            | (S[F] extends "bool" | "handle"
                ? Column<S[F]>
                : S[F] extends OptionalType
                  ? Input<S[F]> | ArrayLike<Input<S[F]>>
                  : never);

/** For the fields that an insertion leaves out. An `object` field or member takes a function that makes a value for each entity. */
export type Defaults<S> = { readonly [F in keyof S]?: Default<S, F> | undefined };

export type Default<S, F extends keyof S> = S[F] extends ObjectType ? () => Value<S[F]> : Input<S[F], DefaultForm>;

// With `AnyHandle` in the mark, a ref passes for the ref of a narrower schema, though not for a handle of one.
type Mark<S> = RefTo<Handle<S> | AnyHandle>;

/**
 * Reads and writes one entity, wherever it now is. A vector is no tuple here, so that any array can be assigned.
 *
 * Its fields are inherited properties. With other libraries:
 * - `deepStrictEqual` and `toEqual` compare two refs by their values. An object among those is compared by identity if
 *   it is not plain, or contains itself. They read a property that is there for them alone, and that may change.
 *   React's development build and Redux's check for mutations do not look inside it.
 * - lodash's `cloneDeep` gives a detached copy. Its `merge({}, ref)` keeps each live vector, as it does any instance.
 * - What a library keeps on a ref as `_gsap`, or under a symbol, is no value of the entity.
 */
export type Ref<S> = {
  -readonly [F in keyof S]: S[F] extends VectorType ? readonly number[] : Value<S[F], WritableForm>;
} & Mark<S>;

type ReadonlyFields<S> = {
  readonly [F in keyof S]: S[F] extends VectorType ? readonly number[] : Value<S[F], LiveForm>;
};

/** The ref of a `ReadonlyArena`, whose named vectors cannot be written either. */
export type ReadonlyRef<S> = ReadonlyFields<S> & Mark<S>;

/** A ref of this very schema. Without `NoHandle`, any number would pass for the ref of a schema with no fields. */
export type RefOf<S> = ReadonlyFields<S> & RefTo<Handle<S>> & NoHandle;

/** A handle, or a ref in its place. */
export type Entity<S> = Handle<S> | RefOf<S>;

type Readers = "length" | "byteLength" | "at" | "includes" | "indexOf" | "lastIndexOf" | "join" | "keys" | "entries";

/** A column without the means to write to it. `slice` makes a copy that has them. */
export interface ReadonlyColumn<V extends number = number> extends Pick<Float64Array, Readers>, Iterable<V> {
  readonly [index: number]: V;
  subarray(begin?: number, end?: number): ReadonlyColumn;
  slice(begin?: number, end?: number): NumericColumns[NumericType];
}

/** What a read-only column of the field holds. */
export type ElementOf<T> = unknown extends T
  ? number
  : [T] extends ["handle"]
    ? [T] extends [{ readonly [target]: unknown }]
      ? Handle<TargetOf<T>>
      : AnyHandle
    : [T] extends [VectorType<"handle">]
      ? [T] extends [{ readonly element: { readonly [target]: unknown } }]
        ? Handle<TargetOf<T["element"]>>
        : AnyHandle
      : number;
