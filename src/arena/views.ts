// The members of the narrower types that an Arena is assignable to. The class documents each.
import type { Handle, HandleStatus, Iteration } from "../handle.js";
import type { Columns, ReadonlyColumns, SortableField } from "../schema/flat-types.js";
import type { GivenInputs, OperandOf } from "../schema/given-types.js";
import type { Entity, KeyField, ReadonlyRef, Ref, Schema, Value, Values } from "../schema/types.js";

/** What `byKey` takes. Without a known key field, either kind of key. */
export type KeyValue<S, K extends keyof S> = [K] extends [never] ? string | number : Value<S[K]>;

export interface Reading<S extends Schema, K extends KeyField<S> = never> extends Iterable<Handle<S>> {
  readonly size: number;
  readonly capacity: number;
  readonly byteLength: number;
  readonly schema: S;
  readonly id: number;
  readonly columns: ReadonlyColumns<S, K>;
  column<F extends keyof Columns<S, K>>(field: F): ReadonlyColumns<S, K>[F];
  withColumns<T>(use: (columns: ReadonlyColumns<S, K>, size: number) => T): T;
  has(entity: Entity<S>): boolean;
  status(handle: unknown): HandleStatus;
  get(entity: Entity<S>): Values<S> | undefined;
  ref(entity: Entity<S>): ReadonlyRef<S>;
  rowOf(entity: Entity<S>): number;
  handleAt(row: number): Handle<S> | undefined;
  handleOfSlot(slot: number): Handle<S> | undefined;
  byKey(key: KeyValue<S, K>): Handle<S> | undefined;
  lowerBound<F extends SortableField<S>>(field: F, value: OperandOf<S, F>): number;
  keys(): Iteration<Handle<S>>;
  reversed(): Iteration<Handle<S>>;
  refs(): Iteration<ReadonlyRef<S>>;
  values(): Iteration<Values<S>>;
  entries(): Iteration<[Handle<S>, Values<S>]>;
  forEach(visit: (handle: Handle<S>, row: number) => void): void;
  find(test: (handle: Handle<S>, row: number) => unknown): Handle<S> | undefined;
  onRemove(listener: (handle: Handle<S>) => void, options?: { after?: boolean }): () => void;
  onRelocate(listener: () => void): () => void;
  toJSON(): Values<S>[];
  equals(other: AnyArena): boolean;
}

export interface Writing<S extends Schema, K extends KeyField<S> = never>
  extends Omit<Reading<S, K>, "columns" | "column" | "withColumns" | "ref" | "refs"> {
  readonly columns: Columns<S, K>;
  column<F extends keyof Columns<S, K>>(field: F): Columns<S, K>[F];
  withColumns<T>(use: (columns: Columns<S, K>, size: number) => T): T;
  ref(entity: Entity<S>): Ref<S>;
  refs(): Iteration<Ref<S>>;
  set(entity: Entity<S>, values: GivenInputs<S>): void;
}

/** An arena of schema `S`, whatever its key, for the calls that only need to know which arena is meant. */
export interface AnyArena<S extends Schema = Schema> {
  readonly schema: S;
  readonly byteLength: number;
}
