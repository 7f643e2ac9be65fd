// Applies a log's results to the elements of a column or a table. These may lie in any memory, so they are copied to the
// log, changed there, and copied back. The loops count by index, since a steady run must not allocate.
import { ELEMENTS, type Element, type TypedArray } from "../../schema/elements.js";
import type { EffectCalls } from "../effects-module.js";
import type { Log } from "./log.js";
import type { Memory } from "./memory.js";

export class Elements {
  readonly bytes: number;
  length = 0;
  private readonly code: number;
  /** The integers that they are copied as, of which an f64 is two. With eight types of array, the loops would be slow. */
  private readonly unit: Element;
  private readonly unitsEach: number;
  private original: TypedArray;
  /** A view of the whole copy, which is kept while the log stays where it is. */
  private copy: TypedArray | undefined = undefined;
  private memory: Memory | undefined = undefined;
  private address = 0;

  constructor({ code, array }: Element) {
    this.code = code;
    this.bytes = array.BYTES_PER_ELEMENT;
    this.unit = this.bytes === 1 ? ELEMENTS.u8 : this.bytes === 2 ? ELEMENTS.u16 : ELEMENTS.i32;
    this.unitsEach = this.bytes === 8 ? 2 : 1;
    this.original = new this.unit.array(0);
  }

  /** With a length of 0 the buffer may be detached. */
  lieAt(buffer: ArrayBufferLike, offset: number, length: number): void {
    const { array } = this.unit;
    this.original = length > 0 ? new array(buffer, offset, length * this.unitsEach) : new array(0);
    this.length = length;
    this.copy = undefined;
  }

  /** Comes before the others in each run. */
  useCopyAt(memory: Memory, address: number): void {
    if (memory !== this.memory || address !== this.address) this.copy = undefined;
    this.memory = memory;
    this.address = address;
  }

  /** For a log that is dense. It writes every element, also those that stay the same. */
  applyToAll(calls: EffectCalls, log: Log): void {
    const { original, address } = this;
    this.copy ??= new this.unit.array((this.memory as Memory).segment.buffer, address, original.length);
    this.copy.set(original);
    calls.apply(log.results, address, this.length, log.combining, this.code);
    original.set(this.copy);
  }

  /** For the `count` places that the log has listed. It touches no others. */
  applyToListed(calls: EffectCalls, log: Log, count: number): void {
    const { original, address, unitsEach, unit } = this;
    const memory = this.memory as Memory;
    const { words } = memory;
    const units = memory.viewOf(unit);
    const first = address / unit.array.BYTES_PER_ELEMENT;
    const places = log.places >> 2;
    for (let part = 0; part < unitsEach; part++) {
      for (let i = 0; i < count; i++)
        units[first + i * unitsEach + part] = original[words[places + i] * unitsEach + part];
    }
    calls.apply(log.listedResults(memory), address, count, log.combining, this.code);
    for (let part = 0; part < unitsEach; part++) {
      for (let i = 0; i < count; i++)
        original[words[places + i] * unitsEach + part] = units[first + i * unitsEach + part];
    }
  }

  clear(place: number): void {
    this.original.fill(0, place * this.unitsEach, (place + 1) * this.unitsEach);
  }
}
