import type { Draft } from "../schema/draft.js";
import type { Field, Shape } from "../schema/shape.js";
import type { SlotMap } from "../wasm/slot-map.js";

/** One field of all rows: a view of its whole column, or else its array of strings or objects. */
export type FieldArray = { [at: number]: unknown };

/** One for each field, in the schema's order. */
export type FieldArrays = readonly FieldArray[];

/** What refs need of the arena that they belong to. */
export interface Owner {
  readonly shape: Shape;
  readonly slotMap: SlotMap;
  /** The key field's position in the schema, or -1. */
  readonly keyIndex: number;
  /** Whoever takes the draft puts it back here. */
  draft: Draft | undefined;
  takeDraft(): Draft;
  /** The arrays of the present slot map. */
  fieldArrays(): FieldArrays;
  /** The row, or the error that says why there is none. */
  liveRow(handle: unknown): number;
  read(field: Field, row: number): unknown;
  /** A copy of all the values in a row. */
  readRow(row: number): object;
  /** Checks and writes one value of any kind, a key too. */
  assign(handle: number, field: Field, value: unknown): void;
}
