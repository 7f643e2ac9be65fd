// What an arena should hold, in a Map and plain arrays.
import { assigned, flat, nested } from "./optionals.js";

export const LAST_GENERATION = 2 ** 19 - 1;

export const slotIn = (handle) => handle % 2 ** 24;
const generationIn = (handle) => Math.floor(handle / 2 ** 24) % 2 ** 19;

export function same(a, b) {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (Array.isArray(a) && Array.isArray(b)) return sameElements(a, b);
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  for (const key of keys) if (!same(a[key], b[key])) return false;
  return true;
}

/** `Object.keys` would make a string of each index. The count of values finds holes and stray keys. */
function sameElements(a, b) {
  if (a.length !== b.length || Object.values(a).length !== a.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
}

export class Model {
  /** Handles in row order. */
  rows = [];
  values = new Map();
  /** Some of the handles that have died. */
  dead = [];
  /** The highest of each slot. */
  generations = [];
  free = [];
  /** Every handle that has been live, here or in a history caught up with. Only `hasHeld` reads it, so it is a second opinion on `generations`. */
  held = new Set();
  /** For each slot of an aged arena, how many handles it held before that record began. */
  usesBefore = [];

  constructor(id, maxSize) {
    this.id = id;
    this.maxSize = maxSize;
  }

  handleOf(slot, generation) {
    return (this.id * 2 ** 19 + generation) * 2 ** 24 + slot;
  }

  tenantOf(slot) {
    return this.rows.find((handle) => slotIn(handle) === slot);
  }

  hasHeld(handle) {
    return this.held.has(handle) || generationIn(handle) < (this.usesBefore[slotIn(handle)] ?? 0);
  }

  /** Returns the handle that the arena must have issued. */
  insert(values) {
    const slot = this.free.pop() ?? this.generations.length;
    this.generations[slot] = (this.generations[slot] ?? -1) + 1;
    return this.append(this.handleOf(slot, this.generations[slot]), values);
  }

  /** Skipped slots become free at generation 0, and the lowest is the next to be taken. */
  insertAs(handle, values) {
    const slot = slotIn(handle);
    for (let skipped = slot - 1; skipped >= this.generations.length; skipped--) this.free.push(skipped);
    while (this.generations.length <= slot) this.generations.push(0);
    this.generations[slot] = Math.max(this.generations[slot], generationIn(handle));
    this.free = this.free.filter((other) => other !== slot);
    this.dead = this.dead.filter((other) => other !== handle);
    return this.append(handle, values);
  }

  /** Learns that the slot has got this far elsewhere. New slots are the last to be taken. */
  advance(slot, generation) {
    while (this.generations.length <= slot) this.free.unshift(this.generations.push(0) - 1);
    this.generations[slot] = Math.max(this.generations[slot], generation);
    if (generation === LAST_GENERATION) this.free = this.free.filter((other) => other !== slot);
  }

  /** After catching up with `other`, no insertion may give what that has held. */
  shareHistoryOf(other) {
    for (const handle of other.held) this.held.add(handle);
    if (other.usesBefore.length > 0) this.usesBefore = other.usesBefore;
  }

  append(handle, values) {
    this.held.add(handle);
    this.rows.push(handle);
    this.values.set(handle, values);
    return handle;
  }

  remove(handles, keepOrder) {
    for (const handle of keepOrder ? this.rows.filter((h) => handles.has(h)).reverse() : handles) {
      const row = this.rows.indexOf(handle);
      if (keepOrder) this.rows.splice(row, 1);
      else {
        this.rows[row] = this.rows.at(-1);
        this.rows.pop();
      }
      this.values.delete(handle);
      const slot = slotIn(handle);
      if (this.generations[slot] < LAST_GENERATION) this.free.push(slot);
      if (this.dead.push(handle) > 48) this.dead.splice(8, 16);
    }
  }

  /** Values are never changed in place, so copies share them. */
  clone() {
    return Object.assign(new Model(this.id, this.maxSize), {
      rows: [...this.rows],
      values: new Map(this.values),
      dead: [...this.dead],
      generations: [...this.generations],
      free: [...this.free],
      held: new Set(this.held),
      usesBefore: this.usesBefore,
    });
  }

  patch(handle, values) {
    this.values.set(handle, assigned(this.values.get(handle), values));
  }

  /** Writes single columns, such as the bool of an optional field or one of its members. */
  patchFlat(handle, values) {
    this.values.set(handle, nested(Object.assign(flat(this.values.get(handle)), values)));
  }

  withValue(field, value) {
    return this.rows.find((handle) => this.values.get(handle)[field] === value);
  }
}
