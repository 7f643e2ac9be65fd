// A run that reads other entities. All that it reads is copied to scratch memory first, which also keeps each entity
// from seeing another's writes. Nothing is copied back until the end, so a run that fails changes nothing.
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import { ADDRESSES, COLUMNS, PARAMETERS } from "../frame.js";
import { gridCallsIn } from "../grid-module.js";
import type { Compiled } from "../modules.js";
import { type ColumnUse, type Needs, ROW } from "../program.js";
import { Grid, SearchedGrid } from "./grid.js";
import { Finder } from "./lookup.js";
import { Order } from "./order.js";
import { type Scratch, Space } from "./scratch.js";
import { type StagingBuffer, StagingBuffers } from "./staging.js";

/** One of the program's columns, and where the kernel finds it. */
interface Input {
  readonly column: ColumnUse;
  /** For a field of the entity itself, or its handle. */
  readonly buffer: StagingBuffer | undefined;
  readonly finder: Finder | undefined;
  address: number;
}

/** Whether the first search looks around the very positions that it searches. */
function searchesItself({ searches: [first], centre }: Needs, store: Store, arenas: readonly Store[]): boolean {
  if (!first || arenas[first.arena] !== store) return false;
  return first.axes.every(({ place, offset }, i) => place === centre[i]?.place && offset === centre[i].offset);
}

/** The loops count by index, since a steady run must not allocate, also before it is optimised. */
export class ScratchRun {
  private readonly store: Store;
  private readonly kernel: Compiled;
  private readonly space = new Space();
  private scratch: Scratch | undefined = undefined;
  private frame = 0;
  /** For the kernel's own arena, and then for each other that is searched. */
  private readonly staged: { readonly store: Store; readonly buffers: StagingBuffers }[] = [];
  private readonly searchesOwnArena: boolean;
  private readonly grids: readonly SearchedGrid[];
  private readonly finders: readonly Finder[];
  private readonly inputs: readonly Input[];
  /** Sorts the rows that run, if the kernel searches, so that the four of a group are close together. */
  private readonly lanes: Grid | undefined;
  private readonly searchesItself: boolean;
  private readonly unsorted = new Order();

  constructor(store: Store, arenas: readonly Store[], kernel: Compiled) {
    const { needs } = kernel;
    this.store = store;
    this.kernel = kernel;
    const own = this.buffersOf(store);
    const searched = needs.searches.map(({ arena }) => arenas[arena]);
    this.searchesOwnArena = searched.includes(store);
    this.grids = needs.searches.map((search, i) => new SearchedGrid(search, searched[i], this.buffersOf(searched[i])));
    this.finders = needs.lookups.map((lookup) => new Finder(lookup, arenas[lookup.arena], own));
    this.inputs = needs.columns.map((column) => ({
      column,
      buffer: column.lookup || column.place === ROW ? undefined : own.of(column),
      finder: column.lookup && this.finders[needs.lookups.indexOf(column.lookup)],
      address: 0,
    }));
    this.lanes = this.grids.length > 0 ? new Grid(needs.centre, own) : undefined;
    this.searchesItself = searchesItself(needs, store, arenas);
  }

  private buffersOf(store: Store): StagingBuffers {
    const known = this.staged.find((arena) => arena.store === store);
    if (known) return known.buffers;
    const buffers = new StagingBuffers();
    this.staged.push({ store, buffers });
    return buffers;
  }

  run(draft: Draft, from: number, to: number): void {
    const { grids, staged } = this;
    const sharesOrder = this.searchesItself && to - from === this.store.table.size;
    const order = this.plan(from, to, sharesOrder);
    const scratch = this.space.open(this.scratch);
    this.scratch = scratch;
    const run = this.kernel.runIn(scratch.segment);
    this.writeFrame(scratch, draft);
    // Over no rows, the kernel only reports its radii. A bad one throws here, even if the range is empty.
    run(this.frame, 0, 0);
    for (let i = 0; i < grids.length; i++) grids[i].radius(scratch);
    if (from === to) return;

    for (let i = 0; i < staged.length; i++) staged[i].buffers.fetch(scratch);
    for (let i = 0; i < grids.length; i++) grids[i].build(scratch);
    if (!this.lanes) order.keep(scratch);
    else if (!sharesOrder) this.lanes.sort(scratch, grids[0].radius(scratch));
    this.gather(scratch, order, draft);
    run(this.frame, 0, to - from);
    this.bringBack(scratch, order);
  }

  /** Gives everything its address, and returns the order in which the rows will run. */
  private plan(from: number, to: number, sharesOrder: boolean): Order {
    const { space, staged, grids, finders, inputs, lanes } = this;
    space.clear();
    this.frame = space.take(ADDRESSES + (COLUMNS + inputs.length + grids.length) * 4);
    // The staging buffers come first, since they keep their views while their addresses stay.
    for (let i = 0; i < staged.length; i++) {
      const { table } = staged[i].store;
      const needsAll = i > 0 || this.searchesOwnArena;
      staged[i].buffers.plan(space, table, needsAll ? 0 : from, needsAll ? table.size : to);
    }
    for (let i = 0; i < grids.length; i++) grids[i].planAll(space);
    for (let i = 0; i < finders.length; i++) finders[i].plan(space, to - from);
    for (let i = 0; i < inputs.length; i++) {
      const { column, buffer } = inputs[i];
      inputs[i].address =
        buffer && !lanes ? buffer.origin + from * buffer.stride : space.takeRows(to - from, column.cell.stride);
    }
    if (sharesOrder) return grids[0].order;
    (lanes ?? this.unsorted).plan(space, from, to);
    return lanes?.order ?? this.unsorted;
  }

  private writeFrame(scratch: Scratch, draft: Draft): void {
    const { frame, grids, inputs } = this;
    const { parameters } = this.kernel.needs;
    for (let slot = 0; slot < parameters.length; slot++) {
      scratch.numbers[((frame + PARAMETERS) >> 3) + slot] = draft.numberAt(parameters[slot]);
    }
    for (let i = 0; i < grids.length; i++) {
      this.setAddress(scratch, inputs.length + i, grids[i].header);
      grids[i].clearRadius(scratch);
    }
  }

  private setAddress({ words }: Scratch, index: number, address: number): void {
    words[((this.frame + ADDRESSES) >> 2) + COLUMNS + index] = address;
  }

  private gather(scratch: Scratch, order: Order, draft: Draft): void {
    const { finders, inputs } = this;
    for (let i = 0; i < finders.length; i++) finders[i].find(scratch, order, draft);
    for (let i = 0; i < inputs.length; i++) {
      const { column, buffer, finder, address } = inputs[i];
      if (!finder && (!buffer || this.lanes)) {
        order.gather(scratch, buffer, address, column.cell.stride);
      }
      this.setAddress(scratch, i, finder ? finder.gather(scratch, column, address) : address);
    }
  }

  private bringBack({ segment }: Scratch, order: Order): void {
    const { inputs } = this;
    for (let i = 0; i < inputs.length; i++) {
      const { column, buffer, address } = inputs[i];
      if (!buffer || column.written.size === 0) continue;
      if (this.lanes) gridCallsIn(segment).scatter(buffer.origin, buffer.stride, address, order.address, order.count);
      buffer.bringBack();
    }
  }
}
