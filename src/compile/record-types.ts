// Looks into records and plain arrays while a kernel is compiled. A checker learns types here, and never a value, so a
// module serves all records that give the same answers.
import { classOf } from "../checks.js";
import { isRef } from "../handle.js";
import type { Cell } from "../schema/kinds.js";
import type { Field, Optional } from "../schema/shape.js";
import type { ScalarType } from "./ir/records.js";
import { fieldBehind } from "./ref-fields.js";

/**
 * What lies at a place. Beyond the scalars and the objects, there are:
 * - `optional`: an optional field of a ref, whether it is there or not.
 * - `length`: that of an array.
 * - `unknown`: anything inside an array that is empty.
 * - the names that `typeof` has for what a kernel cannot use.
 */
export type Found =
  | ScalarType
  | ("record" | "optional" | "ref" | "array" | "null" | "length" | "unknown")
  | ("undefined" | "string" | "function" | "symbol" | "bigint");

/** In place of a key: the elements of an array, for which the first one speaks. */
export const ELEMENT = 0;

export type Key = string | typeof ELEMENT;

export interface Answer {
  /** Among the signature's. */
  readonly record: number;
  readonly keys: readonly Key[];
  readonly type: Found;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** `cell` is that of the ref's field from which the value comes. */
function typeOfValue(value: unknown, cell: Cell | undefined): Found {
  const type = typeof value;
  if (type === "number") return cell?.holdsHandles ? "handle" : cell?.element.range ? "whole" : type;
  if (type !== "object") return type === "boolean" ? "bool" : type;
  if (value === null) return "null";
  return isRef(value) ? "ref" : isList(value) ? "array" : "record";
}

export class RecordTypes {
  readonly #records: readonly object[];
  readonly #known = new Map<string, Place>();
  /** In the order in which they were first asked for. */
  readonly answers: Answer[] = [];

  constructor(records: readonly object[]) {
    this.#records = records;
  }

  /** It calls each getter once, so the answers stay the same. */
  typeAt(record: number, keys: readonly Key[]): Found {
    return this.#at(record, keys).type;
  }

  /** The properties there, for a suggestion. */
  namesAt(record: number, keys: readonly Key[]): string[] {
    const names: string[] = [];
    for (const name in Object(this.#at(record, keys).value)) names.push(name);
    return names;
  }

  #at(record: number, keys: readonly Key[]): Place {
    const name = JSON.stringify([record, keys]);
    let place = this.#known.get(name);
    if (!place) {
      const root = this.#records[record];
      place =
        keys.length === 0
          ? { value: root, type: typeOfValue(root, undefined) }
          : inside(this.#at(record, keys.slice(0, -1)), keys[keys.length - 1]);
      this.#known.set(name, place);
      this.answers.push({ record, keys, type: place.type });
    }
    return place;
  }
}

interface Place {
  readonly value: unknown;
  readonly type: Found;
  readonly cell?: Cell | undefined;
  readonly optional?: Optional;
}

/** A value of the member's type, in the form that a ref gives it. */
function exampleOf({ kind, width }: Field): unknown {
  if (kind.family !== "vector") return kind.blank;
  const elements = new Array(width).fill(0);
  return kind.components
    ? Object.fromEntries([...kind.components, ...elements.keys()].map((key) => [key, 0]))
    : elements;
}

/** Stands in for an optional field that is null, since the schema shows the types of its members. */
function standIn({ inner, members }: Optional): object {
  return Object.fromEntries(inner.names.map((name, i) => [name, exampleOf(members[i])]));
}

function inside(outer: Place, key: Key): Place {
  const { value: holder, type, optional } = outer;
  if (type === "unknown") return outer;
  if (typeof holder !== "object" || holder === null) return { value: undefined, type: "undefined" };
  if (isList(holder) && key === "length") return { value: undefined, type: "length" };
  if (isList(holder) && key === ELEMENT && holder.length === 0) return { value: undefined, type: "unknown" };
  const value = (holder as Record<Key, unknown>)[key];
  if (ArrayBuffer.isView(holder) && typeof value === "number") {
    return { value, type: classOf(holder).startsWith("Float") ? "number" : "whole" };
  }
  const member = optional?.members[optional.inner.names.indexOf(`${key}`)];
  const field = type === "array" ? undefined : (member ?? fieldBehind(holder, `${key}`));
  if (field?.optional) return { value: value ?? standIn(field.optional), type: "optional", optional: field.optional };
  const cell = type === "array" ? outer.cell : field?.cell;
  return { value, cell, type: typeOfValue(value, cell) };
}
