// Reads and checks the values of many entities in full before any is written.
import { checkLength, checkRecord, isArrayLike } from "../checks.js";
import { mismatch, newArray } from "../errors.js";
import { isRef } from "../handle.js";
import { type Default, Draft, defaultValue } from "./draft.js";
import type { TypedArray } from "./elements.js";
import { elementCheck } from "./kinds.js";
import { checkComponent, checkComponents, lengthOfList } from "./named-vectors.js";
import type { Field, Shape } from "./shape.js";

/** One field's checked values: one for all, or `each` entity's (for a vector, element by element). */
export type Source = { readonly each: ArrayLike<unknown> } | { readonly each?: undefined; readonly all: unknown };

export interface Batch {
  readonly count: number;
  readonly sources: ReadonlyMap<Field, Source>;
}

/** What an arena makes of the values that it is given. */
interface Intake {
  readonly shape: Shape;
  readonly defaults: readonly Default[];
}

export function batchOfColumns({ shape, defaults }: Intake, count: number, columns: unknown): Batch {
  checkRecord("The columns", columns);
  const sources = new Map<Field, Source>();
  for (const [name, input] of Object.entries(columns)) {
    if (input === undefined) continue;
    const field = shape.declaredField(name);
    if (field.optional) for (const source of sourcesOfOptional(shape, field, count, input)) sources.set(...source);
    else sources.set(field, sourceOf(field, count, input));
  }
  if (sources.size === 0 || !shape.isPlainObject(columns)) shape.checkHoldsValues("The columns", columns);
  for (const given of defaults) {
    const { field, value } = given;
    if (sources.has(field)) continue;
    const isMade = field.kind.family === "object";
    sources.set(field, isMade ? { each: Array.from({ length: count }, () => defaultValue(given)) } : { all: value });
  }
  return { count, sources };
}

/** Takes one object or null for all, or a list of `count`. Gives a source for the bool, and one for each member. */
function sourcesOfOptional(shape: Shape, field: Field, count: number, input: unknown): Iterable<[Field, Source]> {
  const draft = new Draft(shape);
  const fields = shape.withMembers(field.name);
  if (!Array.isArray(input)) {
    draft.stage(field, input);
    return fields.map((each) => [each, { all: draft.valueOf(each) }]);
  }
  checkLength(field.subject, input, count);
  const gatherings = fields.map((each) => new Gathering(each));
  for (let i = 0; i < count; i++) {
    try {
      draft.stage(field, input[i]);
    } catch (error) {
      throw at(i, error, "The value of field");
    }
    for (const gathering of gatherings) gathering.take(draft, i);
  }
  return fields.map((each, i) => [each, gatherings[i].finish(count)]);
}

function sourceOf(field: Field, count: number, input: unknown): Source {
  const { kind, cell, subject } = field;
  if (kind.components) return sourceOfNamedVector(field, kind.components, count, input);
  if (kind.family === "object" && !Array.isArray(input)) throw mismatch(subject, "an array", input);
  const isOneVector = kind.family === "vector" && isArrayLike(input) && input.length === cell?.width;
  // A ref may have a field called `length`.
  const isOneRef = kind.family === "handle" && isRef(input);
  if (isOneVector || isOneRef || !isArrayLike(input)) return { all: kind.check(input, subject) };

  const length = count * (cell?.width ?? 1);
  checkLength(subject, input, length);
  const isRaw = cell !== undefined && input instanceof cell.element.array && ArrayBuffer.isView(input);
  // Any element of the column's own type is a valid number, so these need neither a check nor a copy.
  if (isRaw && kind.family !== "bool" && !cell.holdsHandles) return { each: input };

  let { check } = kind;
  if (cell && kind.family === "vector") check = elementCheck(cell);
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

/** Takes one vector for all, `count` vectors, or all their numbers in one flat list. */
function sourceOfNamedVector(field: Field, components: readonly string[], count: number, input: unknown): Source {
  const { kind, subject, width } = field;
  const length = typeof input === "object" && input !== null ? lengthOfList(input) : undefined;
  if (length === undefined) return { all: kind.check(input, subject) };

  let items = input as ArrayLike<unknown>;
  // With `count` equal to `width`, only the items tell one vector from a list of them. The copy reads each item once.
  if (length === width) items = components.map((_, i) => (input as unknown[])[i]);
  if (length === width && (length !== count || typeof items[0] !== "object"))
    return { all: kind.check(items, subject) };

  const isFlat = length === count * width;
  if (!isFlat && (length !== count || ArrayBuffer.isView(items))) {
    throw mismatch(
      subject,
      `of length ${width} (one vector), ${count} (vectors) or ${count * width} (numbers)`,
      length,
      true,
    );
  }
  if (items instanceof Float32Array && ArrayBuffer.isView(items)) return { each: items };

  const each = newArray(Float32Array, count * width);
  let i = 0;
  try {
    if (isFlat) for (; i < length; i++) each[i] = checkComponent(items[i], subject, components[i % width]);
    else for (; i < length; i++) checkComponents(components, items[i], subject, each, i * width);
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

/** One field's values as they come in, with gaps for the entities that leave it out. */
class Gathering {
  readonly #field: Field;
  #values: unknown[] | TypedArray;

  constructor(field: Field) {
    this.#field = field;
    // A plain array could not hold the elements of millions of vectors.
    this.#values = field.cell ? new field.cell.element.array(0) : [];
  }

  /** The values of `count` entities, and maybe room for more. */
  #extend(count: number): unknown[] | TypedArray {
    const { cell, kind } = this.#field;
    const values = this.#values;
    if (Array.isArray(values)) while (values.length < count) values.push(kind.blank);
    else if (cell && values.length < count * cell.width) {
      this.#values = newArray(cell.element.array, Math.max(count * cell.width, values.length * 2));
      this.#values.set(values);
    }
    return this.#values;
  }

  take(draft: Draft, index: number): void {
    const values = this.#extend(index + 1);
    if (this.#field.cell) draft.copyElements(this.#field, values, index);
    else values[index] = draft.valueOf(this.#field);
  }

  finish(count: number): Source {
    const values = this.#extend(count);
    return { each: Array.isArray(values) ? values : values.subarray(0, count * this.#field.width) };
  }
}

/** `checkCount` sees the count as it rises, so that an endless iterable ends in its error. */
export function batchOfObjects(
  { shape, defaults }: Intake,
  objects: Iterable<unknown>,
  checkCount: (count: number) => void,
): Batch {
  const gatherings = new Map<Field, Gathering>();
  const draft = new Draft(shape);
  let count = 0;
  for (const values of objects) {
    checkCount(count + 1);
    draft.read(values, "The values");
    draft.complete(defaults);
    for (let i = 0; i < draft.count; i++) {
      const field = draft.fieldAt(i);
      if (!gatherings.has(field)) gatherings.set(field, new Gathering(field));
      gatherings.get(field)?.take(draft, count);
    }
    count++;
  }
  return { count, sources: new Map(Array.from(gatherings, ([field, values]) => [field, values.finish(count)])) };
}

/** One entity's value for a scalar, string or object field. */
export function valueAt(batch: Batch, field: Field, index: number): unknown {
  const source = batch.sources.get(field);
  if (!source) return field.kind.blank;
  return source.each ? source.each[index] : source.all;
}
