import { checkInteger, checkNotInherited, checkOwnsItsData, checkRecord, mayBeSpread } from "../checks.js";
import { show } from "../errors.js";
import { HANDLE_RANGE } from "../handle.js";
import { type Cell, type Kind, kindOf } from "./kinds.js";
import type { Schema } from "./types.js";

export const MAX_FIELDS = 256;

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
  /** In the schema's order. */
  readonly fields: readonly Field[];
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
    checkInteger(`The number of ${noun}s`, entries.length, 0, MAX_FIELDS);
    const declared = entries.map(([name, type], index) => ({
      name,
      index,
      kind: kindOf(type, `${noun} ${show(name)}`),
    }));
    // Columns of four bytes come first, to be moved together. Otherwise places go by name, so that schemas that differ
    // only in order lay out their blocks alike.
    const rank = ({ cell }: Kind): number => (cell?.stride === 4 ? 0 : 1);
    declared.sort((a, b) => rank(a.kind) - rank(b.kind) || (a.name < b.name ? -1 : 1));
    let staged = entries.length;
    for (const { name, index, kind } of declared) {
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
    this.fields = entries.map(([name]) => this.field(name));
    this.names = entries.map(([name]) => name);
    this.schema = Object.freeze(Object.fromEntries(entries)) as Schema;
    this.hasConstructorField = this.byName.has("constructor");
    this.shadows = this.names.some((name) => name in Object.prototype);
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

  unknownField(name: unknown): TypeError {
    return new TypeError(
      `Unknown ${this.noun} ${show(name)}; the ${this.noun === "field" ? "schema" : "kernel"} has ${this.names.join(", ") || "none"}`,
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
  if (shape?.fields.length !== entries.length || !entries.every(unchanged)) {
    shape = new Shape(entries);
    shapes.set(schema, shape);
  }
  return shape;
}
