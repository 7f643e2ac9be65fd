import { gridCallsIn } from "../grid-module.js";
import type { Memory } from "./memory.js";
import type { Space } from "./scratch.js";
import type { StagingBuffer } from "./staging.js";

/** A range of an arena's rows, listed in scratch memory in the order in which they are used. */
export class Order {
  address = 0;
  first = 0;
  count = 0;

  plan(space: Space, from: number, to: number): void {
    this.address = space.takeRows(to - from, 4);
    this.first = from;
    this.count = to - from;
  }

  /** Writes a cell for each row, `step` bytes apart: from a staging buffer, or else the row itself. */
  gather({ segment }: Memory, source: StagingBuffer | undefined, to: number, step: number): void {
    const calls = gridCallsIn(segment);
    if (source) calls.gather(to, step, source.origin, source.stride, this.address, this.count);
    else calls.spread(to, step, this.address, this.count);
  }
}
