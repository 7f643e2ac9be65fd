// What `near` adds to a staged run: a grid for each search, and an order of the rows that run, in which the four of a
// group are close together.
import type { Store } from "../../arena/store.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import type { Needs } from "../ir/program.js";
import type { Compiled, Run } from "../modules.js";
import { nearCallsIn } from "../near-module.js";
import { Grid, SearchedGrid } from "./grid.js";
import type { Memory } from "./memory.js";
import type { ScratchLayout } from "./scratch.js";
import { type StagingBuffer, StagingBuffers } from "./staging.js";

/** Whether the first search looks around the very positions that it searches. */
function searchesItself({ searches: [first], centre }: Needs, [own, ...arenas]: readonly Store[]): boolean {
  if (arenas[first.arena] !== own) return false;
  return first.axes.every(({ place, offset }, i) => place === centre[i]?.place && offset === centre[i].offset);
}

export class Searches {
  readonly searchesOwnArena: boolean;
  private readonly slotMap: SlotMap;
  private readonly kernel: Compiled;
  /** For each searched arena but the kernel's own. */
  private readonly others: { readonly slotMap: SlotMap; readonly buffers: StagingBuffers }[] = [];
  private readonly grids: readonly SearchedGrid[];
  /** For each of the program's columns. `sorted` is the address of its cells in the order in which they run. */
  private readonly columns: readonly { readonly buffer: StagingBuffer; readonly isWritten: boolean; sorted: number }[];
  private readonly ownGrid: Grid;
  /** The grid that orders the planned run: the first search's, if that sorts the very same rows, or else `ownGrid`. */
  private lanes: Grid;
  private readonly searchesItself: boolean;

  /** `stores` starts with the kernel's own, whose staging buffers are `own`. */
  constructor(stores: readonly Store[], kernel: Compiled, own: StagingBuffers) {
    const { needs } = kernel;
    this.slotMap = stores[0].slotMap;
    this.kernel = kernel;
    const searched = needs.searches.map(({ arena }) => stores[arena + 1]);
    this.searchesOwnArena = searched.includes(stores[0]);
    this.grids = searched.map(
      (store, i) => new SearchedGrid(needs.searches[i], store, store === stores[0] ? own : this.buffersOf(store)),
    );
    this.columns = needs.columns.map((column) => ({
      buffer: own.of(column),
      isWritten: column.written.size > 0,
      sorted: 0,
    }));
    this.ownGrid = new Grid(needs.centre, own);
    this.lanes = this.ownGrid;
    this.searchesItself = searchesItself(needs, stores);
  }

  private buffersOf({ slotMap }: Store): StagingBuffers {
    const known = this.others.find((arena) => arena.slotMap === slotMap);
    if (known) return known.buffers;
    const buffers = new StagingBuffers();
    this.others.push({ slotMap, buffers });
    return buffers;
  }

  plan(space: ScratchLayout, from: number, to: number): void {
    const { others, grids, columns, ownGrid } = this;
    for (let i = 0; i < others.length; i++) others[i].buffers.plan(space, others[i].slotMap, 0, others[i].slotMap.size);
    for (let i = 0; i < grids.length; i++) grids[i].planAll(space);
    for (let i = 0; i < columns.length; i++) columns[i].sorted = space.takeRows(to - from, columns[i].buffer.stride);
    this.lanes = this.searchesItself && to - from === this.slotMap.size ? grids[0] : ownGrid;
    if (this.lanes === ownGrid) ownGrid.plan(space, from, to);
  }

  /** Takes the rows from the kernel's own staging buffers, and leaves the results there. */
  run(run: Run, scratch: Memory, frame: number, from: number, to: number): void {
    const { others, grids, columns, lanes } = this;
    const { order } = lanes;
    this.writeFrame(scratch, frame >> 2);
    // Over no rows, the kernel only reports its radii. A bad one throws here, even if the range is empty.
    run(frame, 0, 0);
    for (let i = 0; i < grids.length; i++) grids[i].radius(scratch);
    if (from === to) return;

    for (let i = 0; i < others.length; i++) others[i].buffers.fetch(scratch);
    for (let i = 0; i < grids.length; i++) grids[i].build(scratch);
    if (lanes === this.ownGrid) lanes.sort(scratch, grids[0].radius(scratch));
    for (let i = 0; i < columns.length; i++) {
      const { buffer, sorted } = columns[i];
      order.gather(scratch, buffer, sorted, buffer.stride);
    }
    run(frame, 0, to - from);
    for (let i = 0; i < columns.length; i++) {
      const { buffer, isWritten, sorted } = columns[i];
      if (isWritten)
        nearCallsIn(scratch.segment).scatter(buffer.origin, buffer.stride, sorted, order.address, order.count);
    }
  }

  private writeFrame(scratch: Memory, at: number): void {
    const { grids, columns } = this;
    const { words } = scratch;
    const { columnWords, gridWords, orderWord } = this.kernel.frame;
    words[at + orderWord] = this.lanes.order.address;
    for (let i = 0; i < columns.length; i++) words[at + columnWords + i] = columns[i].sorted;
    for (let i = 0; i < grids.length; i++) {
      words[at + gridWords + i] = grids[i].header;
      grids[i].clearRadius(scratch);
    }
  }
}
