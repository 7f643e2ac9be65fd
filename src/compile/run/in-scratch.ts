// Runs in scratch memory, on copies of the rows that run. Nothing is copied back until the end, so each arena stands as
// it was for whatever looks into it, and a run that fails changes nothing. The loops count by index, since a steady run
// must not allocate, also before it is optimised.
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import { suits } from "../../wasm/workspace.js";
import type { Needs } from "../ir/program.js";
import type { Compiled } from "../modules.js";
import { nearCallsIn } from "../near-module.js";
import { writeParameters } from "./frame.js";
import { Grid, SearchedGrid } from "./grid.js";
import type { Memory } from "./memory.js";
import type { Order } from "./order.js";
import { ScratchLayout } from "./scratch.js";
import type { Sources } from "./sources.js";
import { type StagingBuffer, StagingBuffers } from "./staging.js";

/** For a kernel that does not search. It takes the rows as they lie, straight from the staging buffers. */
export class ScratchRun {
  private readonly slotMap: SlotMap;
  private readonly kernel: Compiled;
  private readonly sources: Sources;
  private readonly space = new ScratchLayout();
  private scratch: Memory | undefined = undefined;
  private readonly staged = new StagingBuffers();
  /** For each of the program's columns. */
  private readonly buffers: readonly StagingBuffer[];

  constructor(slotMap: SlotMap, kernel: Compiled, sources: Sources) {
    this.slotMap = slotMap;
    this.kernel = kernel;
    this.sources = sources;
    this.buffers = kernel.needs.columns.map((column) => this.staged.of(column));
  }

  /** Whether it keeps a workspace alive that is larger than the smallest. */
  get holdsMuch(): boolean {
    return this.scratch !== undefined && !suits(this.scratch.bytes.length, 0);
  }

  run(draft: Draft, from: number, to: number): void {
    const { space, kernel, sources, staged, buffers } = this;
    space.clear();
    // The kernel starts at a multiple of four.
    staged.plan(space, this.slotMap, from & -4, to);
    const frame = space.take(sources.plan(undefined, to - from));
    const scratch = space.open(this.scratch);
    this.scratch = scratch;
    const run = sources.runIn(scratch.segment);
    writeParameters(scratch.numbers, frame >> 3, kernel, draft);
    for (let i = 0; i < buffers.length; i++)
      scratch.words[(frame >> 2) + kernel.frame.columnWords + i] = buffers[i].origin;
    sources.write(scratch, frame);
    staged.fetch(scratch);
    run(frame, from, to);
    for (let i = 0; i < buffers.length; i++) if (kernel.needs.columns[i].written.size > 0) buffers[i].bringBack();
  }
}

/** Whether the first search looks around the very positions that it searches. */
function searchesItself({ searches: [first], centre }: Needs, [own, ...arenas]: readonly Store[]): boolean {
  if (arenas[first.arena] !== own) return false;
  return first.axes.every(({ place, offset }, i) => place === centre[i]?.place && offset === centre[i].offset);
}

/** For a kernel that searches. It sorts the rows that run, so that the four of a group are close together. */
export class SearchingRun {
  private readonly store: Store;
  private readonly kernel: Compiled;
  private readonly sources: Sources;
  private readonly space = new ScratchLayout();
  private scratch: Memory | undefined = undefined;
  private frame = 0;
  /** For the kernel's own arena, and then for each other that is searched. */
  private readonly staged: { readonly store: Store; readonly buffers: StagingBuffers }[] = [];
  private readonly searchesOwnArena: boolean;
  private readonly grids: readonly SearchedGrid[];
  /** For each of the program's columns. `sorted` is the address of its cells in the order in which they run. */
  private readonly columns: readonly { readonly buffer: StagingBuffer; readonly isWritten: boolean; sorted: number }[];
  private readonly lanes: Grid;
  private readonly searchesItself: boolean;

  /** `stores` starts with the kernel's own. */
  constructor(stores: readonly Store[], kernel: Compiled, sources: Sources) {
    const { needs } = kernel;
    this.store = stores[0];
    this.kernel = kernel;
    this.sources = sources;
    const own = this.buffersOf(this.store);
    const searched = needs.searches.map(({ arena }) => stores[arena + 1]);
    this.searchesOwnArena = searched.includes(this.store);
    this.grids = needs.searches.map((search, i) => new SearchedGrid(search, searched[i], this.buffersOf(searched[i])));
    this.columns = needs.columns.map((column) => ({
      buffer: own.of(column),
      isWritten: column.written.size > 0,
      sorted: 0,
    }));
    this.lanes = new Grid(needs.centre, own);
    this.searchesItself = searchesItself(needs, stores);
  }

  private buffersOf(store: Store): StagingBuffers {
    const known = this.staged.find((arena) => arena.store === store);
    if (known) return known.buffers;
    const buffers = new StagingBuffers();
    this.staged.push({ store, buffers });
    return buffers;
  }

  run(draft: Draft, from: number, to: number): void {
    const { grids, staged, columns } = this;
    const sharesOrder = this.searchesItself && to - from === this.store.slotMap.size;
    const order = this.plan(from, to, sharesOrder);
    const scratch = this.space.open(this.scratch);
    this.scratch = scratch;
    const run = this.sources.runIn(scratch.segment);
    this.writeFrame(scratch, draft, order);
    // Over no rows, the kernel only reports its radii. A bad one throws here, even if the range is empty.
    run(this.frame, 0, 0);
    for (let i = 0; i < grids.length; i++) grids[i].radius(scratch);
    if (from === to) return;

    for (let i = 0; i < staged.length; i++) staged[i].buffers.fetch(scratch);
    for (let i = 0; i < grids.length; i++) grids[i].build(scratch);
    if (!sharesOrder) this.lanes.sort(scratch, grids[0].radius(scratch));
    for (let i = 0; i < columns.length; i++) {
      const { buffer, sorted } = columns[i];
      order.gather(scratch, buffer, sorted, buffer.stride);
    }
    run(this.frame, 0, to - from);
    this.bringBack(scratch, order);
  }

  /** Gives everything its address, and returns the order in which the rows will run. */
  private plan(from: number, to: number, sharesOrder: boolean): Order {
    const { space, staged, grids, columns, lanes } = this;
    space.clear();
    // The staging buffers come first, since they keep their views while their addresses stay.
    for (let i = 0; i < staged.length; i++) {
      const { slotMap } = staged[i].store;
      const needsAll = i > 0 || this.searchesOwnArena;
      staged[i].buffers.plan(space, slotMap, needsAll ? 0 : from, needsAll ? slotMap.size : to);
    }
    this.frame = space.take(this.sources.plan(undefined, to - from));
    for (let i = 0; i < grids.length; i++) grids[i].planAll(space);
    for (let i = 0; i < columns.length; i++) columns[i].sorted = space.takeRows(to - from, columns[i].buffer.stride);
    if (sharesOrder) return grids[0].order;
    lanes.plan(space, from, to);
    return lanes.order;
  }

  private writeFrame(scratch: Memory, draft: Draft, order: Order): void {
    const { frame, grids, columns, kernel } = this;
    const { words } = scratch;
    const { columnWords, gridWords, orderWord } = kernel.frame;
    const at = frame >> 2;
    writeParameters(scratch.numbers, frame >> 3, kernel, draft);
    words[at + orderWord] = order.address;
    for (let i = 0; i < columns.length; i++) words[at + columnWords + i] = columns[i].sorted;
    for (let i = 0; i < grids.length; i++) {
      words[at + gridWords + i] = grids[i].header;
      grids[i].clearRadius(scratch);
    }
    this.sources.write(scratch, frame);
  }

  private bringBack({ segment }: Memory, order: Order): void {
    const { columns } = this;
    for (let i = 0; i < columns.length; i++) {
      const { buffer, isWritten, sorted } = columns[i];
      if (!isWritten) continue;
      nearCallsIn(segment).scatter(buffer.origin, buffer.stride, sorted, order.address, order.count);
      buffer.bringBack();
    }
  }
}
