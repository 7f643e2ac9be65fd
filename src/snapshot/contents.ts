// Takes a snapshot apart and checks its structure, without regard to the schema that it is to be opened with.
import { MAX_ID, MAX_SLOTS } from "../../assembly/layout.js";
import { show } from "../errors.js";
import { ARENA_SNAPSHOT, Reader, viewOf } from "../format/envelope.js";
import { readTexts } from "../format/texts.js";
import { canBeKey, type Kind, kindOf } from "../schema/kinds.js";
import { MAX_FIELDS } from "../schema/shape.js";
import type { SavedSlots } from "../wasm/saved-slots.js";
import { type Counts, readSlots } from "./slots.js";

export interface SavedField {
  readonly kind: Kind;
  /** A column's bytes, or a text for each row. */
  readonly values: Uint8Array | string[];
}

export interface Contents extends Counts {
  readonly id: number;
  readonly maxSize: number;
  readonly key: string | undefined;
  readonly fields: ReadonlyMap<string, SavedField>;
  readonly slots: SavedSlots;
}

function kindNamed(reader: Reader, name: string, what: string): Kind {
  const [, element, width] = /^(\w+)x([1-9]\d?)$/.exec(name) ?? [];
  const type = element ? { type: "vector", element, width: Number(width) } : name === "object" ? { type: name } : name;
  try {
    return kindOf(type, what);
  } catch (cause) {
    throw reader.bad(`${what} has the unknown type ${show(name)}`, { cause });
  }
}

export function contentsOf(input: unknown): Contents {
  const reader = new Reader(ARENA_SNAPSHOT, input);
  const words = viewOf(reader.next("the counts", 7 * 4));
  const count = (index: number, name: string, low: number, high: number): number => {
    const value = words.getUint32(index * 4, true);
    if (value < low || value > high) throw reader.bad(`its ${name} is ${value}, not ${low} to ${high}`);
    return value | 0;
  };
  const id = count(0, "id", 1, MAX_ID);
  const maxSize = count(1, "maxSize", 0, MAX_SLOTS);
  const size = count(2, "size", 0, maxSize);
  const slotCount = count(3, "slot count", size, MAX_SLOTS);
  const freeCount = count(4, "count of free slots", 0, slotCount - size);
  const fieldCount = count(5, "field count", 0, MAX_FIELDS);
  const keyNumber = count(6, "key field", 0, fieldCount);

  const schema = readTexts(reader, fieldCount * 2, "the schema");
  const slots = readSlots(reader, { size, slotCount, freeCount });
  const fields = new Map<string, SavedField>();
  for (let i = 0; i < fieldCount; i++) {
    const name = schema[i * 2];
    const what = `field ${show(name)}`;
    const kind = kindNamed(reader, schema[i * 2 + 1], what);
    if (fields.has(name)) throw reader.bad(`${what} comes twice`);
    if (i === keyNumber - 1 && !canBeKey(kind)) throw reader.bad(`${what} cannot be the key`);
    const values = kind.cell ? reader.next(what, size * kind.cell.stride) : readTexts(reader, size, what);
    fields.set(name, { kind, values });
  }
  reader.finish();
  const key = keyNumber > 0 ? schema[(keyNumber - 1) * 2] : undefined;
  return { id, maxSize, size, slotCount, freeCount, key, fields, slots };
}
