// One block with what an update found: the handles, and the grids of assembly/spatial.
import {
  AXES,
  ENTRIES,
  GRID_BYTES_A_RECORD,
  HEADER_BYTES,
  RECORD_BYTES,
  RECORDS,
  ROOT,
  ROOT_BYTES,
  SKIPS,
  SPARE,
  ZERO,
} from "../../assembly/spatial/layout.js";
import { binary } from "../../build/spatial.js";
import type { Store } from "../arena/store.js";
import type { FieldElement } from "../schema/axes.js";
import { allocateBlock, type Block, releaseBlock } from "../wasm/blocks.js";
import { extension } from "../wasm/extension.js";
import type { SlotMap } from "../wasm/slot-map.js";
import { IMPORTS, type NearestCall, Survivors } from "./survivors.js";

/** The exports of assembly/spatial/index.ts, which documents them. */
interface SpatialCalls extends NearestCall {
  build(space: number, count: number): void;
  near(space: number, x: number, y: number, z: number, radius: number): number;
  inBox(space: number, x: number, y: number, z: number, highX: number, highY: number, highZ: number): number;
}

const callsIn = /* @__PURE__ */ extension<SpatialCalls>(
  binary,
  ". slot-arena/spatial compiles a binary of its own, so useWasmModule() is no way round",
  IMPORTS,
);

/** A handle, two records, an entry and the grids. */
const BYTES_A_ROW = 8 + 2 * RECORD_BYTES + 4 + GRID_BYTES_A_RECORD;

export class Space {
  readonly calls: SpatialCalls;
  /** The block's address. */
  readonly base: number;
  /** By row, as they were at the update. */
  readonly handles: Float64Array;
  /** What the last query found. */
  readonly rows: Int32Array;
  readonly squares: Float64Array;
  readonly survivors: Survivors;
  /** The arena's size at the update. */
  size = 0;
  /** The queries that are calling `where`. They go on with this space, so an update must leave it alone. */
  readers = 0;
  /** The arena's revision at the update. */
  private revision = -1;
  private readonly store: Store;
  /** What is copied: the one field that has all the axes, whole, or else each axis by itself. */
  private readonly sources: readonly FieldElement[];
  private readonly capacity: number;
  private readonly block: Block;
  /** For each source, where it is copied to. Records are made from that, and are then sorted over it. */
  private readonly copies: readonly Float32Array[];
  /** For each source, the part of its column that is copied. The views go with the slot map when the arena relocates. */
  private readonly columns = new WeakMap<SlotMap, Float32Array[]>();

  /** It has room for a quarter more entities than the arena has now. */
  constructor(store: Store, axes: readonly FieldElement[]) {
    this.store = store;
    const isOneField = axes.every(({ field }) => field === axes[0].field);
    this.sources = isOneField ? [axes[0]] : axes;
    const { size } = store.slotMap;
    // A multiple of 32, which keeps every part aligned. WebAssembly goes a few rows past the last, so 4 stay unused.
    const rows = (size + (size >> 2) + 64) & ~31;
    this.capacity = rows - 4;
    this.block = allocateBlock(Math.ceil((HEADER_BYTES + ROOT_BYTES + rows * BYTES_A_ROW) / 128) * 128, this);
    const { segment, start } = this.block;
    this.calls = callsIn(segment);
    this.base = start;

    const header = new Int32Array(segment.buffer, start, HEADER_BYTES / 4);
    this.handles = new Float64Array(segment.buffer, start + HEADER_BYTES, rows);
    header[RECORDS] = start + HEADER_BYTES + rows * 8;
    header[SPARE] = header[RECORDS] + rows * RECORD_BYTES;
    header[ENTRIES] = header[SPARE] + rows * RECORD_BYTES;
    header[ROOT] = header[ENTRIES] + rows * 4;
    this.rows = new Int32Array(segment.buffer, header[ENTRIES], rows);
    this.squares = new Float64Array(segment.buffer, header[SPARE], rows);
    header[SKIPS] = header[SPARE] + rows * 8;
    this.survivors = new Survivors(store, this, new Int32Array(segment.buffer, header[SKIPS], rows));

    header[AXES + 4] = start + ZERO * 4;
    const width = isOneField ? axes[0].field.width : 1;
    this.copies = this.sources.map(
      (_, i) => new Float32Array(segment.buffer, header[RECORDS] + i * rows * 4, rows * width),
    );
    for (const [i, { element }] of axes.entries()) {
      const address = isOneField ? this.copies[0].byteOffset + element * 4 : this.copies[i].byteOffset;
      header.set([address, width * 4], AXES + 2 * i);
    }
  }

  /**
   * Whether it can take the arena as it is now, and is not far too large for it. An update inside a `where` builds a
   * new one, and leaves this one to the query that is reading it.
   */
  get isReusable(): boolean {
    const { size } = this.store.slotMap;
    return this.readers === 0 && size <= this.capacity && this.capacity <= size * 4 + 1024;
  }

  /** Whether every entity of the update is sure to be live still. */
  get isCurrent(): boolean {
    return this.store.slotMap.revision === this.revision;
  }

  isLive(handle: number): boolean {
    return this.store.slotMap.rowOf(handle) >= 0;
  }

  update(): void {
    const { slotMap } = this.store;
    const { handles, copies } = this;
    const { size } = slotMap;
    const columns = this.columns.get(slotMap) ?? this.viewColumns();
    for (let i = 0; i < copies.length; i++) {
      const { field, element } = this.sources[i];
      if (copies.length === 1 || field.width === 1) copies[i].set(columns[i]);
      else for (let row = 0; row < size; row++) copies[i][row] = columns[i][row * field.width + element];
    }
    slotMap.readHandles(0, handles, this.isCurrent ? this.size : 0, size);
    this.size = size;
    this.revision = slotMap.revision;
    this.survivors.reset();
    this.calls.build(this.base, size);
  }

  private viewColumns(): Float32Array[] {
    const { store } = this;
    const rows = Math.min(store.slotMap.capacity, this.capacity);
    const columns = this.sources.map(({ field }) => store.view(field, 0, rows) as Float32Array);
    this.columns.set(store.slotMap, columns);
    return columns;
  }

  /** The handles from `first` up to `end` of what the last query found, without the dead. */
  found(first: number, end: number, areLive: boolean = this.isCurrent): number[] {
    const { handles, rows } = this;
    const found = new Array<number>(end - first);
    let count = 0;
    for (let i = first; i < end; i++) {
      const handle = handles[rows[i]];
      if (areLive || this.isLive(handle)) found[count++] = handle;
    }
    if (count < found.length) found.length = count;
    return found;
  }

  /** For a space that has been replaced. Its block is given back as soon as no query reads it. */
  releaseIfUnread(): void {
    if (this.readers === 0) releaseBlock(this.block);
  }
}
