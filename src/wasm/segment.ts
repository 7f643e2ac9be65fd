import { TRANSFER_WORDS } from "../../assembly/layout.js";
import type { Core } from "./core.js";
import { instantiate, newMemory } from "./engine.js";
import { wasmModule } from "./module.js";

/** One WebAssembly memory and its instance. It never grows, so its buffer is never detached. */
export interface Segment {
  readonly core: Core;
  readonly buffer: ArrayBuffer;
  readonly transfer: Int32Array;
  /** The transfer buffer again. */
  readonly transferNumbers: Float64Array;
  /** Its start, through which handles are read in batches. */
  readonly transferHandles: Float64Array;
  /** @internal Left out of the declarations, which must not need the DOM's types. */
  readonly memory: WebAssembly.Memory;
}

/** A segment of at least `bytes`, of which those from STATIC_BYTES on are zero and free. */
export function newSegment(bytes: number): Segment {
  const module = wasmModule();
  const memory = newMemory(bytes);
  const core = instantiate(module, memory) as Core;
  const { buffer } = memory;
  const transfer = new Int32Array(buffer, core.transfer.value, TRANSFER_WORDS);
  return {
    core,
    buffer,
    memory,
    transfer,
    transferNumbers: new Float64Array(buffer, transfer.byteOffset, TRANSFER_WORDS / 2),
    transferHandles: new Float64Array(buffer, transfer.byteOffset, 256),
  };
}
