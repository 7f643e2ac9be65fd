// A run that reads no other entity works on the arena's own columns.
import { OWNERS as OWNERS_PLACE } from "../../../assembly/layout.js";
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import { ADDRESSES, COLUMNS, OWNERS, PARAMETERS, SLOTS } from "../frame.js";
import type { Compiled } from "../modules.js";

export function runInPlace({ table }: Store, kernel: Compiled, draft: Draft, from: number, to: number): void {
  const { segment } = table.block;
  const { transfer, transferNumbers } = segment;
  const { columns, parameters } = kernel.needs;
  const run = kernel.runIn(segment);
  for (let slot = 0; slot < parameters.length; slot++) {
    transferNumbers[PARAMETERS / 8 + slot] = draft.numberAt(parameters[slot]);
  }
  transfer[ADDRESSES / 4 + SLOTS] = table.slotsAddress;
  transfer[ADDRESSES / 4 + OWNERS] = table.addressOf(OWNERS_PLACE, 0);
  for (let i = 0; i < columns.length; i++) transfer[ADDRESSES / 4 + COLUMNS + i] = table.addressOf(columns[i].place, 0);
  run(transfer.byteOffset, from, to);
}
