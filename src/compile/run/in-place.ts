// The run of a kernel that needs no copy of anything, wherever its arena lies.
import { TRANSFER_WORDS } from "../../../assembly/layout.js";
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import type { Compiled } from "../modules.js";
import { writeArena, writeColumns, writeParameters } from "./frame.js";

/** Whether it reads only its own arena, does not search it, and looks up nothing that it writes. */
export function needsNoCopy({ needs, frame }: Compiled): boolean {
  const isAlone = frame.arenas.every(({ arena, parts }) => arena === 0 && !parts.some(({ isWritten }) => isWritten));
  return isAlone && needs.searches.length + frame.tables.length === 0 && frame.bytes <= TRANSFER_WORDS * 4;
}

export function runInPlace({ slotMap }: Store, kernel: Compiled, draft: Draft, from: number, to: number): void {
  const { segment } = slotMap.block;
  const { transfer, transferNumbers } = segment;
  const { arenas } = kernel.frame;
  const run = kernel.runIn(segment);
  writeParameters(transferNumbers, 0, kernel, draft);
  writeColumns(transfer, 0, kernel, slotMap);
  if (arenas.length > 0) writeArena(transfer, 0, arenas[0], slotMap);
  run(transfer.byteOffset, from, to);
}
