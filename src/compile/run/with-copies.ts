// The run of a kernel that may need copies. It works on the arena's own columns if the arena's memory has room for
// those, and otherwise in scratch memory, as a kernel that searches always does.
import type { Store } from "../../arena/store.js";
import type { Draft } from "../../schema/draft.js";
import type { TypedArray } from "../../schema/elements.js";
import { borrowBeside } from "../../wasm/blocks.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import type { Compiled } from "../modules.js";
import { writeColumns, writeParameters } from "./frame.js";
import { ScratchRun, SearchingRun } from "./in-scratch.js";
import { Memory } from "./memory.js";
import { Sources } from "./sources.js";

/** It is good until one of the arenas relocates. */
export interface Runner {
  run(draft: Draft, from: number, to: number): void;
}

class LookingRun implements Runner {
  private readonly slotMap: SlotMap;
  private readonly kernel: Compiled;
  private readonly sources: Sources;
  private readonly memory: Memory;
  private inScratch: ScratchRun | undefined = undefined;

  constructor(slotMap: SlotMap, kernel: Compiled, sources: Sources) {
    this.slotMap = slotMap;
    this.kernel = kernel;
    this.sources = sources;
    this.memory = new Memory(slotMap.block.segment);
  }

  run(draft: Draft, from: number, to: number): void {
    if (from === to) return;
    const { slotMap, kernel, sources, memory } = this;
    const { segment } = memory;
    const bytes = sources.plan(segment, to - from);
    const frame =
      bytes <= segment.transfer.byteLength ? segment.transfer.byteOffset : borrowBeside(slotMap.block, bytes);
    if (frame === undefined) {
      this.inScratch ??= new ScratchRun(slotMap, kernel, sources);
      this.inScratch.run(draft, from, to);
      return;
    }
    if (this.inScratch?.holdsMuch) this.inScratch = undefined;
    const run = sources.runIn(segment);
    writeParameters(memory.numbers, frame >> 3, kernel, draft);
    writeColumns(memory.words, frame >> 2, kernel, slotMap);
    sources.write(memory, frame);
    run(frame, from, to);
  }
}

/** `stores` starts with the kernel's own. */
export function runnerFor(kernel: Compiled, stores: readonly Store[], arrays: readonly TypedArray[]): Runner {
  const sources = new Sources(kernel, stores, arrays);
  if (kernel.needs.searches.length > 0) return new SearchingRun(stores, kernel, sources);
  return new LookingRun(stores[0].slotMap, kernel, sources);
}
