// A dense slot map of objects in plain JavaScript, which shows what WebAssembly and columns add.
import type { Body } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { type Keyed, keyedCases } from "./keyed.js";

class SlotMap<T extends Body> implements Keyed<number, T> {
  private readonly entities: T[] = [];
  private readonly handles: number[] = [];
  private readonly rows: number[] = [];
  /** The next handle of each free slot. */
  private readonly free: number[] = [];

  insert(entity: T): number {
    const handle = this.free.pop() ?? this.rows.length;
    this.rows[handle & 0xffffff] = this.entities.push(entity) - 1;
    this.handles.push(handle);
    return handle;
  }

  get(handle: number): T | undefined {
    const row = this.rows[handle & 0xffffff];
    return this.handles[row] === handle ? this.entities[row] : undefined;
  }

  remove(handle: number): void {
    const { entities, handles, rows } = this;
    const row = rows[handle & 0xffffff];
    if (handles[row] !== handle) return;
    entities[row] = entities[entities.length - 1];
    handles[row] = handles[handles.length - 1];
    rows[handles[row] & 0xffffff] = row;
    entities.pop();
    handles.pop();
    this.free.push(handle + 0x1000000);
  }

  clear(): void {
    for (let row = this.handles.length - 1; row >= 0; row--) this.free.push(this.handles[row] + 0x1000000);
    this.entities.length = this.handles.length = 0;
  }

  values(): T[] {
    return this.entities;
  }

  sweep(step: (entity: T) => boolean): number {
    const { length } = this.entities;
    for (let row = length - 1; row >= 0; row--) if (!step(this.entities[row])) this.remove(this.handles[row]);
    return length - this.entities.length;
  }
}

export const create = <T extends Body>(): Keyed<number, T> => new SlotMap<T>();

export const cases: Cases = keyedCases(create);
