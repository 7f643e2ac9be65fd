import type { SlotMap } from "../../wasm/slot-map.js";
import { type ArenaColumn, HANDLE } from "../ir/program.js";
import type { Memory } from "./memory.js";
import type { ScratchLayout } from "./scratch.js";

/**
 * Carries rows of one column to scratch memory and back. A copy needs a view of exactly its bytes, so this takes some
 * rows to spare and keeps its views for as long as they cover what is asked for.
 */
export class StagingBuffer {
  readonly place: number;
  readonly stride: number;
  /** Where the copy of row 0 is, or would be. */
  origin = 0;
  private slotMap: SlotMap | undefined = undefined;
  private from = 0;
  private to = 0;
  private start = 0;
  private original: Uint8Array = new Uint8Array(0);
  private copy: Uint8Array | undefined = undefined;
  private scratch: Memory | undefined = undefined;

  constructor({ place, cell }: ArenaColumn) {
    this.place = place;
    this.stride = cell.stride;
  }

  plan(space: ScratchLayout, slotMap: SlotMap, from: number, to: number): void {
    const spare = ((to - from) >> 3) + 64;
    const covers = slotMap === this.slotMap && from >= this.from && to <= this.to;
    const isWasteful = this.to - this.from > to - from + 3 * spare;
    if (!covers || isWasteful) {
      this.slotMap = slotMap;
      this.from = from;
      this.to = Math.min(to + spare, slotMap.capacity);
      if (this.place !== HANDLE) this.original = slotMap.bytesOf(this.place, this.from, this.to);
      this.copy = undefined;
    }
    const start = space.takeRows(this.to - this.from, this.stride);
    if (start !== this.start) this.copy = undefined;
    this.start = start;
    this.origin = start - this.from * this.stride;
  }

  fetch(scratch: Memory): void {
    if (this.place === HANDLE) this.fetchHandles(scratch, this.slotMap as SlotMap);
    else this.fetchCells(scratch);
  }

  /** No column holds them. */
  private fetchHandles({ numbers }: Memory, slotMap: SlotMap): void {
    const at = this.start >> 3;
    slotMap.readHandles(this.from - at, numbers, at, at + Math.min(this.to, slotMap.size) - this.from);
  }

  private fetchCells(scratch: Memory): void {
    if (!this.copy || scratch !== this.scratch) {
      this.copy = new Uint8Array(scratch.segment.buffer, this.start, this.original.length);
      this.scratch = scratch;
    }
    this.copy.set(this.original);
  }

  bringBack(): void {
    this.original.set(this.copy as Uint8Array);
  }
}

/** The staging buffers of one arena: one for each column, however many uses it has. */
export class StagingBuffers {
  readonly all: StagingBuffer[] = [];

  of(source: ArenaColumn): StagingBuffer {
    const known = this.all.find(({ place }) => place === source.place);
    if (known) return known;
    const buffer = new StagingBuffer(source);
    this.all.push(buffer);
    return buffer;
  }

  plan(space: ScratchLayout, slotMap: SlotMap, from: number, to: number): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].plan(space, slotMap, from, to);
  }

  fetch(scratch: Memory): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].fetch(scratch);
  }
}
