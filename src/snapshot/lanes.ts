// A column of any length as a short section: 16 lanes, each a hash of every 16th word. See docs/checksum-format.md.
import { BOOL, F64, LANES_AT, STRIPE_BYTES } from "../../assembly/layout.js";
import type { Store } from "../arena/store.js";
import type { Section } from "../format/envelope.js";
import type { ColumnField } from "../schema/shape.js";
import type { Segment } from "../wasm/segment.js";
import type { SlotMap } from "../wasm/slot-map.js";

/** As many as fit the transfer buffer ahead of the lanes. They make whole stripes. */
const HANDLES_A_BATCH = LANES_AT / 8;

/** A last stripe that is not whole is padded with zeros, in the transfer buffer. */
function mix({ core, buffer, transfer }: Segment, type: number, address: number, bytes: number): void {
  const rest = bytes % STRIPE_BYTES;
  core.mixIntoLanes(type, address, bytes - rest);
  if (rest === 0) return;
  const stripe = new Uint8Array(buffer, transfer.byteOffset, STRIPE_BYTES);
  stripe.set(new Uint8Array(buffer, address + bytes - rest, rest));
  stripe.fill(0, rest);
  core.mixIntoLanes(type, stripe.byteOffset, STRIPE_BYTES);
}

/** It looks at the slot map only when it is written, since an `encode` may relocate the arena until then. */
function laneSection(store: Store, mixAll: (slotMap: SlotMap, segment: Segment) => void): Section {
  return {
    length: STRIPE_BYTES,
    write(bytes: Uint8Array): void {
      const { segment } = store.slotMap.block;
      const lanes = new Uint8Array(segment.buffer, segment.transfer.byteOffset + LANES_AT, STRIPE_BYTES).fill(0);
      mixAll(store.slotMap, segment);
      bytes.set(lanes);
    },
  };
}

export function columnLanes(store: Store, { place, cell, kind }: ColumnField): Section {
  const type = kind.family === "bool" ? BOOL : cell.element.code;
  return laneSection(store, (slotMap, segment) => {
    mix(segment, type, slotMap.addressOf(place, 0), slotMap.size * cell.stride);
  });
}

export function handleLanes(store: Store): Section {
  return laneSection(store, (slotMap, segment) => {
    const batch = segment.transferNumbers;
    for (let first = 0; first < slotMap.size; first += HANDLES_A_BATCH) {
      const count = Math.min(HANDLES_A_BATCH, slotMap.size - first);
      // WebAssembly reads them in pairs.
      slotMap.core.readHandles(slotMap.base, first, count & ~1);
      if (count & 1) batch[count - 1] = slotMap.handleAt(first + count - 1);
      mix(segment, F64, batch.byteOffset, count * 8);
    }
  });
}
