// Reads and checks an object of values in full before any is written. Its getters may throw, or change the arena.
import { checkRecord } from "../checks.js";
import { mismatch } from "../errors.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { writeElement } from "./elements.js";
import { checkElements } from "./kinds.js";
import type { Field, Shape } from "./shape.js";

/** Marks an object whose values are inherited accessors, and count all the same. Other copies of the package know it too. */
export const INHERITS_VALUES: unique symbol = /* @__PURE__ */ Symbol.for("slot-arena ref");

const LOOK_AHEAD = 4;

/** What a field gets when an insertion leaves it out. */
export interface Default {
  readonly field: Field;
  /** Checked. For an `object` field, the function that makes one. */
  readonly value: unknown;
}

export function defaultValue({ field, value }: Default): unknown {
  return field.kind.family === "object" ? (value as () => unknown)() : value;
}

/** Checks the `defaults` option. */
export function defaultsOf(shape: Shape, option: unknown): readonly Default[] {
  if (option === undefined) return [];
  const draft = new Draft(shape);
  draft.read(option, "The defaults");
  return Array.from({ length: draft.count }, (_, i) => draft.fieldAt(i)).flatMap((field) => {
    const value = draft.valueOf(field);
    if (field.kind.family !== "object" || typeof value === "function") return { field, value };
    if (value === undefined) return [];
    throw mismatch(`${field.subject} in defaults`, "a function that makes one for each entity", value);
  });
}

/** Throws if an object that gave few values, or none, holds others where they are not looked for. */
export function checkNothingMissed(shape: Shape, subject: string, values: object): void {
  if (!(INHERITS_VALUES in values)) shape.checkHoldsValues(subject, values);
}

/** The checked values of one entity. It is used again and again, so staging allocates nothing. */
export class Draft {
  private readonly shape: Shape;
  /** The indices of the fields that have a value. */
  private readonly given: Int32Array;
  /** By index: the place of an f32 field, which takes the shortest path, and otherwise 0. */
  private readonly floatPlaces: Int32Array;
  /** The elements of the fields with columns, from each one's `staged` on. A scalar's is its index. */
  readonly numbers: Float64Array;
  readonly loose: unknown[];
  count = 0;

  constructor(shape: Shape) {
    this.shape = shape;
    this.given = new Int32Array(shape.fields.length);
    this.floatPlaces = Int32Array.from(shape.fields, ({ kind, place }) => (kind.name === "f32" ? place : 0));
    this.numbers = new Float64Array(shape.elementCount);
    this.loose = shape.loose.map(() => undefined);
  }

  /** Takes the place of what was read before. */
  read(values: unknown, subject: string): void {
    checkRecord(subject, values);
    const { shape, numbers, given, floatPlaces } = this;
    const { names } = shape;
    let count = 0;
    let index = -1;
    for (const name in values) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for…in, and not Object.hasOwn
      if (!Object.prototype.hasOwnProperty.call(values, name) && !(INHERITS_VALUES in values)) continue;
      const value = values[name];
      if (value === undefined) continue;
      // Values mostly come in the schema's order, and comparing a few names is cheaper than looking one up.
      const end = Math.min(index + LOOK_AHEAD + 1, names.length);
      do index++;
      while (index < end && names[index] !== name);
      if (index >= end) index = shape.declaredField(name).index;
      if (typeof value === "number" && (floatPlaces[index] > 0 || shape.fields[index].takes(value)))
        numbers[index] = value;
      else this.stage(shape.fields[index], value);
      given[count++] = index;
    }
    this.count = count;
    if (count === 0 || (count < names.length && !shape.isPlainObject(values)))
      checkNothingMissed(shape, subject, values);
    if (names.length < given.length) this.addMembers();
  }

  /** An optional field that was given gives all its members. */
  private addMembers(): void {
    for (let i = this.count - 1; i >= 0; i--) {
      const members = this.fieldAt(i).optional?.members;
      for (let j = 0; members && j < members.length; j++) this.given[this.count++] = members[j].index;
    }
  }

  /** Checks one value and keeps it, without counting it as given. */
  stage({ kind, cell, subject, place, staged, optional }: Field, value: unknown): void {
    if (optional !== undefined) optional.stage(this, value);
    else if (cell === undefined) this.loose[place] = kind.check(value, subject);
    else if (kind.family === "vector") checkElements(cell, value, subject, this.numbers, staged);
    else this.numbers[staged] = Number(kind.check(value, subject));
  }

  /** Adds the defaults of the fields that have no value. */
  complete(defaults: readonly Default[]): void {
    const given = this.count;
    for (let i = 0; i < defaults.length; i++) {
      const { field } = defaults[i];
      if (this.isAmong(field, given)) continue;
      // An optional field's default is flat: a bool, and its members' own defaults.
      if (field.optional) this.numbers[field.staged] = Number(defaults[i].value);
      else this.stage(field, defaultValue(defaults[i]));
      this.given[this.count++] = field.index;
    }
  }

  private isAmong({ index }: Field, count: number): boolean {
    for (let i = 0; i < count; i++) if (this.given[i] === index) return true;
    return false;
  }

  numberAt(staged: number): number {
    return this.numbers[staged];
  }

  fieldAt(i: number): Field {
    return this.shape.fields[this.given[i]];
  }

  has(field: Field): boolean {
    return this.isAmong(field, this.count);
  }

  /** A copy of the value of a field that has one. */
  valueOf({ kind, cell, place, staged }: Field): unknown {
    if (cell === undefined) return this.loose[place];
    if (kind.family === "vector") return this.numbers.slice(staged, staged + cell.width);
    return kind.family === "bool" ? this.numbers[staged] !== 0 : this.numbers[staged];
  }

  /** Puts the elements of a field with a column into an array, at the place of one row. */
  copyElements({ staged, width }: Field, target: { [index: number]: unknown }, row: number): void {
    for (let i = 0; i < width; i++) target[row * width + i] = this.numbers[staged + i];
  }

  /** Writes the values, without regard to the key index, and lets go of them. */
  write(slotMap: SlotMap, row: number): void {
    const { numbers, given, floatPlaces, count } = this;
    const { floats, wordGap } = slotMap;
    for (let i = 0; i < count; i++) {
      const index = given[i];
      const place = floatPlaces[index];
      if (place > 0) floats[place * wordGap + row] = numbers[index];
      else this.writeField(slotMap, row, this.shape.fields[index]);
    }
    this.count = 0;
  }

  writeField(slotMap: SlotMap, row: number, { code, place, staged, width, elementBytes }: Field): void {
    if (width === 0) {
      slotMap.loose.columns[place][row] = this.loose[place];
      this.loose[place] = undefined;
      return;
    }
    const { data } = slotMap;
    let at = slotMap.startOf(place) + Math.imul(row, width * elementBytes);
    for (let i = staged; i < staged + width; i++, at += elementBytes) writeElement(code, data, at, this.numbers[i]);
  }
}
