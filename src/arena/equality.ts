// Whether two arenas have the same fields, and the same values.
import { ArenaError, show } from "../errors.js";
import { jsonOf } from "../schema/json.js";
import type { ColumnField, Field } from "../schema/shape.js";
import { INSERT, REARRANGE, whileLocked } from "./locks.js";
import type { Store } from "./store.js";

export function checkSameFields(store: Store, source: Store): void {
  const field = store.shape.difference(source.shape);
  if (field !== undefined) throw new ArenaError("SCHEMA_MISMATCH", `The two schemas differ in field ${show(field)}`);
}

export function checkSameFieldsAndKey(store: Store, source: Store): void {
  checkSameFields(store, source);
  if (store.keys?.field.name !== source.keys?.field.name) {
    throw new ArenaError(
      "SCHEMA_MISMATCH",
      `Only one arena has the key ${show((store.keys ?? source.keys)?.field.name)}`,
    );
  }
}

/** NaN is NaN, and -0 is 0. */
export function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

function sameValue(field: Field, other: Field, a: unknown, b: unknown): boolean {
  if (sameValueZero(a, b)) return true;
  if (!field.kind.hooks?.encode || !other.kind.hooks?.encode) return false;
  return jsonOf(field, a) === jsonOf(other, b);
}

export function equals(a: Store, b: Store): boolean {
  if (a.slotMap.size !== b.slotMap.size || a.shape.difference(b.shape) !== undefined) return false;
  const sameColumn = (field: Field): boolean => {
    const other = b.shape.field(field.name);
    if (field.cell) {
      // By elements, since one arena may read a vector as an array and the other as an object.
      const theirs = b.view(other as ColumnField, 0, b.slotMap.size);
      const isBool = field.kind.family === "bool";
      return a
        .view(field as ColumnField, 0, a.slotMap.size)
        .every((x, i) => (isBool ? !x === !theirs[i] : sameValueZero(x, theirs[i])));
    }
    for (let row = 0; row < a.slotMap.size; row++) {
      if (!sameValue(field, other, a.read(field, row), b.read(other, row))) return false;
    }
    return true;
  };
  return whileLocked(a, INSERT | REARRANGE, "an encode function", () =>
    whileLocked(b, INSERT | REARRANGE, "an encode function", () => a.shape.fields.every(sameColumn)),
  );
}
