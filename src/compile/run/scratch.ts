import { STATIC_BYTES } from "../../../assembly/layout.js";
import { ArenaError } from "../../errors.js";
import { MAX_BYTES } from "../../wasm/plan.js";
import type { Segment } from "../../wasm/segment.js";
import { suits, workspace } from "../../wasm/workspace.js";

/** Shares out addresses in the workspace, before it is known how large that must be. */
export class Space {
  private end = STATIC_BYTES;

  clear(): void {
    this.end = STATIC_BYTES;
  }

  take(bytes: number): number {
    const start = this.end;
    this.end += Math.ceil(bytes / 64) * 64;
    return start;
  }

  /** SIMD takes rows in fours, so there are three to spare. */
  takeRows(count: number, stride: number): number {
    return this.take((count + 3) * stride);
  }

  /** A workspace that has all that was taken: `last`, while that suits. */
  open(last: Scratch | undefined): Scratch {
    if (this.end > MAX_BYTES) {
      throw new ArenaError("OUT_OF_MEMORY", `The run needs ${this.end} bytes of scratch memory, and there are 2 GiB`);
    }
    const bytes = this.end - STATIC_BYTES;
    if (last && suits(last.bytes.length, bytes)) return last;
    const segment = workspace(bytes);
    if (segment === last?.segment) return last;
    const { buffer } = segment;
    return { segment, bytes: new Uint8Array(buffer), words: new Int32Array(buffer), numbers: new Float64Array(buffer) };
  }
}

/** Whoever holds this keeps the workspace from being collected. */
export interface Scratch {
  readonly segment: Segment;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly numbers: Float64Array;
}
