// The names that a source may use: the arena's fields, the parameters, and what is bound among those.
import { storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import { checkOwnsItsData, checkRecord, classOf } from "../checks.js";
import { mismatch, show } from "../errors.js";
import { type Intrinsic, intrinsicOf } from "../intrinsics.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { ELEMENTS, type TypedArray } from "../schema/elements.js";
import { type Kind, kindOf } from "../schema/kinds.js";
import { type Field, Shape } from "../schema/shape.js";

/** An object among the parameters. */
interface Bound {
  readonly name: string;
  /** Its place among those of its sort in the signature. */
  readonly index: number;
  /** The index of the first that is the same object, which may be its own. */
  readonly first: number;
}

export interface BoundArena extends Bound {
  readonly shape: Shape;
  readonly key: Field | undefined;
  /** Whether it is the arena that the kernel runs over. */
  readonly isOwn: boolean;
}

/** A typed array, or a plain array that is empty or starts with a number. */
export interface BoundTable extends Bound {
  /** That of a field with the array's type of element. For a plain array it is f64. */
  readonly kind: Kind;
  /** For a plain array, the same array among the records. */
  readonly record: BoundRecord | undefined;
}

/** A record, or any plain array. */
export type BoundRecord = Bound;

export interface BoundConstant {
  readonly name: string;
  readonly value: number | boolean;
}

/** A function among the parameters, which is never called: the user's, or one of the package's own. */
export type BoundFunction = Bound & ({ readonly kind: "user"; readonly text: string } | { readonly kind: Intrinsic });

export type SourceKind = "text" | "function";

/** What `compile` was given, apart from the source's text. */
export interface Signature {
  readonly sourceKind: SourceKind;
  readonly shape: Shape;
  readonly key: Field | undefined;
  /** Those that take a value at each run. */
  readonly parameters: Shape;
  readonly arenas: readonly BoundArena[];
  readonly tables: readonly BoundTable[];
  readonly records: readonly BoundRecord[];
  readonly constants: readonly BoundConstant[];
  /** None if the source is text. */
  readonly functions: readonly BoundFunction[];
}

/** The objects that a signature names, in its order. */
export interface BoundObjects {
  readonly arenas: readonly Store[];
  readonly tables: readonly (TypedArray | readonly unknown[])[];
  readonly records: readonly object[];
}

type Sort = "type" | "constant" | "arena" | "typed array" | "record" | "function";

/** Classes that keep what they hold out of their properties. */
const NO_RECORDS = /^((Weak)?(Map|Set)|Promise|World|SpatialIndex|SecondaryMap|Links|Query|Number|Boolean|String)$/;

/** Whether it comes from `vector()`, `object()` or `optional()`, or is a copy of what does. */
function isFieldType(value: { readonly type?: unknown }): boolean {
  if (!("type" in value)) return false;
  const { type } = value;
  if (type === "object") return Object.keys(value).every((key) => ["type", "clone", "encode", "decode"].includes(key));
  return (type === "vector" && "element" in value) || (type === "optional" && "fields" in value);
}

/** What is nothing else counts as a type, and fails as one. */
function sortOf(value: unknown): Sort {
  if (typeof value === "number" || typeof value === "boolean") return "constant";
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return "type";
  // A ref comes first, since its fields may have any names.
  if (INHERITS_VALUES in value || Array.isArray(value)) return "record";
  if ("rowOf" in value && typeof value.rowOf === "function") return "arena";
  if (ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(classOf(value))) return "typed array";
  return isFieldType(value) || NO_RECORDS.test(classOf(value)) ? "type" : "record";
}

function isTable(value: unknown): boolean {
  if (!Array.isArray(value)) return sortOf(value) === "typed array";
  return value.length === 0 || typeof value[0] === "number";
}

function kindOfTable(name: string, list: unknown): Kind {
  if (Array.isArray(list)) return kindOf("f64", "");
  const types = Object.entries(ELEMENTS);
  const found = ArrayBuffer.isView(list) && types.find(([, { array }]) => array.name === classOf(list));
  if (found) return kindOf(found[0], "");
  const advice = `Pass one of ${types.map(([, { array }]) => array.name).join(", ")}`;
  throw new TypeError(`Parameter ${show(name)} is of class ${classOf(list)}, which cannot be a table. ${advice}`);
}

/** By class, for what a loop over refs may use and a kernel may not. */
const INSTEAD: Readonly<Record<string, string>> = {
  SpatialIndex: 'Pass its arena, and write for (const other of arena.near("pos", centre, radius))',
  Query: "Pass its arena, and test each entity with an if",
};

function checkParameterType(name: string, type: unknown): void {
  const subject = `parameter ${show(name)}`;
  if (Object.hasOwn(INSTEAD, classOf(type))) {
    throw new TypeError(
      `Parameter ${show(name)} is a ${classOf(type)}, which a kernel cannot use. ${INSTEAD[classOf(type)]}`,
    );
  }
  if (type === "number" || type === "boolean") {
    const advice = `Write "${type === "number" ? "f64" : "bool"}" for a ${type} that each run is given`;
    throw new TypeError(`The type of ${subject} must be that of a field, not "${type}". ${advice}`);
  }
  const types = `${Object.keys(ELEMENTS).join(", ")}, bool, handle, vec2, vec3, vec4, vector()`;
  const expected = `${types}, a number, a boolean, a record, an array, a typed array or an arena`;
  const kind = kindOf(type, subject, expected);
  if (!kind.cell) throw mismatch(`The type of ${subject}`, expected, kind.name);
}

function numbered(entries: readonly [string, unknown][]): Bound[] {
  return entries.map(([name, value], index) => ({
    name,
    index,
    first: entries.findIndex(([, other]) => other === value),
  }));
}

/** Not by its own `toString`, which could say anything. */
export function textOf(source: unknown): string {
  return Function.prototype.toString.call(source);
}

function boundFunction(bound: Bound, value: unknown): BoundFunction {
  const kind = intrinsicOf(value as object);
  return kind ? { ...bound, kind } : { ...bound, kind: "user", text: textOf(value) };
}

/** Text names fields and parameters alike, and its numbers are not JavaScript's. */
function checkForText(shape: Shape, entries: readonly [string, unknown][]): void {
  for (const [name, value] of entries) {
    const subject = `Parameter ${show(name)}`;
    if (shape.find(name)) throw new TypeError(`${subject} would hide the field of that name. Choose another name`);
    if (sortOf(value) !== "function") continue;
    const advice = "Define it in the text, or write the source as a function too";
    throw new TypeError(`${subject} is a function, which a source that is text cannot call. ${advice}`);
  }
}

export function bind(own: Store, declared: unknown, sourceKind: SourceKind): [Signature, BoundObjects] {
  checkRecord("The parameters", declared);
  checkOwnsItsData("The parameters", declared);
  const entries = Object.entries(declared);
  if (sourceKind === "text") checkForText(own.shape, entries);
  const all = (sort: Sort): [string, unknown][] => entries.filter(([, value]) => sortOf(value) === sort);
  const [types, bound, objects] = [all("type"), all("arena"), all("record")];
  const lists = entries.filter(([, value]) => isTable(value));

  const records = numbered(objects);
  const tables = numbered(lists).map((table) => ({
    ...table,
    kind: kindOfTable(table.name, lists[table.index][1]),
    record: records.find(({ name }) => name === table.name),
  }));
  for (const [name, type] of types) checkParameterType(name, type);
  const parameters = new Shape(types, "parameter");
  const stores = bound.map(([, arena]) => storeOf(arena));
  const arenas = numbered(bound).map((arena, i) => ({
    ...arena,
    shape: stores[i].shape,
    key: stores[i].keys?.field,
    isOwn: stores[i] === own,
  }));
  const constants = all("constant").map(([name, value]) => ({ name, value: value as number | boolean }));
  const callable = all("function");
  const functions = numbered(callable).map((each, i) => boundFunction(each, callable[i][1]));
  return [
    { sourceKind, shape: own.shape, key: own.keys?.field, parameters, arenas, tables, records, constants, functions },
    {
      arenas: stores,
      tables: lists.map(([, list]) => list as TypedArray | unknown[]),
      records: objects.map(([, record]) => record as object),
    },
  ];
}
