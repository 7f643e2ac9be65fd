import { checkInteger, checkNotInherited, checkOwnsItsData, checkRecord, mayBeSpread } from "../checks.js";
import { show } from "../errors.js";
import { HANDLE_RANGE } from "../handle.js";
import { type Cell, type Kind, kindOf } from "./kinds.js";
import type { OptionalType, Schema } from "./types.js";

export const MAX_FIELDS = 256;

/** Where the values of one entity wait until all have been checked: a `Draft`. */
export interface Staging {
  readonly numbers: Float64Array;
  readonly loose: unknown[];
  stage(field: Field, value: unknown): void;
}

/**
 * What the bool of an optional field knows beyond that of any other. Only the calls that take or give an entity's values
 * ask it. The code comes with `optional()`, in src/optional/, so a program without such a field does not carry it.
 */
export interface Optional {
  /** Their names are flat, as "burning.seconds" is. */
  readonly members: readonly Field[];
  /** Their names within the field, and the checks for an object of their values. */
  readonly inner: Shape;
  /** Checks an object or null, and stages the bool and every member. */
  stage(draft: Staging, value: unknown): void;
  /** A copy of the members' values in a row, or null. */
  read(arena: { read(field: Field, row: number): unknown }, row: number): object | null;
}

/** The key under which a type from `optional()` has its `OptionalMaker`. */
export const MAKE_OPTIONAL: unique symbol = /* @__PURE__ */ Symbol("optional");

export type OptionalMaker = (shape: Shape, presence: Field) => Optional;

function makerOf(type: unknown): OptionalMaker | undefined {
  return (type as { [MAKE_OPTIONAL]?: OptionalMaker } | undefined)?.[MAKE_OPTIONAL];
}

/** An optional field becomes a bool, and its members become fields, which follow all the declared ones. */
function flatten(entries: readonly [string, unknown][]): [string, unknown][] {
  const flat = entries.map(([name, type]): [string, unknown] => [name, makerOf(type) ? "bool" : type]);
  for (const [name, type] of entries) {
    if ((type as OptionalType | undefined)?.type !== "optional") continue;
    if (!makerOf(type)) {
      throw new TypeError(`Field ${show(name)} has a copy of an optional type. Call optional() again on its fields`);
    }
    for (const [member, memberType] of Object.entries((type as OptionalType).fields)) {
      flat.push([`${name}.${member}`, memberType]);
    }
  }
  return flat;
}

/** Repeats what the paths for one entity need of its kind, so that they follow no pointers. */
export class Field {
  readonly name: string;
  /** How messages call it. */
  readonly subject: string;
  readonly kind: Kind;
  /** The kind's, for a field with a column. */
  readonly cell: Cell | undefined;
  /** Its position in the schema. */
  readonly index: number;
  /** The number of its column in the block, or else of its loose column. */
  readonly place: number;
  /** Where its elements start among a draft's numbers. */
  readonly staged: number;
  /** Its elements in one row: 0 without a column. */
  readonly width: number;
  readonly code: number;
  readonly elementBytes: number;
  /** For the bool that tells whether an optional field is there. */
  optional: Optional | undefined = undefined;
  /** For a member of an optional field, that bool. */
  presence: Field | undefined = undefined;
  private readonly isFloat: boolean;
  private readonly low: number;
  private readonly high: number;

  constructor(noun: string, name: string, kind: Kind, index: number, place: number, staged: number) {
    const { cell, family } = kind;
    this.name = name;
    this.subject = `The value of ${noun} ${show(name)}`;
    this.kind = kind;
    this.cell = cell;
    this.index = index;
    this.place = place;
    this.staged = staged;
    this.width = cell?.width ?? 0;
    this.code = cell?.element.code ?? -1;
    this.elementBytes = cell?.element.array.BYTES_PER_ELEMENT ?? 0;
    // An empty range for the kinds that take no bare number.
    const range = family === "handle" ? HANDLE_RANGE : family === "number" ? cell?.element.range : [Infinity, 0];
    this.isFloat = range === undefined;
    [this.low, this.high] = range ?? [-Infinity, Infinity];
  }

  /** Whether the number is a good value as it is. If not, the kind's `check` has the last word. */
  takes(value: number): boolean {
    return this.isFloat || (value >= this.low && value <= this.high && Math.floor(value) === value);
  }
}

export interface ColumnField extends Field {
  readonly cell: Cell;
}

/** A checked schema. */
export class Shape {
  readonly schema: Schema;
  /** In the schema's order, and then the members of optional fields. */
  readonly fields: readonly Field[];
  /** Those without the members, and their names: what an entity's values have. */
  readonly declared: readonly Field[];
  readonly names: readonly string[];
  /** The fields that have no column, by `place`. */
  readonly loose: Field[] = [];
  /** The bytes in a row of each column, starting with the owners'. */
  readonly strides: number[] = [4];
  readonly blanks: unknown[] = [];
  /** The numbers that a draft needs: one for each field, and then the elements of vectors. */
  readonly elementCount: number;
  private readonly byName = new Map<unknown, Field>();
  private readonly hasConstructorField: boolean;
  /** Whether a field has the name of something that every object inherits, such as `valueOf`. */
  private readonly shadows: boolean;

  /** `noun` is what messages call a field. */
  constructor(
    entries: readonly [string, unknown][],
    private readonly noun = "field",
  ) {
    const flat = flatten(entries);
    checkInteger(`The number of ${noun}s`, flat.length, 0, MAX_FIELDS);
    const placed = flat.map(([name, type], index) => ({
      name,
      index,
      kind: kindOf(type, `${noun} ${show(name)}`),
    }));
    // Columns of four bytes come first, to be moved together. Otherwise places go by name, so that schemas that differ
    // only in order lay out their blocks alike.
    const rank = ({ cell }: Kind): number => (cell?.stride === 4 ? 0 : 1);
    placed.sort((a, b) => rank(a.kind) - rank(b.kind) || (a.name < b.name ? -1 : 1));
    let staged = flat.length;
    for (const { name, index, kind } of placed) {
      if (this.byName.has(name)) throw new TypeError(`Two fields have the name ${show(name)}`);
      const field = new Field(
        noun,
        name,
        kind,
        index,
        kind.cell ? this.strides.length : this.loose.length,
        kind.family === "vector" ? staged : index,
      );
      if (kind.family === "vector") staged += field.width;
      if (kind.cell) this.strides.push(kind.cell.stride);
      else {
        this.loose.push(field);
        this.blanks.push(kind.blank);
      }
      this.byName.set(name, field);
    }
    this.elementCount = staged;
    this.fields = flat.map(([name]) => this.field(name));
    this.declared = this.fields.slice(0, entries.length);
    this.names = entries.map(([name]) => name);
    this.schema = Object.freeze(Object.fromEntries(entries)) as Schema;
    this.hasConstructorField = this.byName.has("constructor");
    this.shadows = this.names.some((name) => name in Object.prototype);
    for (const field of this.declared) field.optional = makerOf(entries[field.index][1])?.(this, field);
  }

  /** An object to assign every field to. Where Object.prototype is frozen, its names can be defined but not assigned. */
  newRecord(): Record<string, unknown> {
    return this.shadows ? Object.fromEntries(this.names.map((name) => [name, undefined])) : {};
  }

  /** A quick test that some objects fail wrongly. Asking for the prototype would cost as much as a whole `set`. */
  isPlainObject(values: object): boolean {
    return !this.hasConstructorField && values.constructor === Object && !mayBeSpread(values);
  }

  /** Throws if `values` holds values where they are not looked for. */
  checkHoldsValues(subject: string, values: object): void {
    checkOwnsItsData(subject, values);
    checkNotInherited(subject, values, this.names);
    if (!mayBeSpread(values) || this.names.every((name) => Object.hasOwn(values, name))) return;
    throw new TypeError(
      `${subject} come from a spread of a ref or a live vector, which copies none of its values. ` +
        "Spread arena.get(ref) instead",
    );
  }

  find(name: unknown): Field | undefined {
    return this.byName.get(name);
  }

  field(name: unknown): Field {
    const field = this.byName.get(name);
    if (field) return field;
    throw this.unknownField(name);
  }

  /** A field that may be named among an entity's values. */
  declaredField(name: unknown): Field {
    const field = this.field(name);
    if (field.presence) throw this.unknownField(name);
    return field;
  }

  /** The field, and with an optional one its members. */
  withMembers(name: unknown): Field[] {
    const field = this.field(name);
    return [field, ...(field.optional?.members ?? [])];
  }

  unknownField(name: unknown): TypeError {
    const presence = this.find(name)?.presence;
    if (presence) return new TypeError(`Give ${show(name)} inside the object for ${show(presence.name)}`);
    return new TypeError(
      `Unknown ${this.noun} ${show(name)}; the ${this.noun === "field" ? "schema" : "kernel"} has ${this.fields.map((field) => field.name).join(", ") || "none"}`,
    );
  }

  /** The field, if its kind passes the test. `needed` says for what, and what would. */
  fieldFor(name: unknown, test: (kind: Kind) => boolean, needed: string): Field {
    const field = this.field(name);
    if (test(field.kind)) return field;
    throw new TypeError(`Field ${show(name)} is ${field.kind.name}, but ${needed}`);
  }

  /** The name of a field that the two do not share with one type. */
  difference(other: Shape): string | undefined {
    if (other === this) return undefined;
    const differs = ({ name }: Field): boolean => this.find(name)?.kind.name !== other.find(name)?.kind.name;
    return (this.fields.find(differs) ?? other.fields.find(differs))?.name;
  }
}

const shapes = /* @__PURE__ */ new WeakMap<object, Shape>();

/** Arenas made from one schema object share a shape, unless the object has changed in between. */
export function shapeOf(schema: unknown): Shape {
  checkRecord("The schema", schema);
  checkOwnsItsData("The schema", schema);
  // In a literal, `__proto__: vector(…)` makes no property, but sets the prototype.
  if (Object.hasOwn(schema, "__proto__") || Object.getPrototypeOf(schema)?.type !== undefined) {
    throw new TypeError('A field cannot be called "__proto__"');
  }
  const entries = Object.entries(schema);
  let shape = shapes.get(schema);
  const unchanged = ([name, type]: [string, unknown], i: number): boolean =>
    shape?.fields[i].name === name && shape.schema[name] === type;
  if (shape?.names.length !== entries.length || !entries.every(unchanged)) {
    shape = new Shape(entries);
    shapes.set(schema, shape);
  }
  return shape;
}
