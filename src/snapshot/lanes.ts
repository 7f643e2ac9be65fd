// A column of any length as a short section: 32 lanes, each a hash of every 32nd word. See docs/checksum-format.md.
import { BOOL, F64, LANE_BYTES, LANES_AT } from "../../assembly/layout.js";
import type { Store } from "../arena/store.js";
import type { Section } from "../format/envelope.js";
import type { ColumnField } from "../schema/shape.js";
import type { Table } from "../wasm/table.js";

/** As many as fit the transfer buffer ahead of the lanes. */
const HANDLES_A_BATCH = LANES_AT / 8;

/** It looks at the table only when it is written, since an `encode` may relocate the arena until then. */
function laneSection(store: Store, mix: (table: Table) => void): Section {
  return {
    length: LANE_BYTES,
    write(bytes: Uint8Array): void {
      const { buffer, transfer } = store.table.block.segment;
      const lanes = new Uint8Array(buffer, transfer.byteOffset + LANES_AT, LANE_BYTES).fill(0);
      mix(store.table);
      bytes.set(lanes);
    },
  };
}

export function columnLanes(store: Store, { place, cell, kind }: ColumnField): Section {
  const type = kind.family === "bool" ? BOOL : cell.element.code;
  return laneSection(store, (table) => {
    table.core.mixIntoLanes(type, table.addressOf(place, 0), table.size * cell.stride);
  });
}

export function handleLanes(store: Store): Section {
  return laneSection(store, (table) => {
    const { core, base, size } = table;
    const batch = table.block.segment.transferNumbers;
    for (let first = 0; first < size; first += HANDLES_A_BATCH) {
      const count = Math.min(HANDLES_A_BATCH, size - first);
      // WebAssembly reads them in pairs.
      core.readHandles(base, first, count & ~1);
      if (count & 1) batch[count - 1] = table.handleAt(size - 1);
      core.mixIntoLanes(F64, batch.byteOffset, count * 8);
    }
  });
}
