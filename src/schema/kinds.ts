// Each kind of field, in one place: its default, its check, and how it lies in a column.
import { checkInteger, checkLength, checkType, isArrayLike } from "../checks.js";
import { mismatch } from "../errors.js";
import { handleIn, isWellFormed } from "../handle.js";
import { ELEMENTS, type Element, readElement, writeElement } from "./elements.js";
import { checkComponents, NAMED_VECTORS, type NamedVector } from "./named-vectors.js";
import type { AnyVectorType, NamedVectorType, NumericType, ObjectOptions, ObjectType } from "./types.js";

export interface Cell {
  readonly element: Element;
  /** Elements in one row. */
  readonly width: number;
  /** Bytes in one row. */
  readonly stride: number;
  /** How a value that is not simply one element is read and written. */
  readonly codec: Codec | undefined;
  /** For a named vector, the names of its elements, as in its `Kind`. */
  readonly components: readonly string[] | undefined;
  /** Whether its elements, which are then f64, are handles. */
  readonly holdsHandles: boolean;
}

interface Codec {
  read(data: DataView, at: number): unknown;
  write(data: DataView, at: number, checked: unknown): void;
}

export interface Kind {
  readonly family: "number" | "bool" | "handle" | "vector" | "string" | "object";
  /** Kinds with one name hold the same data: "f32", "f32x3", "object". A "vec3" has the name "f32x3" too. */
  readonly name: string;
  /** For a named vector only: ["x", "y"], and so on. */
  readonly components: readonly string[] | undefined;
  /** The default of a scalar, a string or an object. */
  readonly blank: unknown;
  /** Undefined if the values are kept in JavaScript. */
  readonly cell: Cell | undefined;
  readonly hooks: ObjectOptions<unknown> | undefined;
  /** Returns the value in a form that no code of the user's can change, or throws an error that names `subject`. */
  readonly check: (value: unknown, subject: string) => unknown;
}

// All kinds are made here so that they have one shape, which keeps reading their properties fast.
function kind(
  family: Kind["family"],
  name: string,
  blank: unknown,
  check: Kind["check"],
  cell?: Cell,
  hooks?: Kind["hooks"],
): Kind {
  return { family, name, components: cell?.components, blank, cell, hooks, check };
}

function elementOf(type: NumericType | "handle"): Element {
  return ELEMENTS[type === "handle" ? "f64" : type];
}

function cellOf(type: NumericType | "handle", width = 1, codec?: Codec, components?: readonly string[]): Cell {
  const [element, holdsHandles] = [elementOf(type), type === "handle"];
  return { element, width, stride: width * element.array.BYTES_PER_ELEMENT, codec, components, holdsHandles };
}

export function readCell({ element, codec }: Cell, data: DataView, at: number): unknown {
  return codec === undefined ? readElement(element.code, data, at) : codec.read(data, at);
}

export function writeCell({ element, codec }: Cell, data: DataView, at: number, checked: unknown): void {
  if (codec === undefined) writeElement(element.code, data, at, checked as number);
  else codec.write(data, at, checked);
}

function typed(type: string): Kind["check"] {
  return (value, subject) => {
    checkType(subject, value, type);
    return value;
  };
}

function checkFloat(value: unknown, subject: string): number {
  if (typeof value !== "number") throw mismatch(subject, "a number", value);
  return value;
}

function checkHandle(value: unknown, subject: string): number {
  if (isWellFormed(value)) return value;
  if (value === 0) return 0;
  const handle = handleIn(value);
  if (isWellFormed(handle)) return handle;
  throw mismatch(subject, "a handle or NULL_HANDLE", value, typeof value === "number");
}

export function elementCheck({ element: { range }, holdsHandles }: Cell): Kind["check"] {
  if (holdsHandles) return checkHandle;
  return range ? (value, subject) => checkInteger(subject, value, range[0], range[1]) : checkFloat;
}

/** Checks a vector, and puts its elements into `target` from `first` on. */
export function checkElements(
  { width, components, holdsHandles, element: { range } }: Cell,
  value: unknown,
  subject: string,
  target: number[] | Float64Array,
  first: number,
): void {
  if (components !== undefined) {
    checkComponents(components, value, subject, target, first);
    return;
  }
  if (!isArrayLike(value))
    throw mismatch(subject, `an array of ${width} ${holdsHandles ? "handles" : "numbers"}`, value);
  checkLength(subject, value, width);
  for (let i = 0; i < width; i++) {
    const element = value[i];
    if (holdsHandles) target[first + i] = checkHandle(element, subject);
    else if (range === undefined && typeof element === "number") target[first + i] = element;
    else target[first + i] = range ? checkInteger(subject, element, range[0], range[1]) : checkFloat(element, subject);
  }
}

function isNumeric(type: unknown): type is NumericType {
  return typeof type === "string" && Object.hasOwn(ELEMENTS, type);
}

function isNamedVector(type: unknown): type is NamedVectorType {
  return typeof type === "string" && Object.hasOwn(NAMED_VECTORS, type);
}

function vectorKind({ element: type, width }: AnyVectorType, subject: string, named?: NamedVector): Kind {
  if (!isNumeric(type) && type !== "handle")
    throw mismatch(`The element of ${subject}`, 'a numeric type or "handle"', type);
  checkInteger(`The width of ${subject}`, width, 1, 64);
  const element = elementOf(type);
  const bytes = element.array.BYTES_PER_ELEMENT;
  const check: Kind["check"] = (value, subject) => {
    const copy: number[] = [];
    checkElements(cell, value, subject, copy, 0);
    return copy;
  };
  const read: Codec["read"] = (data, at) => {
    const values: number[] = [];
    for (let i = 0; i < width; i++) values.push(readElement(element.code, data, at + i * bytes));
    return values;
  };
  const write: Codec["write"] = (data, at, values) => {
    for (let i = 0; i < width; i++) writeElement(element.code, data, at + i * bytes, (values as number[])[i]);
  };
  const cell = cellOf(type, width, { read: named?.read ?? read, write }, named?.components);
  return kind("vector", `${type}x${width}`, undefined, check, cell);
}

function objectKind({ clone, encode, decode }: ObjectType, subject: string): Kind {
  const hooks = { clone, encode, decode };
  for (const [name, hook] of Object.entries(hooks)) {
    if (hook !== undefined) checkType(`The ${name} of ${subject}`, hook, "function");
  }
  return kind("object", "object", undefined, (value) => value, undefined, hooks);
}

/** Checks one entry of a schema. `expected` is what the error asks for, where that is not any type of field. */
export function kindOf(type: unknown, subject: string, expected?: string): Kind {
  if (isNumeric(type)) return kind("number", type, 0, elementCheck(cellOf(type)), cellOf(type));
  if (type === "handle") return kind(type, type, 0, checkHandle, cellOf(type));
  if (type === "string") return kind(type, type, "", typed(type));
  if (type === "bool") {
    const read: Codec["read"] = (data, at) => data.getUint8(at) !== 0;
    const write: Codec["write"] = (data, at, value) => data.setUint8(at, value ? 1 : 0);
    return kind(type, type, false, typed("boolean"), cellOf("u8", 1, { read, write }));
  }
  if (isNamedVector(type)) {
    const named = NAMED_VECTORS[type];
    return vectorKind({ type: "vector", element: "f32", width: named.components.length }, subject, named);
  }
  const declared = type as AnyVectorType | ObjectType | undefined;
  if (declared?.type === "vector") return vectorKind(declared, subject);
  if (declared?.type === "object") return objectKind(declared, subject);
  const types = `${Object.keys(ELEMENTS).join(", ")}, bool, handle, string, vec2, vec3, vec4, vector(), object() or optional()`;
  throw mismatch(`The type of ${subject}`, expected ?? types, type);
}

/** Checks what a sortable field is compared with, which need not fit the field. A ref gives its handle. */
export function checkOperand({ family, blank }: Kind, value: unknown, subject: string): unknown {
  const operand = family === "handle" ? handleIn(value) : value;
  checkType(subject, operand, typeof blank);
  return operand;
}

/** Whether its values have an order. */
export function isSortable({ family }: Kind): boolean {
  return family !== "vector" && family !== "object";
}

export function canBeKey({ family, cell }: Kind): boolean {
  return family === "string" || (family === "number" && cell?.element.range !== undefined);
}
