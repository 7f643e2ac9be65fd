// A run in scratch memory, on copies of the rows that run. Nothing is copied back until the end, so each arena stands as
// it was for whatever looks into it, and a run that fails changes nothing. The loops count by index, since a steady run
// must not allocate, also before it is optimised.
import type { Store } from "../../arena/store.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import { suits } from "../../wasm/workspace.js";
import type { Compiled } from "../modules.js";
import type { Effects } from "./effects.js";
import { writeParameters } from "./frame.js";
import type { RunInputs } from "./inputs.js";
import type { Memory } from "./memory.js";
import { ScratchLayout } from "./scratch.js";
import { Searches } from "./searches.js";
import type { Sources } from "./sources.js";
import { type StagingBuffer, StagingBuffers } from "./staging.js";

export class StagedRun {
  private readonly slotMap: SlotMap;
  private readonly kernel: Compiled;
  private readonly sources: Sources;
  private readonly effects: Effects;
  private readonly space = new ScratchLayout();
  private scratch: Memory | undefined = undefined;
  private readonly own = new StagingBuffers();
  /** For each of the program's columns. */
  private readonly buffers: readonly StagingBuffer[];
  /** Without searches, the kernel takes the rows as they lie, straight from the staging buffers. */
  private readonly searches: Searches | undefined;

  /** `stores` starts with the kernel's own. */
  constructor(stores: readonly Store[], kernel: Compiled, sources: Sources, effects: Effects) {
    this.slotMap = stores[0].slotMap;
    this.kernel = kernel;
    this.sources = sources;
    this.effects = effects;
    this.buffers = kernel.needs.columns.map((column) => this.own.of(column));
    this.searches = kernel.needs.searches.length > 0 ? new Searches(stores, kernel, this.own) : undefined;
  }

  /** Whether it keeps a workspace alive that is larger than the smallest. */
  get holdsMuch(): boolean {
    return this.scratch !== undefined && !suits(this.scratch.bytes.length, 0);
  }

  run(inputs: RunInputs, from: number, to: number): void {
    const { kernel, sources, effects, buffers, searches } = this;
    const frame = this.plan(from, to);
    const scratch = this.space.open(this.scratch);
    this.scratch = scratch;
    const run = sources.runIn(scratch.segment);
    writeParameters(scratch.numbers, frame >> 3, kernel, inputs);
    effects.open(scratch, frame, sources.write(scratch, frame));
    this.own.fetch(scratch);
    if (searches) searches.run(run, scratch, frame, from, to);
    else {
      for (let i = 0; i < buffers.length; i++)
        scratch.words[(frame >> 2) + kernel.frame.columnWords + i] = buffers[i].origin;
      run(frame, from, to);
    }
    if (from === to) return;
    for (let i = 0; i < buffers.length; i++) if (kernel.needs.columns[i].written.size > 0) buffers[i].bringBack();
    effects.commit(scratch, inputs);
  }

  /** Gives everything its address, and returns that of the frame. */
  private plan(from: number, to: number): number {
    const { space, slotMap, searches } = this;
    space.clear();
    // The staging buffers come first, since they keep their views while their addresses stay.
    if (searches?.searchesOwnArena) this.own.plan(space, slotMap, 0, slotMap.size);
    // The kernel starts at a multiple of four.
    else this.own.plan(space, slotMap, from & -4, to);
    searches?.plan(space, from, to);
    return space.take(this.sources.plan(undefined, to - from) + this.effects.bytes);
  }
}
