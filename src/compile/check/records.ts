// Records and plain arrays: the way into them, and the steps that read what lies there. It knows no syntax, and takes
// the types of numbers from its caller, so it serves any kind of source.
import { type Cell, kindOf } from "../../schema/kinds.js";
import { type Path, type RecordScalar, type ScalarType, showPath } from "../ir/records.js";
import { Mistake } from "../mistake.js";
import { ELEMENT, type Found, type Key, type RecordTypes } from "../record-types.js";
import type { BoundRecord, BoundTable, Signature } from "../signature.js";
import type { Builder, Term } from "./builder.js";
import type { Value } from "./checked.js";
import type { Inputs } from "./inputs.js";
import type { Type } from "./numbers.js";
import { suggestion } from "./suggestion.js";

/** A record, an array, or anything inside one. Nothing is read until it is used as a value. */
export interface RecordPart {
  readonly kind: "record";
  readonly path: Path;
  /** If the path ends at an array: which element, and the way on from there. */
  readonly element?: { readonly index: Value; readonly inner: readonly string[] };
}

/** The type in which a source computes with each scalar. */
export type TypeOfScalar = (found: ScalarType | "length") => Type;

const SCALARS: { readonly [Name in Found]?: ScalarType } = {
  number: "number",
  whole: "whole",
  bool: "bool",
  handle: "handle",
  length: "whole",
  ref: "handle",
  null: "handle",
  unknown: "number",
};

const DESCRIPTIONS: { readonly [Name in Found]?: string } = {
  whole: "a number",
  length: "a number",
  optional: "a record",
  array: "an array",
  null: "null",
  undefined: "undefined",
};

export function rootPart({ first, name }: BoundRecord): RecordPart {
  return { kind: "record", path: { record: first, name, keys: [] } };
}

function keysOf({ path, element }: RecordPart): readonly Key[] {
  return element ? [...path.keys, ELEMENT, ...element.inner] : path.keys;
}

/** As messages call it. An index is shown as `index`. */
export function showPart(part: RecordPart, index = "…"): string {
  return showPath(
    part.path.name,
    keysOf(part).map((key) => (key === ELEMENT ? index : key)),
  );
}

function within(part: RecordPart, key: string): RecordPart {
  const { path, element } = part;
  if (element) return { ...part, element: { ...element, inner: [...element.inner, key] } };
  return { ...part, path: { ...path, keys: [...path.keys, key] } };
}

/** Its place in the list, to which it is added unless the same place is there, under whatever name. */
function placeIn<T extends RecordScalar>(list: T[], entry: T): number {
  const identity = (each: T): string => JSON.stringify({ ...each, name: undefined });
  const known = list.findIndex((other) => identity(other) === identity(entry));
  return known >= 0 ? known : list.push(entry) - 1;
}

export class Records {
  readonly #builder: Builder;
  readonly #inputs: Inputs;
  readonly #signature: Signature;
  readonly #types: RecordTypes;
  readonly #typeOfScalar: TypeOfScalar;

  constructor(builder: Builder, inputs: Inputs, signature: Signature, types: RecordTypes, typeOfScalar: TypeOfScalar) {
    this.#builder = builder;
    this.#inputs = inputs;
    this.#signature = signature;
    this.#types = types;
    this.#typeOfScalar = typeOfScalar;
  }

  typeOf(part: RecordPart): Found {
    return this.#types.typeAt(part.path.record, keysOf(part));
  }

  isEmptyArray({ first }: BoundRecord): boolean {
    return this.#types.typeAt(first, [ELEMENT]) === "unknown";
  }

  /** Whether it has properties or elements, or may have once its array is filled. */
  isObject(part: RecordPart): boolean {
    return ["record", "optional", "ref", "array", "unknown"].includes(this.typeOf(part));
  }

  #mistake(part: RecordPart, rest: string): Mistake {
    const found = this.typeOf(part);
    return new Mistake(this.#builder.at, `${showPart(part, "0")} is ${DESCRIPTIONS[found] ?? `a ${found}`}${rest}`);
  }

  member(part: RecordPart, key: string): RecordPart {
    const found = this.typeOf(part);
    if (found === "handle") throw this.#mistake(part, ", which has no fields. Look its entity up with arena.get");
    if (found === "null") throw this.#mistake(part, ". Give it an object before compiling, to show its types");
    if (!this.isObject(part)) throw this.#mistake(part, ", which has no properties");
    const member = within(part, key);
    if (this.typeOf(member) !== "undefined") return member;
    const nearest = suggestion(key, this.#types.namesAt(part.path.record, keysOf(part)));
    const advice = found === "array" ? " An array has [index] and .length" : " Give it a value before compiling";
    throw this.#mistake(member, `.${(found !== "array" && nearest) || advice}`);
  }

  /** The index is a whole number. A constant may also pick from an array inside an array. */
  element(part: RecordPart, index: Value): RecordPart {
    const found = this.typeOf(part);
    if (found === "array" && !part.element) return { ...part, element: { index, inner: [] } };
    if (index.step === "constant") return this.member(part, `${index.value}`);
    const advice =
      found === "array" || found === "unknown"
        ? " inside an array, so its index must be a constant. Make one flat array, as in table[y * width + x]"
        : ", and only an array takes an index that is not a constant";
    throw this.#mistake(part, advice);
  }

  /** The scalars that make up its value: itself, or else its x and y, and its z and w as far as it has them. */
  scalarsOf(part: RecordPart): RecordPart[] {
    const found = this.typeOf(part);
    if (SCALARS[found]) return [part];
    const name = showPart(part);
    if (found === "array") throw this.#mistake(part, `. Write ${name}[i] or ${name}.length`);
    if (found !== "record" && found !== "optional")
      throw this.#mistake(part, ". A kernel reads only numbers, booleans and refs from a record");
    const components: RecordPart[] = [];
    for (const key of "xyzw") {
      if (!["number", "whole"].includes(this.typeOf(within(part, key)))) break;
      components.push(within(part, key));
    }
    if (components.length >= 2) return components;
    throw this.#mistake(
      part,
      ". Name one of its properties. Only a record with x and y can be used whole, as a vector",
    );
  }

  /** A ref gives its handle, and a record with x and y a vector. */
  read(part: RecordPart, at: number): Term {
    this.#builder.at = at;
    const terms = this.scalarsOf(part).map((scalar) => this.#readScalar(scalar));
    return terms.length === 1 ? terms[0] : this.#builder.vector(terms);
  }

  /** For an optional field of a ref: whether it is there. */
  isThere(part: RecordPart): Term {
    return this.#readScalar(part, "presence");
  }

  /** A function may test a ref or an optional field on the way. Text cannot, so all that it names must be there. */
  #pathOf(part: RecordPart): Path {
    if (this.#signature.sourceKind === "text") return part.path;
    const keys = keysOf(part);
    const mayBeNull = (steps: number): boolean =>
      steps > 0 && ["ref", "optional"].includes(this.#types.typeAt(part.path.record, keys.slice(0, steps)));
    return { ...part.path, nullAfter: [...keys.keys()].filter(mayBeNull) };
  }

  #readScalar(part: RecordPart, wanted?: ScalarType): Term {
    const [builder, { records }] = [this.#builder, this.#inputs.needs];
    const { element } = part;
    const found = this.typeOf(part);
    const scalar = { ...this.#pathOf(part), type: wanted ?? (SCALARS[found] as ScalarType) };
    const isBool = scalar.type === "bool" || scalar.type === "presence";
    const type = this.#typeOfScalar(found === "length" ? found : isBool ? "bool" : scalar.type);
    if (!element) {
      const staged = this.#signature.parameters.elementCount + placeIn(records.scalars, scalar);
      return this.#inputs.readNumbers(builder, type, staged);
    }
    const { index, inner } = element;
    const place = placeIn(records.tables, { ...scalar, inner, isAssumed: found === "unknown" });
    const table = this.#signature.tables.length + place;
    const cell = kindOf(isBool ? "bool" : "f64", "").cell as Cell;
    return builder.scalar({ step: "element", type, at: builder.at, table, cell, index });
  }

  /** Has each run check that the part is still an object, unless a read or a write inside it does. It comes last. */
  requireObject(part: RecordPart): void {
    const { scalars, tables, written } = this.#inputs.needs.records;
    const [path, { element }, wanted] = [this.#pathOf(part), part, keysOf(part)];
    const reached = [
      ...scalars,
      ...written,
      ...tables.map((each) => ({ ...each, keys: [...each.keys, ELEMENT, ...each.inner] })),
    ];
    if (reached.some(({ record, keys }) => record === path.record && wanted.every((key, i) => key === keys[i]))) return;
    if (element) tables.push({ ...path, type: "object", inner: element.inner, isAssumed: false });
    else scalars.push({ ...path, type: "object" });
  }

  /** Whether the value is sure to be that scalar, which is in no array. */
  isRead(value: Value, { path }: RecordPart): boolean {
    if (value.step !== "parameter") return false;
    const { parameters, records } = this.#inputs.needs;
    const read: Path | undefined = records.scalars[parameters[value.slot] - this.#signature.parameters.elementCount];
    return read?.record === path.record && JSON.stringify(read.keys) === JSON.stringify(path.keys);
  }

  /** Whether the table of an `element` step is that one. A plain array that is empty so far is read as a record is. */
  isTable(table: number, { first, record }: BoundTable): boolean {
    const read = this.#inputs.needs.records.tables[table - this.#signature.tables.length];
    return read ? read.record === record?.first && read.keys.length + read.inner.length === 0 : table === first;
  }

  /** For an effect on one of `scalarsOf`: its place among the numbers that the program writes, and its type. */
  written(part: RecordPart): { readonly number: number; readonly type: Type } {
    const [found, name] = [this.typeOf(part), showPart(part)];
    const refuse = (why: string): Mistake => new Mistake(this.#builder.at, `Cannot assign: ${name} ${why}`);
    if (part.element?.inner.length === 0) {
      const array = showPath(part.path.name, part.path.keys);
      throw refuse(
        `is read-only. To write an array of numbers, make it a parameter of its own, as in { table: ${array} }`,
      );
    }
    if (part.element) {
      throw refuse(
        "is read-only, as is all of an array of records. Keep what changes in an array of numbers, or in an arena",
      );
    }
    if (found === "length") throw refuse("is the length of an array");
    if (found === "ref" || found === "null") {
      throw refuse("holds a ref, and a kernel has only handles to give. Write a ref's handle field instead");
    }
    const type = SCALARS[found] as ScalarType;
    const number = placeIn(this.#inputs.needs.records.written, { ...this.#pathOf(part), type });
    return { number, type: this.#typeOfScalar(type) };
  }
}
