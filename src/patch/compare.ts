// Finds the cells whose bits differ, in SIMD.
import { TRANSFER_WORDS } from "../../assembly/layout.js";
import type { Segment } from "../wasm/segment.js";

/** The transfer buffer takes a copy of some cells, and after them a u16 for each that differs. */
const COPY_BYTES = (TRANSFER_WORDS * 4 * 2) / 3;
const MOST_CELLS = COPY_BYTES / 4;

export interface CellRange {
  readonly segment: Segment;
  readonly address: number;
}

/** Adds to `found` the numbers of those among `count` cells that differ, counting from `first`. */
export function findUnequal(
  a: CellRange,
  b: CellRange,
  stride: number,
  count: number,
  first: number,
  found: number[],
): void {
  const { core, buffer, transfer } = b.segment;
  const copy = new Uint8Array(buffer, transfer.byteOffset, COPY_BYTES);
  const listed = new Uint16Array(buffer, transfer.byteOffset + COPY_BYTES, MOST_CELLS);
  const step = Math.min(Math.floor(COPY_BYTES / stride), MOST_CELLS);
  for (let cell = 0; cell < count; cell += step) {
    const cells = Math.min(step, count - cell);
    let address = a.address + cell * stride;
    // An instance sees one memory. The copy stays in the fastest cache, so it costs little more than reading does.
    if (a.segment !== b.segment) {
      copy.set(new Uint8Array(a.segment.buffer, address, cells * stride));
      address = copy.byteOffset;
    }
    const total = core.differences(address, b.address + cell * stride, stride, cells, listed.byteOffset);
    for (let i = 0; i < total; i++) found.push(first + cell + listed[i]);
  }
}
