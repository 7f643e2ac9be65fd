// The receiver's defaults, for the fields that a patch leaves out of the entities that it adds.
import { checkRoom } from "../arena/capacity.js";
import { INSERT, REARRANGE, whileLocked } from "../arena/locks.js";
import type { Store } from "../arena/store.js";
import { type Default, defaultValue } from "../schema/draft.js";
import type { ColumnField } from "../schema/shape.js";
import type { Changes, FieldChanges } from "./changes.js";
import { checkFit } from "./fit.js";

export interface Fillings {
  /** One value for all of the added, so it takes no memory until they have their rows. */
  readonly constant: readonly Default[];
  /** An object for each of the added. */
  readonly made: readonly FieldChanges[];
}

/** Runs the default functions of `object` fields. */
export function fillingsFor(store: Store, changes: Changes): Fillings {
  const { handles, fields } = changes.added;
  if (handles.length === 0) return { constant: [], made: [] };
  const missing = store.defaults.filter(({ field: { name } }) => !fields.some(({ field }) => field.name === name));
  const makers = missing.filter(({ field }) => field.kind.family === "object");
  if (makers.length > 0) {
    // Six bytes ask for an object of any size, so none is made for more entities than the arena may hold.
    checkFit(store, changes);
    checkRoom(store, handles.length - changes.removed.length);
  }
  const made = whileLocked(store, INSERT | REARRANGE, "a default function", () =>
    makers.map((maker) => ({ field: maker.field, handles, values: Array.from(handles, () => defaultValue(maker)) })),
  );
  return { constant: missing.filter((given) => !makers.includes(given)), made };
}

/** Writes constant defaults to the last `count` rows. */
export function fillLastRows(store: Store, defaults: readonly Default[], count: number): void {
  const { size, loose } = store.slotMap;
  for (const { field, value } of defaults) {
    if (field.cell) store.fill(field as ColumnField, size - count, count, value);
    else loose.columns[field.place].fill(value, size - count, size);
  }
}
