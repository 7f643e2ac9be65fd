// Reads and checks the values of many entities in full before any is written.
import { checkLength, checkRecord, isArrayLike } from "../checks.js";
import { mismatch, newArray } from "../errors.js";
import { draftOf } from "./draft.js";
import { elementCheck } from "./kinds.js";
import type { Field, Shape } from "./shape.js";

/** One field's checked values: one for all, or `each` entity's (for a vector, element by element). */
export type Source = { readonly each: ArrayLike<unknown> } | { readonly each?: undefined; readonly all: unknown };

export interface Batch {
  readonly count: number;
  readonly sources: ReadonlyMap<Field, Source>;
}

export function batchOfColumns(shape: Shape, count: number, columns: unknown): Batch {
  checkRecord("The columns", columns);
  const sources = new Map<Field, Source>();
  for (const [name, input] of Object.entries(columns)) {
    if (input === undefined) continue;
    const field = shape.field(name);
    sources.set(field, sourceOf(field, count, input));
  }
  return { count, sources };
}

function sourceOf(field: Field, count: number, input: unknown): Source {
  const { kind, cell, subject } = field;
  if (kind.family === "object" && !Array.isArray(input)) throw mismatch(subject, "an array", input);
  const isOneVector = kind.family === "vector" && isArrayLike(input) && input.length === cell?.width;
  if (isOneVector || !isArrayLike(input)) return { all: kind.check(input, subject) };

  const length = count * (cell?.width ?? 1);
  checkLength(subject, input, length);
  const isRaw = cell !== undefined && input instanceof cell.element.array && ArrayBuffer.isView(input);
  // Any element of the column's own type is a valid number, so these need neither a check nor a copy.
  if (isRaw && (kind.family === "number" || kind.family === "vector")) return { each: input };

  let { check } = kind;
  if (cell && kind.family === "vector") check = elementCheck(cell.element);
  if (isRaw && kind.family === "bool") check = (byte) => byte !== 0;
  const each: { [i: number]: unknown; length: number } = cell ? newArray(cell.element.array, length) : [];
  let i = 0;
  try {
    for (; i < length; i++) each[i] = check(input[i], subject);
  } catch (error) {
    throw at(i, error, subject);
  }
  return { each };
}

/** Adds the position to an error of ours, which starts with `subject`. */
function at(index: number, error: unknown, subject: string): unknown {
  if (error instanceof Error && error.message.startsWith(subject)) error.message += ` (at index ${index})`;
  return error;
}

/** `checkCount` sees the count as it rises, so that an endless iterable ends in its error. */
export function batchOfObjects(shape: Shape, objects: Iterable<unknown>, checkCount: (count: number) => void): Batch {
  const sources = new Map<Field, { each: unknown[] }>();
  let count = 0;
  const pad = ({ kind, cell }: Field, each: unknown[]): void => {
    while (each.length < count * (cell?.width ?? 1)) each.push(cell ? 0 : kind.blank);
  };
  for (const values of objects) {
    checkCount(count + 1);
    const draft = draftOf(shape, values);
    for (let i = 0; i < draft.length; i += 2) {
      const field = draft[i] as Field;
      const source = sources.get(field) ?? { each: [] };
      if (source.each.length === 0) sources.set(field, source);
      pad(field, source.each);
      if (field.kind.family === "vector") source.each.push(...(draft[i + 1] as number[]));
      else source.each.push(draft[i + 1]);
    }
    count++;
  }
  for (const [field, { each }] of sources) pad(field, each);
  return { count, sources };
}

/** One entity's value for a scalar, string or object field. */
export function valueAt(batch: Batch, field: Field, index: number): unknown {
  const source = batch.sources.get(field);
  if (!source) return field.kind.blank;
  return source.each ? source.each[index] : source.all;
}
