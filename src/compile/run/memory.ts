import type { Element, TypedArray } from "../../schema/elements.js";
import type { Segment } from "../../wasm/segment.js";

/** Views of the whole of a segment in which kernels run. Whoever holds this keeps the segment from being collected. */
export class Memory {
  readonly segment: Segment;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly numbers: Float64Array;
  private readonly typed: (TypedArray | undefined)[] = [];

  constructor(segment: Segment) {
    this.segment = segment;
    this.bytes = new Uint8Array(segment.buffer);
    this.words = new Int32Array(segment.buffer);
    this.numbers = new Float64Array(segment.buffer);
  }

  viewOf({ code, array }: Element): TypedArray {
    this.typed[code] ??= new array(this.segment.buffer, 0, this.bytes.length / array.BYTES_PER_ELEMENT);
    return this.typed[code];
  }
}
