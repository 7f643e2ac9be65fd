import { ID, MAX_SIZE, SLOT_COUNT } from "../../assembly/layout.js";
import { type Arena, arenaOf } from "../arena/arena.js";
import { claimId } from "../arena/ids.js";
import type { KeyIndex } from "../arena/key-index.js";
import { Store } from "../arena/store.js";
import { checkOptions } from "../checks.js";
import { ArenaError, mismatch, show } from "../errors.js";
import { type Field, type Shape, shapeOf } from "../schema/shape.js";
import type { KeyField, Schema } from "../schema/types.js";
import { planBlock } from "../wasm/plan.js";
import { Table } from "../wasm/table.js";
import { type Contents, contentsOf, type SavedField } from "./contents.js";
import { bad } from "./envelope.js";

export interface RestoreOptions {
  /** Saved fields whose values may be discarded, if the schema lacks them or gives them another type. */
  readonly drop?: readonly string[] | undefined;
}

/**
 * The arena that was saved, in O(n): the same id, key, `maxSize`, rows and handles, past and future.
 * Fields match by name, and a new one gets its default. Throws `BAD_SNAPSHOT` or `SCHEMA_MISMATCH`.
 */
export function restore<const S extends Schema, K extends KeyField<S> = never>(
  schema: S,
  bytes: ArrayBufferLike | ArrayBufferView,
  options?: RestoreOptions,
): Arena<S, K> {
  const shape = shapeOf(schema);
  const { drop = [] } = checkOptions(options, ["drop"]);
  if (!Array.isArray(drop)) throw mismatch("drop", "an array of field names", drop);
  const contents = contentsOf(bytes);
  const saved = matchFields(shape, contents, drop);

  const { size, slotCount, freeCount } = contents;
  const table = new Table(planBlock(shape.strides, size, slotCount - size - freeCount, slotCount));
  table.words[ID] = contents.id;
  table.words[MAX_SIZE] = contents.maxSize;
  contents.loadSlots(table);
  // Before any `decode` runs, since the user's code could change the input.
  for (const [{ cell, place }, { values }] of saved) if (cell) table.bytesOf(place).set(values as Uint8Array);

  const key = shape.find(contents.key);
  const store = new Store(shape, table, key && saved.has(key) ? key : undefined);
  for (const field of shape.loose) loadLoose(store, field, saved.get(field)?.values as string[] | undefined);
  if (store.keys) loadKeys(store, store.keys);
  claimId(contents.id);
  return arenaOf(store);
}

function matchFields(shape: Shape, contents: Contents, drop: readonly string[]): Map<Field, SavedField> {
  const matches = new Map<Field, SavedField>();
  for (const [name, saved] of contents.fields) {
    const field = shape.find(name);
    if (field?.kind.name === saved.kind.name) {
      const { hooks } = field.kind;
      if (hooks && !hooks.decode) throw new TypeError(`Field ${show(name)} needs decode to be restored`);
      matches.set(field, saved);
    } else if (!drop.includes(name)) {
      const now = field ? `is now ${field.kind.name}` : "is not in the schema";
      const message = `Field ${show(name)} was saved as ${saved.kind.name} and ${now}. List it in drop to discard it`;
      throw new ArenaError("SCHEMA_MISMATCH", message);
    }
  }
  return matches;
}

function loadLoose(store: Store, field: Field, texts: readonly string[] | undefined): void {
  const decode = field.kind.hooks?.decode;
  // Filled in slot order first: writing slots in row order could turn the array into a slow, sparse one.
  store.loose[field.place] = Array.from({ length: store.table.words[SLOT_COUNT] });
  for (let row = 0; row < store.table.size; row++) {
    const text = texts?.[row];
    try {
      store.write(field, row, text ? (decode ? decode(JSON.parse(text)) : text) : field.kind.blank);
    } catch (cause) {
      throw bad(`field ${show(field.name)} of row ${row} does not decode`, { cause });
    }
  }
}

function loadKeys(store: Store, keys: KeyIndex): void {
  for (let row = 0; row < store.table.size; row++) {
    const key = store.read(keys.field, row);
    if (keys.slots.has(key)) throw bad(`the key ${show(key)} comes twice`);
    keys.slots.set(key, store.table.owners[row]);
  }
}
