import { MAX_STRIDE, STATIC_BYTES } from "../../assembly/layout.js";
import { checkInteger, checkOptions, checkRange, checkType } from "../checks.js";
import { newArray } from "../errors.js";
import { comparable } from "../schema/elements.js";
import { checkOperand, isSortable } from "../schema/kinds.js";
import type { Field } from "../schema/shape.js";
import { workspace } from "../wasm/workspace.js";
import { demand, INSERT, REARRANGE, whileLocked } from "./locks.js";
import { type Comparator, sortedIndices } from "./merge-sort.js";
import type { SortOptions } from "./options.js";
import type { Store } from "./store.js";

export function swap(store: Store, a: unknown, b: unknown): void {
  const first = store.liveRow(a);
  const second = store.liveRow(b);
  store.beforeMoving(first, 1, second);
  store.slotMap.swap(first, second);
}

export function move(store: Store, handle: unknown, row: number): void {
  const from = store.liveRow(handle);
  checkInteger("The row", row, 0, store.slotMap.size - 1);
  store.beforeMoving(Math.min(from, row), Math.abs(from - row) + 1);
  store.slotMap.move(from, row);
}

function sortableField(store: Store, name: unknown): Field {
  return store.shape.fieldFor(name, isSortable, "that has no order");
}

export function sort(store: Store, by: unknown, options?: SortOptions): void {
  const { descending = false, from: first, to: last } = checkOptions(options, ["descending", "from", "to"]);
  checkType("descending", descending, "boolean");
  const field = typeof by === "function" ? undefined : sortableField(store, by);
  const { from, to } = checkRange(first, last, store.slotMap.size);
  demand(store, REARRANGE);
  if (to - from < 2) return;
  if (field?.cell) permute(store, from, to, field, descending);
  else {
    const compare = field
      ? stringComparator(store, field, from, to)
      : handleComparator(store, by as Comparator, from, to);
    const directed: Comparator = descending ? (a, b) => compare(b, a) : compare;
    const order = whileLocked(store, INSERT | REARRANGE, "a comparator", () => sortedIndices(to - from, directed));
    permute(store, from, to, order, false);
  }
}

function stringComparator({ slotMap }: Store, { place }: Field, from: number, to: number): Comparator {
  const strings = slotMap.loose.columns[place].slice(from, to) as string[];
  return (a, b) => (strings[a] < strings[b] ? -1 : strings[a] === strings[b] ? 0 : 1);
}

function handleComparator({ slotMap }: Store, compare: Comparator, from: number, to: number): Comparator {
  const handles = slotMap.readHandles(from, newArray(Float64Array, to - from));
  return (a, b) => {
    const result = compare(handles[a], handles[b]);
    // A boolean is never negative, so it would leave the rows unsorted.
    checkType("The comparator's result", result, "number");
    return result;
  };
}

/**
 * Puts rows in the given order, or in that of a field's column. Each column goes through the workspace and back.
 * That costs two bulk copies, and spares every arena 16 bytes a row of scratch space of its own.
 */
function permute(store: Store, from: number, to: number, by: Field | Int32Array, descending: boolean): void {
  const { slotMap, shape } = store;
  const size = to - from;
  const order = STATIC_BYTES;
  const spare = order + Math.ceil(size / 4) * 16;
  const spareBytes = Math.max(size * 16, MAX_STRIDE);
  const values = spare + spareBytes;
  const { core, buffer } = workspace(values - order + size * Math.max(...shape.strides));
  const bytes = new Uint8Array(buffer);
  store.beforeMoving(from, size);

  if (by instanceof Int32Array) new Int32Array(buffer, order).set(by);
  else {
    bytes.set(slotMap.bytesOf(by.place, from, to), values);
    core.rank(by.code, values, size, descending, order, spare);
  }
  shape.strides.forEach((stride, column) => {
    const cells = slotMap.bytesOf(column, from, to);
    bytes.set(cells, values);
    const step = Math.floor(spareBytes / stride);
    for (let row = 0; row < size; row += step) {
      const count = Math.min(step, size - row);
      core.gather(spare, values, stride, order + row * 4, count);
      cells.set(bytes.subarray(spare, spare + count * stride), row * stride);
    }
  });
  slotMap.loose.permute(from, new Int32Array(buffer, order, size));
  slotMap.rearranged(from, to);
}

export function lowerBound(store: Store, name: unknown, operand: unknown): number {
  const field = sortableField(store, name);
  const value = checkOperand(field.kind, operand, field.subject);
  const bound = (field.cell && typeof value === "number" ? comparable(field.cell.element, value) : value) as number;
  let low = 0;
  for (let high = store.slotMap.size; low < high; ) {
    const middle = (low + high) >>> 1;
    const found = store.read(field, middle) as number;
    // NaN sorts last, so every other value is below it.
    if (Number.isNaN(bound) ? !Number.isNaN(found) : found < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
