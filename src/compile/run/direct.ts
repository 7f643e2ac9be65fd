// A run on the arena's own columns. Its frame and its copies go in the transfer buffer, or in the unused end of the segment.
import { TRANSFER_WORDS } from "../../../assembly/layout.js";
import { borrowBeside } from "../../wasm/blocks.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import type { Compiled } from "../modules.js";
import type { Effects } from "./effects.js";
import { writeColumns, writeParameters } from "./frame.js";
import type { RunInputs } from "./inputs.js";
import { Memory } from "./memory.js";
import type { Sources } from "./sources.js";

export class DirectRun {
  private readonly slotMap: SlotMap;
  private readonly kernel: Compiled;
  private readonly sources: Sources;
  private readonly effects: Effects;
  private readonly memory: Memory;
  private readonly transferAddress: number;

  constructor(slotMap: SlotMap, kernel: Compiled, sources: Sources, effects: Effects) {
    this.slotMap = slotMap;
    this.kernel = kernel;
    this.sources = sources;
    this.effects = effects;
    this.memory = new Memory(slotMap.block.segment);
    this.transferAddress = slotMap.block.segment.transfer.byteOffset;
  }

  /** The address of the frame for a run of so many rows. Undefined if that run has to be staged. */
  plan(rows: number): number | undefined {
    const { segment } = this.memory;
    const bytes = this.sources.plan(segment, rows) + this.effects.bytes;
    if (this.sources.needsStaging) return undefined;
    return bytes <= TRANSFER_WORDS * 4 ? this.transferAddress : borrowBeside(this.slotMap.block, bytes);
  }

  run(frame: number, inputs: RunInputs, from: number, to: number): void {
    const { slotMap, kernel, sources, effects, memory } = this;
    const run = sources.runIn(memory.segment);
    writeParameters(memory.numbers, frame >> 3, kernel, inputs);
    writeColumns(memory.words, frame >> 2, kernel, slotMap);
    effects.open(memory, frame, sources.write(memory, frame));
    run(frame, from, to);
    effects.commit(memory, inputs);
  }
}
