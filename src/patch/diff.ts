// Compares two arenas. Nothing is recorded as they change, so it does not matter how they did.
import { F32 } from "../../assembly/layout.js";
import { checkSameFieldsAndKey } from "../arena/equality.js";
import type { Store } from "../arena/store.js";
import { ArenaError, newArray, show } from "../errors.js";
import { type Choice, chosenFields } from "../format/chosen-fields.js";
import { jsonOf } from "../schema/json.js";
import type { ColumnField, Field } from "../schema/shape.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { type Changes, cloned, type FieldChanges } from "./changes.js";
import { type CellRange, findUnequal } from "./compare.js";
import { match } from "./matching.js";
import { copyBytes } from "./moves.js";

/** For fewer rows than this, the call into WebAssembly costs more than it saves. */
const WORTH_SIMD = 32;

/** The rows of `after` that have other values, among the runs that both share. */
function changedCells(before: Store, after: Store, field: ColumnField, shared: readonly number[]): number[] {
  const { cell, place, kind, width } = field;
  const [a, b] = [before, after].map((store) => store.view(field, 0, store.slotMap.size));
  // Unequal bits are not enough: all NaNs are one, and so are all true bools.
  const isDecidedByBits = cell.element.code < F32 && kind.family !== "bool";
  const differs = (row: number, old: number): boolean => {
    if (kind.family === "bool") return !a[old] !== !b[row];
    for (let i = 0; i < width; i++) if (!Object.is(a[old * width + i], b[row * width + i])) return true;
    return false;
  };
  const at = ({ slotMap }: Store, row: number): CellRange => ({
    segment: slotMap.block.segment,
    address: slotMap.addressOf(place, row),
  });
  const rows: number[] = [];
  for (let run = 0; run < shared.length; run += 3) {
    const [first, length] = [shared[run], shared[run + 2]];
    const shift = shared[run + 1] - first;
    if (length < WORTH_SIMD) {
      for (let row = first; row < first + length; row++) if (differs(row, row + shift)) rows.push(row);
      continue;
    }
    let kept = rows.length;
    findUnequal(at(before, first + shift), at(after, first), cell.stride, length, first, rows);
    if (isDecidedByBits) continue;
    for (let i = kept; i < rows.length; i++) if (differs(rows[i], rows[i] + shift)) rows[kept++] = rows[i];
    rows.length = kept;
  }
  return rows;
}

function changedLoose(before: Store, after: Store, field: Field, shared: readonly number[]): number[] {
  const older = before.shape.field(field.name);
  const [a, b] = [before, after].map(({ slotMap }) => slotMap.loose.columns[field.place]);
  const isEncoded = field.kind.hooks?.encode && older.kind.hooks?.encode;
  const rows: number[] = [];
  for (let run = 0; run < shared.length; run += 3) {
    for (let row = shared[run], old = shared[run + 1]; row < shared[run] + shared[run + 2]; row++, old++) {
      if (!Object.is(a[old], b[row]) && !(isEncoded && jsonOf(older, a[old]) === jsonOf(field, b[row]))) rows.push(row);
    }
  }
  return rows;
}

function handlesAt(slotMap: SlotMap, rows: readonly number[]): Float64Array {
  const handles = newArray(Float64Array, rows.length);
  for (let i = 0; i < rows.length; i++) handles[i] = slotMap.handleAt(rows[i]);
  return handles;
}

function valuesAt(store: Store, field: Field, rows: readonly number[], handles: Float64Array): FieldChanges {
  const { cell, place } = field;
  if (!cell) return cloned(store.shape, { field, handles, values: rows.map((row) => store.read(field, row)) });
  const cells = store.slotMap.bytesOf(place);
  const values = newArray(Uint8Array, rows.length * cell.stride);
  for (let i = 0; i < rows.length; i++) copyBytes(values, i * cell.stride, cells, rows[i] * cell.stride, cell.stride);
  return { field, handles, values };
}

function checkComparable(before: Store, after: Store, fields: readonly Field[]): void {
  checkSameFieldsAndKey(before, after);
  if (before.slotMap.id !== after.slotMap.id) {
    const ids = `${before.slotMap.id} and ${after.slotMap.id}`;
    throw new ArenaError("SCHEMA_MISMATCH", `The two arenas have the ids ${ids}. Compare an arena with its clone`);
  }
  for (const { name, kind } of [...fields.map(({ name }) => before.shape.field(name)), ...fields]) {
    if (!kind.hooks?.clone || kind.hooks.encode) continue;
    throw new TypeError(`Field ${show(name)} has clone, so it needs encode to be compared`);
  }
}

/** The caller keeps the hooks of `object` fields from changing the rows of either. */
export function diffArenas(before: Store, after: Store, choice: Choice): Changes {
  const fields = chosenFields(after, choice);
  checkComparable(before, after, fields);
  const { removed, added, shared, order, dead } = match(before.slotMap, after.slotMap);
  const changed = fields.flatMap((field) => {
    const rows = field.cell
      ? changedCells(before, after, field as ColumnField, shared)
      : changedLoose(before, after, field, shared);
    return rows.length > 0 ? valuesAt(after, field, rows, handlesAt(after.slotMap, rows)) : [];
  });
  const handles = handlesAt(after.slotMap, added);
  return {
    id: after.slotMap.id,
    shape: after.shape,
    key: after.keys?.field.name,
    fields,
    removed: handlesAt(before.slotMap, removed),
    added: { handles, fields: added.length > 0 ? fields.map((field) => valuesAt(after, field, added, handles)) : [] },
    changed,
    order,
    dead,
    isForeign: false,
  };
}
