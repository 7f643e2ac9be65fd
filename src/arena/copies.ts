import { ArenaError, show } from "../errors.js";
import type { Field } from "../schema/shape.js";
import { Table } from "../wasm/table.js";
import { makeRoomForCopy, planFor } from "./capacity.js";
import { rethrow } from "./listeners.js";
import { demand, INSERT, OVERWRITE, REARRANGE, SHRINK, whileLocked } from "./locks.js";
import { removeHandles } from "./removal.js";
import { Store } from "./store.js";

/** The strings and objects of `source`, with the `clone` hooks of `store` applied. */
function copyLoose(store: Store, source: Store): unknown[][] {
  return whileLocked(source, INSERT | REARRANGE, "a clone function", () =>
    store.shape.loose.map(({ kind, place }) => {
      const clone = kind.hooks?.clone;
      const values = source.loose[place];
      return clone ? values.map((value) => (value === undefined ? value : clone(value))) : values.slice();
    }),
  );
}

function overwrite(store: Store, source: Store, loose: unknown[][]): void {
  store.table.copyFrom(source.table);
  store.loose = loose;
  if (store.keys) store.keys.slots = new Map(source.keys?.slots);
}

export function clone(source: Store): Store {
  const loose = copyLoose(source, source);
  const table = new Table(planFor(source, source.table, source.table.capacity));
  const store = new Store(source.shape, table, source.keys?.field);
  overwrite(store, source, loose);
  return store;
}

/** The handles that are live in `store` and not in `source`. */
function lacking({ table }: Store, source: Store): number[] {
  const handles: number[] = [];
  for (let row = 0; row < table.size; row++) {
    if (source.table.rowOf(table.handleAt(row)) < 0) handles.push(table.handleAt(row));
  }
  return handles;
}

export function copyFrom(store: Store, source: Store): void {
  const field = store.shape.difference(source.shape);
  if (field !== undefined) throw new ArenaError("SCHEMA_MISMATCH", `The two schemas differ in field ${show(field)}`);
  if (store.keys?.field.name !== source.keys?.field.name) {
    throw new ArenaError(
      "SCHEMA_MISMATCH",
      `Only one arena has the key ${show((store.keys ?? source.keys)?.field.name)}`,
    );
  }
  if (store === source) return;
  demand(store, OVERWRITE | REARRANGE);

  // All that can fail comes before the first removal, and the source stands still while the user's code runs.
  const errors: unknown[] = [];
  const loose = whileLocked(source, INSERT | REARRANGE, "copyFrom", () =>
    whileLocked(store, OVERWRITE | SHRINK, "copyFrom", () => {
      const loose = copyLoose(store, source);
      makeRoomForCopy(store, source.table);
      store.beforeRearranging();
      if (store.listened) removeLacking(store, source, errors);
      return loose;
    }),
  );
  const unannounced = store.listened ? lacking(store, source) : [];
  store.beforeRearranging();
  overwrite(store, source, loose);
  for (const handle of unannounced) store.afterRemoval.emit(errors, handle);
  rethrow(errors);
}

/** The second round is for what listeners insert during the first. More would never end with one that respawns. */
function removeLacking(store: Store, source: Store, errors: unknown[]): void {
  for (let round = 0; round < 2; round++) {
    try {
      if (removeHandles(store, lacking(store, source), false) === 0) return;
    } catch (error) {
      errors.push(error);
    }
  }
}

function sameValue({ kind }: Field, a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (kind.family === "vector") return (a as number[]).every((x, i) => [x].includes((b as number[])[i]));
  const encode = kind.hooks?.encode;
  if (!encode || a === undefined || b === undefined) return false;
  return JSON.stringify(encode(a)) === JSON.stringify(encode(b));
}

export function equals(a: Store, b: Store): boolean {
  if (a.table.size !== b.table.size || a.shape.difference(b.shape) !== undefined) return false;
  const sameColumn = (field: Field): boolean => {
    const other = b.shape.field(field.name);
    for (let row = 0; row < a.table.size; row++) {
      if (!sameValue(field, a.read(field, row), b.read(other, row))) return false;
    }
    return true;
  };
  return whileLocked(a, INSERT | REARRANGE, "an encode function", () =>
    whileLocked(b, INSERT | REARRANGE, "an encode function", () => a.shape.fields.every(sameColumn)),
  );
}
