// The sections of one arena's patch. See docs/patch-format.md.
import { MAX_SLOTS, SLOT_MASK } from "../../assembly/layout.js";
import type { Store } from "../arena/store.js";
import { newArray, show } from "../errors.js";
import { sortedFields } from "../format/chosen-fields.js";
import { ARENA_PATCH, bytesSection, digest, type Reader, type Section, viewOf } from "../format/envelope.js";
import { readTexts, textSection } from "../format/texts.js";
import { checkCanBeLoaded, checkCanBeSaved, decodeText, looseSection, unifyNaNs } from "../format/values.js";
import { ID_UNIT } from "../handle.js";
import type { Field, Shape } from "../schema/shape.js";
import type { Changes, FieldChanges } from "./changes.js";
import { checkId, misfit } from "./fit.js";
import { isPermutation } from "./moves.js";

/** A handle travels without its arena's id. */
const HANDLE_BYTES = 6;
/** The id, the hash of the schema, and the size and hash of the order. The numbers of the changed fields follow. */
const HEAD_WORDS = 4;

export function hashSchema(shape: Shape, key: string | undefined): number {
  const texts = sortedFields(shape).flatMap(({ name, kind }) => [name, kind.name]);
  return digest([textSection(key === undefined ? texts : [...texts, key])]) | 0;
}

function handleSection(handles: Float64Array): Section {
  const write = (bytes: Uint8Array): void => {
    const data = viewOf(bytes);
    for (let i = 0; i < handles.length; i++) {
      data.setUint32(i * HANDLE_BYTES, handles[i] >>> 0, true);
      data.setUint16(i * HANDLE_BYTES + 4, (handles[i] % ID_UNIT) / 2 ** 32, true);
    }
  };
  return { length: handles.length * HANDLE_BYTES, write };
}

/** No two of them have one slot. */
function readHandles(reader: Reader, id: number, what: string): Float64Array {
  const data = viewOf(reader.copy(what, HANDLE_BYTES));
  const handles = newArray(Float64Array, data.byteLength / HANDLE_BYTES);
  const slots = newArray(Int32Array, handles.length);
  for (let i = 0; i < handles.length; i++) {
    const rest = data.getUint32(i * HANDLE_BYTES, true) + data.getUint16(i * HANDLE_BYTES + 4, true) * 2 ** 32;
    if (rest >= ID_UNIT) throw reader.bad(`one of ${what} has a generation that does not exist`);
    handles[i] = id * ID_UNIT + rest;
    slots[i] = rest & SLOT_MASK;
  }
  slots.sort();
  for (let i = 1; i < slots.length; i++) {
    if (slots[i] === slots[i - 1]) throw reader.bad(`slot ${slots[i]} comes twice among ${what}`);
  }
  return handles;
}

function valueSection({ field, values }: FieldChanges): Section {
  const { cell } = field;
  if (!cell) return looseSection(field, values as unknown[]);
  const write = (bytes: Uint8Array): void => {
    bytes.set(values as Uint8Array);
    unifyNaNs(cell, bytes);
  };
  return { length: values.length, write };
}

/** An `object` field's values are still texts. */
function readValues(reader: Reader, field: Field, handles: Float64Array): FieldChanges {
  const what = `field ${show(field.name)}`;
  const values = field.cell
    ? reader.copy(what, field.cell.stride, handles.length)
    : readTexts(reader, handles.length, what);
  return { field, handles, values };
}

/** The oldest version that can describe the changes to these arenas, which more readers know. */
export function versionFor(arenas: readonly Changes[]): number {
  if (arenas.some(({ shape, added }) => added.handles.length > 0 && added.fields.length < shape.fields.length))
    return 3;
  return arenas.some(({ dead }) => dead.length > 0) ? 2 : 1;
}

export function sectionsOf(
  { id, shape, key, fields, removed, added, changed, order, dead }: Changes,
  version: number,
): Section[] {
  for (const field of fields) checkCanBeSaved(field);
  const all = sortedFields(shape);
  const numberOf = ({ field }: FieldChanges): number => all.indexOf(field);
  return [
    bytesSection(Int32Array.of(id, hashSchema(shape, key), order.size, order.hash, ...changed.map(numberOf))),
    handleSection(removed),
    handleSection(added.handles),
    bytesSection(order.moves),
    ...(version > 1 ? [handleSection(dead)] : []),
    ...(version > 2 ? [bytesSection(Int32Array.from(added.fields, numberOf))] : []),
    ...added.fields.map(valueSection),
    ...changed.flatMap((changes) => [handleSection(changes.handles), valueSection(changes)]),
  ];
}

/** The numbers must ascend, so one more than there are fields is enough to refuse a list of any length. */
function numberedFields(reader: Reader, all: readonly Field[], numbers: Int32Array): Field[] {
  return Array.from(numbers.subarray(0, all.length + 1), (number, i) => {
    const ascends = i === 0 || number > numbers[i - 1];
    if (!all[number] || !ascends) throw reader.bad(`field number ${number} is out of place`);
    return all[number];
  });
}

/** The fields that have values for the `count` added entities. */
function readCarried(reader: Reader, { keys }: Store, all: readonly Field[], count: number): readonly Field[] {
  if (reader.version < 3) return count > 0 ? all : [];
  const carried = numberedFields(reader, all, reader.words("the fields of the added", 1));
  if (count === 0 && carried.length > 0) throw reader.bad("it lists fields of the added, and adds nothing");
  if (count > 0 && keys && !carried.includes(keys.field)) throw reader.bad("it adds entities without their key");
  return carried;
}

/** Checks all that does not depend on the arena's entities. Runs none of the user's code: `decoded` does. */
export function readChanges(reader: Reader, store: Store): Changes {
  const { shape } = store;
  const key = store.keys?.field.name;
  const head = reader.words("the head", 1);
  const all = sortedFields(shape);
  if (head.length < HEAD_WORDS) throw reader.bad("its head is too short");
  const [id, schema, size, hash] = head;
  checkId(store, id);
  if (schema !== hashSchema(shape, key)) throw misfit("it is for another schema or key");

  const removed = readHandles(reader, id, "the removed");
  const handles = readHandles(reader, id, "the added");
  const moves = reader.words("the moves", 3);
  const dead = reader.version > 1 ? readHandles(reader, id, "the dead") : new Float64Array(0);
  if (size < removed.length || size > MAX_SLOTS) throw reader.bad(`it cannot remove ${removed.length} of ${size} rows`);
  if (!isPermutation(moves, size - removed.length + handles.length)) throw reader.bad("its moves lose or repeat rows");
  const carried = readCarried(reader, store, all, handles.length);
  const added = { handles, fields: carried.map((field) => readValues(reader, field, handles)) };
  const changed = numberedFields(reader, all, head.subarray(HEAD_WORDS)).map((field) => {
    const owners = readHandles(reader, id, "the changed");
    if (owners.length === 0) throw reader.bad(`it lists field ${show(field.name)} and no change to it`);
    return readValues(reader, field, owners);
  });
  const gone = new Set(removed);
  for (const others of gone.size > 0 ? [added, ...changed] : []) {
    const twice = others.handles.find((handle) => gone.has(handle));
    if (twice) throw reader.bad(`it both removes and keeps handle ${twice}`);
  }
  const fields = all.filter((field) => carried.includes(field) || changed.some((other) => other.field === field));
  return { id, shape, key, fields, removed, added, changed, order: { size, hash, moves }, dead, isForeign: true };
}

export function decoded(changes: Changes): Changes {
  const decode = (list: readonly FieldChanges[]): FieldChanges[] =>
    list.map(({ field, handles, values }) => {
      if (!field.kind.hooks) return { field, handles, values };
      checkCanBeLoaded(field);
      return {
        field,
        handles,
        values: (values as string[]).map((text, i) =>
          decodeText(ARENA_PATCH, field, text, () => `handle ${handles[i]}`),
        ),
      };
    });
  const { added, changed } = changes;
  return { ...changes, added: { handles: added.handles, fields: decode(added.fields) }, changed: decode(changed) };
}
