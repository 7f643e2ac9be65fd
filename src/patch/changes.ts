// What a patch of one arena holds. Nothing changes it once it is made.
import { cloneValues } from "../arena/copies.js";
import type { Store } from "../arena/store.js";
import type { Field, Shape } from "../schema/shape.js";
import type { Reordering } from "./moves.js";

/** One field's values for some entities: cells side by side, or strings or objects. */
export type Values = Uint8Array | readonly unknown[];

export interface FieldChanges {
  readonly field: Field;
  readonly handles: Float64Array;
  readonly values: Values;
}

export interface Changes {
  readonly id: number;
  readonly shape: Shape;
  readonly key: string | undefined;
  /** The fields that were compared. Bytes name only those that they have values for. */
  readonly fields: readonly Field[];
  /** In the row order that they had. */
  readonly removed: Float64Array;
  /** In the row order that they get. */
  readonly added: FieldsOfAdded;
  /** Only fields with changes. */
  readonly changed: readonly FieldChanges[];
  /** From where the rows lie once the last have filled the gaps, from the back, and the additions have been appended. */
  readonly order: Reordering;
  /** Handles that the receiver must never issue, at most one a slot. See dead.ts. */
  readonly dead: Float64Array;
  /** Whether it was read from bytes, which anyone may have made. */
  readonly isForeign: boolean;
}

export interface FieldsOfAdded {
  readonly handles: Float64Array;
  /** For the chosen fields and the key, unless there are no handles. The receiver has defaults for the rest. */
  readonly fields: readonly FieldChanges[];
}

export function unchanged({ slotMap: { id }, shape, keys }: Store): Changes {
  const [handles, order] = [new Float64Array(0), { size: 0, hash: 0, moves: new Int32Array(0) }];
  const added = { handles, fields: [] };
  return {
    id,
    shape,
    key: keys?.field.name,
    fields: [],
    removed: handles,
    added,
    changed: [],
    order,
    dead: handles,
    isForeign: false,
  };
}

/** Whether both ends hold the same. Handles may have died between them all the same. */
export function isEmpty({ removed, added, changed, order }: Changes): boolean {
  return removed.length + added.handles.length + changed.length + order.moves.length === 0;
}

/** For deep comparisons. It leads neither to the arena's shape nor to the patch's arrays, so changing it does no harm. */
export function plainCopy({ id, removed, added, changed, order, dead }: Changes): object {
  const byName = (fields: readonly FieldChanges[]): object =>
    Object.fromEntries(
      fields.map(({ field, handles, values }) => [field.name, { handles: [...handles], values: [...values] }]),
    );
  return {
    id,
    removed: [...removed],
    added: [...added.handles],
    ofAdded: byName(added.fields),
    changed: byName(changed),
    moves: [...order.moves],
    dead: [...dead],
  };
}

/** The values, cloned if the field of that name in `shape` says how. */
export function cloned(shape: Shape, changes: FieldChanges): FieldChanges {
  const field = shape.field(changes.field.name);
  return field.kind.hooks?.clone ? { ...changes, values: cloneValues(field, changes.values as unknown[]) } : changes;
}
