// Between handles and rows, through the slot table that assembly/layout.ts describes: `Table.rowOf` and
// `Table.handleOf` for four lanes.
import { LINK, MAX_SLOTS, SLOT_MASK, TAG } from "../../../assembly/layout.js";
import { gather, type Strip, unzip } from "./gather.js";
import { type Lanes, lanesOf, type Simd } from "./lanes.js";

function handlesFrom(simd: Simd, tags: Lanes, slots: Lanes): Lanes {
  return simd.add(simd.mul(simd.convert(tags, "f64x2"), MAX_SLOTS), simd.convert(slots, "f64x2"));
}

/** The slots must be in the table. */
export function handlesOfSlots(simd: Simd, table: Strip, slots: Lanes): Lanes {
  return handlesFrom(simd, lanesOf("i32x4", ...gather(simd, table, slots, TAG * 4, 32)), slots);
}

/** -1 for whatever is not a live handle. Any f64 leads to some entry, and is then compared with that entry's handle. */
export function rowsOfHandles(simd: Simd, table: Strip, lastSlot: Lanes, handles: Lanes): Lanes {
  // From 2^52 to 2^53 an f64 counts in ones, so its low word is that of the integer.
  const raised = simd.add(handles, simd.bits("and", simd.apply("lt", handles, 2 ** 52), 2 ** 52));
  const [lowWords] = unzip(simd, raised.registers);
  const slots = simd.atMost(simd.bits("and", lanesOf("i32x4", lowWords), SLOT_MASK), lastSlot);
  const entries = unzip(simd, gather(simd, table, slots, 0, 64)).map((words) => lanesOf("i32x4", words));
  const isSame = simd.compare("eq", handlesFrom(simd, entries[TAG], slots), handles);
  return simd.sub(simd.bits("and", simd.apply("max", entries[LINK], 0), isSame), 1);
}
