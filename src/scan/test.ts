// What is asked of one field, in a form that serves both a scan of its column and a look at one row.
import { mismatch } from "../errors.js";
import { comparable, readElement } from "../schema/elements.js";
import { checkOperand, readCell } from "../schema/kinds.js";
import type { ColumnField, Field } from "../schema/shape.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { type Comparison, type Interval, intervalOf } from "./interval.js";

/** A row passes a filter if it passes every test of any one clause. */
export type Filter = readonly Clause[];
export type Clause = readonly Test[];

export interface Test {
  readonly field: Field;
  /** The value must pass one of these. Undefined where WebAssembly cannot do the scan, or would be slower. */
  readonly intervals: readonly Interval[] | undefined;
  passes(slotMap: SlotMap, row: number): boolean;
  /** The same for rows that share a word of marks, where that is quicker. The bits of other rows mean nothing. */
  bitsOf?(slotMap: SlotMap, from: number, to: number): number;
}

class IntervalTest implements Test {
  readonly field: Field;
  readonly intervals: readonly Interval[];
  private readonly low: number;
  private readonly high: number;
  private readonly outside: boolean;

  constructor(field: Field, interval: Interval) {
    this.field = field;
    this.intervals = [interval];
    this.low = interval.low;
    this.high = interval.high;
    this.outside = interval.outside;
  }

  passes(slotMap: SlotMap, row: number): boolean {
    const { code, place, elementBytes } = this.field;
    const element = readElement(code, slotMap.data, slotMap.startOf(place) + row * elementBytes);
    return (element >= this.low && element <= this.high) !== this.outside;
  }
}

class StringTest implements Test {
  readonly intervals = undefined;

  constructor(
    readonly field: Field,
    private readonly value: unknown,
    private readonly isEqual: boolean,
  ) {}

  passes(slotMap: SlotMap, row: number): boolean {
    return (slotMap.loose.columns[this.field.place][row] === this.value) === this.isEqual;
  }

  bitsOf(slotMap: SlotMap, from: number, to: number): number {
    const { value } = this;
    const strings = slotMap.loose.columns[this.field.place];
    let bits = 0;
    for (let row = from; row < to; row++) if (strings[row] === value) bits |= 1 << row;
    return this.isEqual ? bits : ~bits;
  }
}

/** Each value of a list costs WebAssembly a pass over the column. Beyond this many, one pass with a `Set` is quicker. */
const MOST_INTERVALS = 32;

/** `field comparison value`. Throws if the three do not fit together. */
export function comparing(field: Field, comparison: Comparison, value: unknown): Test {
  if (field.cell) return new IntervalTest(field, intervalOf(field as ColumnField, comparison, value));
  if (comparison !== "==" && comparison !== "!=") throw mismatch("The comparison of strings", "== or !=", comparison);
  checkOperand(field.kind, value, field.subject);
  return new StringTest(field, value, comparison === "==");
}

/** The field equals one of the values, as `==` has it. */
export function oneOf(field: Field, list: readonly unknown[]): Test {
  const { cell, kind, place, subject } = field;
  const values = new Set<unknown>();
  for (const value of list) {
    const operand = checkOperand(kind, value, subject);
    values.add(cell && typeof operand === "number" ? comparable(cell.element, operand) : operand);
  }
  // A Set would find NaN, which equals nothing.
  values.delete(Number.NaN);
  if (!cell)
    return { field, intervals: undefined, passes: (slotMap, row) => values.has(slotMap.loose.columns[place][row]) };
  const isShort = values.size > 0 && values.size <= MOST_INTERVALS;
  return {
    field,
    intervals: isShort ? Array.from(values, (value) => intervalOf(field as ColumnField, "==", value)) : undefined,
    passes: (slotMap, row) => values.has(readCell(cell, slotMap.data, slotMap.startOf(place) + row * cell.stride)),
  };
}

export function rowPasses(slotMap: SlotMap, filter: Filter, row: number): boolean {
  for (let i = 0; i < filter.length; i++) {
    const clause = filter[i];
    let passed = 0;
    while (passed < clause.length && clause[passed].passes(slotMap, row)) passed++;
    if (passed === clause.length) return true;
  }
  return false;
}
