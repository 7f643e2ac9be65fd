// What an arena should hold, in a Map and plain arrays.
const LAST_GENERATION = 2 ** 19 - 1;

export class Model {
  /** Handles in row order. */
  rows = [];
  values = new Map();
  /** Some of the handles that have died. */
  dead = [];
  generations = [];
  free = [];

  constructor(id, maxSize) {
    this.id = id;
    this.maxSize = maxSize;
  }

  /** Returns the handle that the arena must have issued. */
  insert(values) {
    const slot = this.free.pop() ?? this.generations.length;
    this.generations[slot] = (this.generations[slot] ?? -1) + 1;
    const handle = (this.id * 2 ** 19 + this.generations[slot]) * 2 ** 24 + slot;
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
      const slot = handle % 2 ** 24;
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
    });
  }

  patch(handle, values) {
    this.values.set(handle, { ...this.values.get(handle), ...values });
  }

  withValue(field, value) {
    return this.rows.find((handle) => this.values.get(handle)[field] === value);
  }
}
