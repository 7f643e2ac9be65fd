// Every insertion checks its values, then makes room, and only then changes the arena.
import { SLOT_MASK } from "../../assembly/layout.js";
import { checkInteger, checkIterable, checkLength } from "../checks.js";
import { ArenaError, allocating, newArray } from "../errors.js";
import { handleError, idOf, isWellFormed } from "../handle.js";
import { outOfLine } from "../out-of-line.js";
import { type Batch, batchOfColumns, batchOfObjects, type Source, valueAt } from "../schema/batch.js";
import type { Draft } from "../schema/draft.js";
import type { TypedArray } from "../schema/elements.js";
import type { ColumnField, Field } from "../schema/shape.js";
import { checkRoom, hasRoomForClaims, makeRoom } from "./capacity.js";
import { clonesOf } from "./copies.js";
import { checkSameFields } from "./equality.js";
import { demand, INSERT } from "./locks.js";
import { forgetInCompanions } from "./removal.js";
import type { Store } from "./store.js";
import { handleOfSlot } from "./values.js";

export function insertBlank(store: Store): number {
  const { slotMap } = store;
  const slot = store.lock === undefined && store.takesBlankRows ? slotMap.insert() : -1;
  return slot < 0 ? insertDefaults(store) : slotMap.handleOf(slot);
}

const insertDefaults = /* @__PURE__ */ outOfLine((store: Store): number => insertWithCare(store, store.takeDraft()));

export function insert(store: Store, values: unknown): number {
  const draft = store.takeDraft();
  draft.read(values, "The values");
  const { slotMap } = store;
  const slot = store.lock === undefined && store.takesBlankRows ? slotMap.insert() : -1;
  if (slot < 0) return insertWithCare(store, draft);
  draft.write(slotMap, slotMap.size - 1);
  store.draft = draft;
  return slotMap.handleOf(slot);
}

/** Sees to defaults, locks, the key and room. */
function insertWithCare(store: Store, draft: Draft): number {
  draft.complete(store.defaults);
  appendRow(store, keyIn(store, draft));
  return fillLastRow(store, draft);
}

/**
 * Appends a blank row once locks, the key and room are seen to, and returns its slot. The caller writes the values, and
 * then enters the key.
 */
export function appendRow(store: Store, key: unknown): number {
  // Again after a relocation, since its listeners may have taken the key.
  for (; ; makeRoom(store, 1)) {
    admit(store, key);
    const slot = store.slotMap.insert();
    if (slot >= 0) return slot;
  }
}

/** Undefined if the arena has no key, or the draft leaves it out. */
function keyIn({ keys }: Store, draft: Draft): unknown {
  return keys && draft.has(keys.field) ? draft.valueOf(keys.field) : undefined;
}

function admit(store: Store, key: unknown): void {
  const { keys } = store;
  demand(store, INSERT);
  keys?.admit(key ?? keys.field.kind.blank);
}

function fillLastRow(store: Store, draft: Draft): number {
  const { slotMap } = store;
  draft.write(slotMap, slotMap.size - 1);
  store.draft = draft;
  store.keys?.add(slotMap.owners[slotMap.size - 1]);
  return slotMap.handleAt(slotMap.size - 1);
}

export function insertAs(store: Store, handle: unknown, values: unknown): number {
  if (!isWellFormed(handle)) throw handleError("invalid", handle);
  const slot = handle & SLOT_MASK;
  const draft = store.takeDraft();
  if (values !== undefined) draft.read(values, "The values");
  draft.complete(store.defaults);
  do {
    if (idOf(handle) !== store.slotMap.id) throw handleError("foreign", handle);
    const tenant = handleOfSlot(store, slot);
    if (tenant !== undefined) {
      const cause = tenant === handle ? "is live already" : `needs slot ${slot}, which handle ${tenant} has`;
      throw new ArenaError("OCCUPIED", `Handle ${handle} ${cause}`);
    }
    admit(store, keyIn(store, draft));
  } while (!hasRoomForClaims(store, 1, slot + 1));
  if (store.pending !== undefined) forgetInCompanions(store, handle);
  store.slotMap.insertAs(handle);
  return fillLastRow(store, draft);
}

export function insertMany(store: Store, count: number, columns: unknown = {}): Float64Array {
  checkRoom(store, checkInteger("The count", count, 0, Infinity));
  // `| 0` turns -0, and a count held as a double, into a small integer.
  return insertBatch(store, batchOfColumns(store, count | 0, columns));
}

export function insertAll(store: Store, objects: unknown): Float64Array {
  checkIterable("The entities", objects);
  return insertBatch(
    store,
    batchOfObjects(store, objects, (count) => checkRoom(store, count)),
  );
}

export function insertFrom(store: Store, source: Store): Float64Array {
  checkSameFields(store, source);
  checkRoom(store, source.slotMap.size);
  const clones = clonesOf(store, source);
  // Copies, since a relocation listener may change the source.
  const { slotMap } = source;
  const sources = new Map<Field, Source>();
  const references: [field: Field, rows: Int32Array][] = [];
  for (const field of store.shape.fields) {
    const { cell, place } = field;
    const copyColumn = (): TypedArray => source.view(field as ColumnField, 0, slotMap.size).slice();
    const each = cell ? allocating(slotMap.size * cell.stride, copyColumn) : (clones[place] ?? source.readAll(field));
    sources.set(field, { each });
    if (cell?.holdsHandles) references.push([field, Int32Array.from(each, (handle) => slotMap.rowOf(handle))]);
  }

  const handles = insertBatch(store, { count: slotMap.size, sources });
  const first = store.slotMap.size - handles.length;
  for (const [field, rows] of references) {
    const column = store.view(field as ColumnField, first, handles.length);
    for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) column[i] = handles[rows[i]];
  }
  return handles;
}

function insertBatch(store: Store, batch: Batch): Float64Array {
  const { count } = batch;
  if (count === 0) return new Float64Array(0);
  demand(store, INSERT);
  const handles = newArray(Float64Array, count);
  const { keys } = store;
  // Again after a relocation, since its listeners may have taken a key.
  for (let checked: unknown; checked !== store.slotMap; makeRoom(store, count)) {
    checked = store.slotMap;
    keys?.admitAll(count, (i) => valueAt(batch, keys.field, i));
  }
  const columns = columnSources(store, batch);

  const { slotMap } = store;
  const first = slotMap.size;
  slotMap.insertMany(count);
  for (const [field, source] of columns) {
    if (source.each) store.view(field, first, count).set(source.each as ArrayLike<number>);
    else store.fill(field, first, count, source.all);
  }
  for (const field of store.shape.loose) {
    if (batch.sources.has(field))
      for (let i = 0; i < count; i++) store.write(field, first + i, valueAt(batch, field, i));
  }
  for (let i = 0; keys && i < count; i++) keys.add(slotMap.owners[first + i]);
  return slotMap.readHandles(first, handles);
}

/** The sources of the fields with columns, made safe to read while the new rows are written. */
function columnSources({ slotMap }: Store, { sources, count }: Batch): [ColumnField, Source][] {
  const columns: [ColumnField, Source][] = [];
  for (const [field, source] of sources) {
    if (!field.cell) continue;
    const { each } = source;
    // A typed array may be the user's own, which a getter or a listener may have detached since it was checked.
    if (each) checkLength(field.subject, each, count * field.width);
    columns.push([
      field as ColumnField,
      ArrayBuffer.isView(each) ? { each: slotMap.apart(each as TypedArray) } : source,
    ]);
  }
  return columns;
}
