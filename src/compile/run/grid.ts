// Sorts rows by the cells of their positions, in assembly/near/.
import {
  AXES,
  DIMENSIONS,
  FOURS,
  FOURS_ENDS,
  HEADER_BYTES,
  LEAF,
  LEAST_TABLE_BITS,
  LIST,
  MAX_PIECE,
  MAX_PIECES,
  NODE_BYTES,
  RADIUS,
  RECORDS,
  SORTED,
  SORTED_BYTES,
  TABLE,
  TREE,
} from "../../../assembly/near/layout.js";
import type { Store } from "../../arena/store.js";
import { mismatch } from "../../errors.js";
import { type Axis, ROW, type Search } from "../ir/program.js";
import { nearCallsIn } from "../near-module.js";
import type { Memory } from "./memory.js";
import { Order } from "./order.js";
import type { ScratchLayout } from "./scratch.js";
import type { StagingBuffer, StagingBuffers } from "./staging.js";

export class Grid {
  readonly order: Order = new Order();
  header = 0;
  private table = 0;
  private bits = 0;
  private spare = 0;
  /** Along an axis that is undefined, all rows have one cell. */
  private readonly axes: readonly ({ readonly buffer: StagingBuffer; readonly offset: number } | undefined)[];

  constructor(axes: readonly (Axis | undefined)[], buffers: StagingBuffers) {
    this.axes = axes.map((axis) => axis && { buffer: buffers.of(axis), offset: axis.offset });
  }

  plan(space: ScratchLayout, from: number, to: number): void {
    this.header = space.take(HEADER_BYTES);
    // At most two to four buckets an entity.
    this.bits = Math.max(33 - Math.clz32(to - from), LEAST_TABLE_BITS);
    this.table = space.take((4 << this.bits) + 16);
    this.spare = space.takeRows(to - from, 4);
    this.order.plan(space, from, to);
  }

  /** Call it after the staging buffers have copied the positions in. */
  sort({ segment, words }: Memory, radius: number): void {
    const { header, axes, order } = this;
    const at = header >> 2;
    words[at + TABLE / 4] = this.table;
    words[at + DIMENSIONS / 4] = axes.length;
    for (let i = 0; i < axes.length; i++) {
      const axis = axes[i];
      // With a stride of 0, every row reads the same word. Any word will do that is a finite f32.
      words[at + AXES / 4 + i * 2] = axis ? axis.buffer.origin + axis.offset : header + DIMENSIONS;
      words[at + AXES / 4 + i * 2 + 1] = axis ? axis.buffer.stride : 0;
    }
    const calls = nearCallsIn(segment);
    calls.setCells(header, radius);
    calls.sort(header, order.first, order.count, order.address, this.spare, this.bits);
  }
}

/** The grid of one loop, with a record of what the loop reads for each entity of the searched arena. */
export class SearchedGrid extends Grid {
  private readonly store: Store;
  private readonly parts: readonly {
    readonly source: StagingBuffer | undefined;
    readonly offset: number;
    readonly element: number | undefined;
  }[];
  private readonly recordBytes: number;
  private records = 0;
  private sorted = 0;
  private fours = 0;
  private foursEnds = 0;
  private list = 0;
  private tree = 0;

  constructor({ axes, parts, recordBytes }: Search, store: Store, buffers: StagingBuffers) {
    super(axes, buffers);
    this.store = store;
    this.parts = parts.map((part) => ({
      source: part.place === ROW ? undefined : buffers.of(part),
      offset: part.offset,
      element: part.element,
    }));
    this.recordBytes = recordBytes;
  }

  planAll(space: ScratchLayout): void {
    const { size } = this.store.slotMap;
    this.plan(space, 0, size);
    // A search reads and writes whole fours, so each has some to spare.
    this.records = space.take((size + 4) * this.recordBytes + 16);
    this.sorted = space.take((size + 4) * 12);
    // The fours of one search take a byte for each entity outside crowds. Each piece adds at most a word, by rounding
    // up or as a crowd, and the last store may reach four words further. A batch writes no fours.
    const listed = Math.min(size, MAX_PIECES * MAX_PIECE);
    const foursBytes = listed + (MAX_PIECES + 4) * 4;
    this.fours = space.take(foursBytes);
    this.foursEnds = space.take(foursBytes);
    this.list = space.take((listed + 1) * 16);
    // The leaves are rounded up to a power of two, and there are as many nodes again above them.
    this.tree = space.take(Math.ceil(size / LEAF) * 4 * NODE_BYTES);
  }

  /** For a loop that the kernel never comes to. */
  clearRadius({ numbers }: Memory): void {
    numbers[(this.header + RADIUS) >> 3] = 0;
  }

  /** As the kernel has reported it, rounded to f32. A `RangeError` if no search can have it. */
  radius({ numbers }: Memory): number {
    const radius = numbers[(this.header + RADIUS) >> 3];
    const rounded = Math.fround(radius);
    if (radius >= 0 && Math.fround(rounded * rounded) < Infinity) return rounded;
    throw mismatch("The radius of near", "at least 0, with a square that an f32 holds", radius, true);
  }

  build(scratch: Memory): void {
    const { order, parts, records, recordBytes } = this;
    this.sort(scratch, this.radius(scratch));
    const { words, segment } = scratch;
    const at = this.header >> 2;
    words[at + RECORDS / 4] = records;
    words[at + SORTED / 4] = this.sorted;
    words[at + SORTED_BYTES / 4] = (order.count + 4) * 4;
    words[at + FOURS / 4] = this.fours;
    words[at + FOURS_ENDS / 4] = this.foursEnds;
    words[at + LIST / 4] = this.list;
    words[at + TREE / 4] = this.tree;
    for (let i = 0; i < parts.length; i++)
      order.gather(scratch, parts[i].source, records + parts[i].offset, recordBytes, parts[i].element);
    nearCallsIn(segment).prepare(this.header, records, recordBytes, order.count);
  }
}
