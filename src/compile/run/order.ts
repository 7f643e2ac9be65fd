import { nearCallsIn } from "../near-module.js";
import type { Memory } from "./memory.js";
import type { ScratchLayout } from "./scratch.js";
import type { StagingBuffer } from "./staging.js";

/** A range of an arena's rows, listed in scratch memory in the order in which they are used. */
export class Order {
  address = 0;
  first = 0;
  count = 0;

  plan(space: ScratchLayout, from: number, to: number): void {
    this.address = space.takeRows(to - from, 4);
    this.first = from;
    this.count = to - from;
  }

  /** Writes a cell, or one f32 `element` of it, for each row, `step` bytes apart: from a staging buffer, or else the row itself. */
  gather({ segment }: Memory, source: StagingBuffer | undefined, to: number, step: number, element?: number): void {
    const calls = nearCallsIn(segment);
    if (!source) calls.spread(to, step, this.address, this.count);
    else if (element === undefined) calls.gather(to, step, source.origin, source.stride, this.address, this.count);
    else calls.gatherWords(to, step, source.origin + element * 4, source.stride, this.address, this.count);
  }
}
