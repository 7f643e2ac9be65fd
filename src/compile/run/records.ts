// Reads scalars and tables from records and plain arrays, and writes results back. Any property may be an accessor, so
// all of this may run the user's code. The loops count by index, since a steady run must not allocate.
import { mismatch, newArray } from "../../errors.js";
import { handleIn, isWellFormed } from "../../handle.js";
import type { Combining } from "../ir/program.js";
import { type RecordScalar, type RecordTable, type ScalarType, showPath } from "../ir/records.js";
import { fieldBehind, isKeyOf } from "../ref-fields.js";

const NO_ELEMENTS: readonly unknown[] = [];

type Holder = Record<string, unknown>;

const EXPECTED: Readonly<Record<ScalarType, string>> = {
  number: "a number",
  whole: "a whole number",
  bool: "a boolean",
  handle: "a handle, a ref or null",
  object: "an object",
  presence: "an object or null",
};

function isHolder(value: unknown): value is Holder {
  return typeof value === "object" && value !== null;
}

function wrong(name: string, keys: readonly (string | number)[], expected: string, value: unknown): Error {
  return mismatch(`The value of ${showPath(name, keys)}`, expected, value);
}

/** Puts the value there as a kernel holds it, unless it is not of that type. */
function put(type: ScalarType, value: unknown, target: Float64Array | Uint8Array, at: number): boolean {
  if (type === "object") return isHolder(value);
  if (type === "bool" || type === "presence") {
    target[at] = value ? 1 : 0;
    return type === "bool" ? typeof value === "boolean" : typeof value === "object";
  }
  const number = type === "handle" ? (handleIn(value) ?? (value === null ? 0 : value)) : value;
  if (typeof number !== "number") return false;
  target[at] = number;
  return (
    type === "number" || (type === "whole" ? Number.isInteger(number) : Object.is(number, 0) || isWellFormed(number))
  );
}

/** The object that the first `depth` keys lead to. Undefined if there is a null on the way that the path allows. */
function holderAt(root: object, { name, keys, nullAfter }: RecordScalar, depth: number): Holder | undefined {
  let holder = root as Holder;
  for (let i = 0; i < depth; i++) {
    const next = holder[keys[i]];
    if (next === null && nullAfter?.includes(i + 1)) return undefined;
    if (!isHolder(next)) throw wrong(name, keys.slice(0, i + 1), "an object", next);
    holder = next;
  }
  return holder;
}

export function readScalar(root: object, scalar: RecordScalar, target: Float64Array, at: number): void {
  const { name, keys, type } = scalar;
  const holder = holderAt(root, scalar, keys.length - 1);
  const value = keys.length === 0 ? root : holder?.[keys[keys.length - 1]];
  if (!holder) target[at] = 0;
  else if (!put(type, value, target, at)) throw wrong(name, keys, EXPECTED[type], value);
}

/** One scalar of each element of an array. */
export class GatheredTable {
  /** Another one whenever the array's length changes. */
  cells: Float64Array | Uint8Array;
  private readonly root: object;
  private readonly table: RecordTable;

  constructor(root: object, table: RecordTable) {
    this.root = root;
    this.table = table;
    this.cells = this.newCells(0);
  }

  private newCells(length: number): Float64Array | Uint8Array {
    const { type } = this.table;
    return type === "bool" || type === "presence" ? newArray(Uint8Array, length) : newArray(Float64Array, length);
  }

  /** Without `withElements`, only the number of cells is right. */
  read(withElements: boolean): void {
    const { name, keys, inner, type, nullAfter } = this.table;
    const array: unknown = holderAt(this.root, this.table, keys.length) ?? NO_ELEMENTS;
    if (!Array.isArray(array) && !(ArrayBuffer.isView(array) && "length" in array)) {
      throw wrong(name, keys, "an array", array);
    }
    const { length } = array as ArrayLike<unknown>;
    if (length !== this.cells.length) this.cells = this.newCells(length);
    const { cells } = this;
    for (let i = 0; withElements && i < length; i++) {
      let value = (array as ArrayLike<unknown>)[i];
      let depth = 0;
      for (; depth < inner.length; depth++) {
        if (value === null && nullAfter?.includes(keys.length + 1 + depth)) break;
        if (!isHolder(value)) throw this.wrongElement(i, depth, "an object", value);
        value = value[inner[depth]];
      }
      if (depth < inner.length) cells[i] = 0;
      else if (typeof value === "number" && type === "number") cells[i] = value;
      else if (!put(type, value, cells, i)) throw this.wrongElement(i, inner.length, EXPECTED[type], value);
    }
  }

  private wrongElement(index: number, depth: number, expected: string, value: unknown): Error {
    const { name, keys, inner, isAssumed } = this.table;
    const error = wrong(name, [...keys, index, ...inner.slice(0, depth)], expected, value);
    if (isAssumed && depth === inner.length && (typeof value === "boolean" || isHolder(value))) {
      error.message +=
        ". The array was empty when the kernel was compiled. Give it an element first, to show its types";
    }
    return error;
  }
}

function unwritable(name: string, keys: readonly string[], why: string): TypeError {
  return new TypeError(`The kernel writes ${showPath(name, keys)}, which ${why}`);
}

/** A plain array of numbers that effects write. They change the gathered cells, and those that differ are written back. */
export class WrittenArray {
  private readonly array: number[];
  private readonly name: string;
  private readonly gathered: GatheredTable;
  private before = new Float64Array(0);

  constructor(array: object, name: string, gathered: GatheredTable) {
    this.array = array as number[];
    this.name = name;
    this.gathered = gathered;
  }

  /** Comes after the cells have been read. */
  prepare(): void {
    const { cells } = this.gathered;
    if (cells.length > 0 && Object.isFrozen(this.array)) throw unwritable(this.name, [], "is frozen");
    if (this.before.length !== cells.length) this.before = newArray(Float64Array, cells.length);
    this.before.set(cells);
  }

  write(): void {
    const { array, before } = this;
    const { cells } = this.gathered;
    // A getter or a setter may have shortened the array.
    for (let i = 0; i < cells.length && i < array.length; i++) if (!Object.is(cells[i], before[i])) array[i] = cells[i];
  }
}

function descriptorOf(holder: object, key: string): PropertyDescriptor | undefined {
  for (let object: object | null = holder; object !== null; object = Object.getPrototypeOf(object)) {
    const found = Object.getOwnPropertyDescriptor(object, key);
    if (found) return found;
  }
  return undefined;
}

/** Halves go to the even neighbour. */
function nearestIn([low, high]: readonly [number, number], value: number): number {
  const rounded = Math.round(value);
  const even = rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
  return Math.min(Math.max(even, low), high) || 0;
}

/** A scalar of a record that an effect writes. */
export class WrittenScalar {
  /** All that the run wrote to it, combined, and then its value as it stands. */
  readonly numbers: Float64Array = new Float64Array(2);
  isDue = false;
  private readonly root: object;
  private readonly scalar: RecordScalar;
  private readonly combining: Combining;
  private readonly key: string;
  /** The object that has the property. What follows is known of this one, since looking it up allocates. */
  private holder: Holder | undefined = undefined;
  private hasSetter = false;
  /** For a ref's integer field. */
  private range: readonly [number, number] | undefined = undefined;
  /** If the path goes through an optional field of a ref: that ref, and the field's name. */
  private optional: { readonly ref: Holder; readonly name: string } | undefined = undefined;

  constructor(root: object, scalar: RecordScalar, combining: Combining) {
    this.root = root;
    this.scalar = scalar;
    this.combining = combining;
    this.key = scalar.keys[scalar.keys.length - 1];
  }

  /** Throws unless the property has the right type, and can be written. */
  prepare(): void {
    const { name, keys } = this.scalar;
    const holder = holderAt(this.root, this.scalar, keys.length - 1);
    this.isDue = false;
    // The kernel finds the same null, and so writes nothing.
    if (!holder) return;
    const value = this.readFrom(holder);
    if (holder !== this.holder) this.examine(holder);
    // A record may be frozen at any time. To store what a plain property holds already finds that out, and changes nothing.
    if (!this.hasSetter && !Reflect.set(holder, this.key, value))
      throw unwritable(name, keys, "is frozen or read-only");
  }

  private examine(holder: Holder): void {
    const field = fieldBehind(holder, this.key);
    if (field && isKeyOf(holder, field)) throw unwritable(this.scalar.name, this.scalar.keys, "is a key. Use set");
    this.range = field?.kind.family === "number" ? field.cell?.element.range : undefined;
    this.hasSetter = descriptorOf(holder, this.key)?.set !== undefined;
    this.optional = undefined;
    for (const [depth, name] of this.scalar.keys.slice(0, -1).entries()) {
      const ref = holderAt(this.root, this.scalar, depth) as Holder;
      if (fieldBehind(ref, name)?.optional) this.optional = { ref, name };
    }
    this.holder = holder;
  }

  private readFrom(holder: Holder): unknown {
    const { name, keys, type } = this.scalar;
    const value = holder[this.key];
    if (!put(type, value, this.numbers, 1)) throw wrong(name, keys, EXPECTED[type], value);
    return value;
  }

  /** It reads the property again, because that may be a field which the run has changed, or have a second path. */
  write(): void {
    const { numbers, combining, range, optional } = this;
    // A member counts only if its field is there in the end.
    if (!this.isDue || optional?.ref[optional.name] === null) return;
    const holder = this.holder as Holder;
    let result = numbers[0];
    if (combining !== "assign") this.readFrom(holder);
    if (combining === "add") result += numbers[1];
    else if (combining !== "assign") result = Math[combining](result, numbers[1]);
    holder[this.key] = this.scalar.type === "bool" ? result !== 0 : range ? nearestIn(range, result) : result;
  }
}
