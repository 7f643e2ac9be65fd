// The names that a source may use: the arena's fields, the parameters, and the arenas and tables among those.
import { storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import { checkOwnsItsData, checkRecord, classOf } from "../checks.js";
import { mismatch, show } from "../errors.js";
import { ELEMENTS, type TypedArray } from "../schema/elements.js";
import { type Kind, kindOf } from "../schema/kinds.js";
import { type Field, Shape } from "../schema/shape.js";

/** An arena among the parameters. */
export interface BoundArena {
  readonly name: string;
  /** Its place among the signature's arenas. */
  readonly index: number;
  readonly shape: Shape;
  /** Whether it is the arena that the kernel runs over. */
  readonly isOwn: boolean;
}

/** A typed array among the parameters. */
export interface BoundTable {
  readonly name: string;
  /** Its place among the signature's tables. */
  readonly index: number;
  /** That of a field with the array's type of element. */
  readonly kind: Kind;
}

/** What `compile` was given, apart from the source. */
export interface Signature {
  readonly shape: Shape;
  readonly key: Field | undefined;
  readonly parameters: Shape;
  readonly arenas: readonly BoundArena[];
  readonly tables: readonly BoundTable[];
}

function isArena(value: unknown): boolean {
  return typeof (value as { rowOf?: unknown } | undefined)?.rowOf === "function";
}

/** Whether the value was most likely meant as a table. */
function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(classOf(value));
}

function kindOfTable(name: string, list: unknown): Kind {
  const types = Object.entries(ELEMENTS);
  const found = ArrayBuffer.isView(list) && types.find(([, { array }]) => array.name === classOf(list));
  if (found) return kindOf(found[0], "");
  const names = types.map(([, { array }]) => array.name).join(", ");
  const [given, advice] = Array.isArray(list)
    ? [
        "a plain array",
        `Pass a typed array, such as Float32Array.from(${name}), or declare a vector() and pass its value to each run`,
      ]
    : [`of class ${classOf(list)}`, `Pass one of ${names}`];
  throw new TypeError(`Parameter ${show(name)} is ${given}, which cannot be a table. ${advice}`);
}

function checkParameterType(name: string, type: unknown): void {
  const subject = `parameter ${show(name)}`;
  const expected = `${Object.keys(ELEMENTS).join(", ")}, bool, handle, vec2, vec3, vec4, vector(), a typed array or an arena`;
  const kind = kindOf(type, subject, expected);
  if (!kind.cell) throw mismatch(`The type of ${subject}`, expected, kind.name);
}

/** The signature, and the arenas and arrays that it names, in its order. */
export function bind(own: Store, declared: unknown): [Signature, Store[], TypedArray[]] {
  checkRecord("The parameters", declared);
  checkOwnsItsData("The parameters", declared);
  const entries = Object.entries(declared);
  const twin = entries.find(([name]) => own.shape.find(name));
  if (twin) throw new TypeError(`Parameter ${show(twin[0])} would hide the field of that name. Choose another name`);
  const bound = entries.filter(([, value]) => isArena(value));
  const lists = entries.filter(([, value]) => isList(value));
  const tables = lists.map(([name, list], index) => ({ name, index, kind: kindOfTable(name, list) }));
  const passed = entries.filter((entry) => !bound.includes(entry) && !lists.includes(entry));
  for (const [name, type] of passed) checkParameterType(name, type);
  const parameters = new Shape(passed, "parameter");
  const stores = bound.map(([, arena]) => storeOf(arena));
  const arenas = stores.map((store, index) => ({
    name: bound[index][0],
    index,
    shape: store.shape,
    isOwn: store === own,
  }));
  const arrays = lists.map(([, list]) => list as TypedArray);
  return [{ shape: own.shape, key: own.keys?.field, parameters, arenas, tables }, stores, arrays];
}
