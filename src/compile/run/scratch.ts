import { STATIC_BYTES } from "../../../assembly/layout.js";
import { ArenaError } from "../../errors.js";
import { MAX_BYTES } from "../../wasm/plan.js";
import { suits, workspace } from "../../wasm/workspace.js";
import { Memory } from "./memory.js";

/** It makes no fraction on the way, since code that is not yet optimised would allocate that. */
export function roundedUp(bytes: number, unit: number): number {
  return bytes + ((unit - (bytes % unit)) % unit);
}

/** Shares out addresses in the workspace, before it is known how large that must be. */
export class ScratchLayout {
  private end = STATIC_BYTES;

  clear(): void {
    this.end = STATIC_BYTES;
  }

  take(bytes: number): number {
    const start = this.end;
    this.end += roundedUp(bytes, 64);
    return start;
  }

  /** SIMD takes rows in fours, so there are three to spare. */
  takeRows(count: number, stride: number): number {
    return this.take((count + 3) * stride);
  }

  /** A workspace that has all that was taken: `last`, while that suits. */
  open(last: Memory | undefined): Memory {
    if (this.end > MAX_BYTES) {
      throw new ArenaError("OUT_OF_MEMORY", `The run needs ${this.end} bytes of scratch memory, and there are 2 GiB`);
    }
    const bytes = this.end - STATIC_BYTES;
    if (last && suits(last.bytes.length, bytes)) return last;
    const segment = workspace(bytes);
    return segment === last?.segment ? last : new Memory(segment);
  }
}
