// Makes an arena of a snapshot's contents.
import { checkFits } from "../arena/capacity.js";
import { claimId } from "../arena/ids.js";
import type { KeyIndex } from "../arena/key-index.js";
import { Store } from "../arena/store.js";
import { ArenaError, mismatch, show } from "../errors.js";
import { ARENA_SNAPSHOT, bad } from "../format/envelope.js";
import { checkCanBeLoaded, decodeText } from "../format/values.js";
import { renumbered } from "../handle.js";
import { type Default, defaultValue } from "../schema/draft.js";
import type { ColumnField, Field, Shape } from "../schema/shape.js";
import { planBlock } from "../wasm/plan.js";
import { loadSlots } from "../wasm/saved-slots.js";
import { SlotMap } from "../wasm/slot-map.js";
import type { Contents, SavedField } from "./contents.js";

export interface Settings {
  readonly key: Field | undefined;
  readonly defaults: readonly Default[];
  /** The new id for each saved one that is known, the arena's own among them. */
  readonly ids: ReadonlyMap<number, number>;
  readonly capacity: number;
  readonly maxSize: number;
}

export function checkDrop(drop: unknown): void {
  if (!Array.isArray(drop)) throw mismatch("drop", "an array of field names", drop);
}

export function loadArena(
  shape: Shape,
  contents: Contents,
  saved: ReadonlyMap<Field, SavedField>,
  { key, defaults, ids, capacity, maxSize }: Settings,
): Store {
  const { size, slotCount, freeCount } = contents;
  const rows = Math.max(size, capacity);
  checkFits(rows, maxSize, 0);
  const plan = planBlock(shape, rows, slotCount - size - freeCount, slotCount);
  const slotMap = new SlotMap(plan, ids.get(contents.id) as number, maxSize);
  loadSlots(slotMap, contents.slots);
  const store = new Store(shape, slotMap, key, defaults);
  loadValues(store, saved);
  if ([...ids].some(([from, to]) => from !== to)) renumber(store, saved.keys(), ids);
  if (store.keys) indexKeys(store, store.keys, saved.has(store.keys.field) && store.keys.field.name === contents.key);
  claimId(slotMap.id);
  return store;
}

function loadValues(store: Store, saved: ReadonlyMap<Field, SavedField>): void {
  const { slotMap } = store;
  // Before any `decode` runs, since the user's code could change the input.
  for (const [{ cell, place }, { values }] of saved) if (cell) slotMap.bytesOf(place).set(values as Uint8Array);
  for (const [field, { values }] of saved) if (!field.cell) loadLoose(store, field, values as string[]);
  for (const given of store.defaults) {
    if (saved.has(given.field)) continue;
    // The members of an optional field stay blank where it is null. If its bool has a default too, that came first.
    const { presence } = given.field;
    for (let row = 0; row < slotMap.size; row++) {
      if (!presence || store.read(presence, row)) store.write(given.field, row, defaultValue(given));
    }
  }
}

function renumber(store: Store, fields: Iterable<Field>, ids: Settings["ids"]): void {
  for (const field of fields) {
    if (!field.cell?.holdsHandles) continue;
    const column = store.view(field as ColumnField, 0, store.slotMap.size);
    for (let i = 0; i < column.length; i++) column[i] = renumbered(column[i], ids);
  }
}

function indexKeys(store: Store, keys: KeyIndex, wasSaved: boolean): void {
  const { size, owners } = store.slotMap;
  keys.slots.reserve(size);
  for (let row = 0; row < size; row++) {
    const key = store.read(keys.field, row);
    if (keys.slotOf(key) >= 0) {
      throw wasSaved
        ? bad(ARENA_SNAPSHOT, `two entities have one value in key ${show(keys.field.name)}`)
        : keys.clash(key);
    }
    keys.add(owners[row]);
  }
}

/** In `drop`, the names of the fields follow `prefix`. */
export function matchFields(
  shape: Shape,
  contents: Contents,
  drop: readonly string[],
  prefix = "",
): Map<Field, SavedField> {
  const matches = new Map<Field, SavedField>();
  // An optional field was saved as a bool, and fields whose names start with that bool's.
  const optionals = [...contents.fields].filter(
    ([name, { kind }]) => kind.family === "bool" && drop.includes(prefix + name),
  );
  const mayDrop = (name: string): boolean =>
    drop.includes(prefix + name) || optionals.some(([optional]) => name.startsWith(`${optional}.`));
  for (const [name, saved] of contents.fields) {
    const field = shape.find(name);
    if (field?.kind.name === saved.kind.name) {
      checkCanBeLoaded(field);
      matches.set(field, saved);
    } else if (!mayDrop(name)) {
      const now = field ? `is now ${field.kind.name}` : "is not in the schema";
      const message = `Field ${show(prefix + name)} was saved as ${saved.kind.name} and ${now}. List it in drop to discard it`;
      throw new ArenaError("SCHEMA_MISMATCH", message);
    }
  }
  return matches;
}

function loadLoose(store: Store, field: Field, texts: readonly string[]): void {
  for (let row = 0; row < texts.length; row++) {
    const value = decodeText(ARENA_SNAPSHOT, field, texts[row], () => `row ${row}`);
    store.write(field, row, value);
  }
}
