// Chooses how each run goes: direct if the arena's memory has room for what the run needs, and otherwise staged through
// scratch memory, as a kernel that searches always is.
import type { Store } from "../../arena/store.js";
import type { Compiled } from "../modules.js";
import type { BoundTable } from "../signature.js";
import { DirectRun } from "./direct.js";
import { Effects } from "./effects.js";
import type { RunInputs } from "./inputs.js";
import { Sources } from "./sources.js";
import { StagedRun } from "./staged.js";

/** It is good until one of the arenas relocates. */
export class Runner {
  private readonly kernel: Compiled;
  private readonly stores: readonly Store[];
  private readonly sources: Sources;
  private readonly effects: Effects;
  /** Undefined for a kernel that searches. */
  private readonly direct: DirectRun | undefined;
  private staged: StagedRun | undefined = undefined;

  /** `stores` starts with the kernel's own. */
  constructor(kernel: Compiled, stores: readonly Store[], tables: readonly BoundTable[]) {
    this.kernel = kernel;
    this.stores = stores;
    this.sources = new Sources(kernel, stores);
    this.effects = new Effects(kernel, stores, tables);
    this.direct =
      kernel.needs.searches.length > 0
        ? undefined
        : new DirectRun(stores[0].slotMap, kernel, this.sources, this.effects);
  }

  run(inputs: RunInputs, from: number, to: number): void {
    const { direct } = this;
    for (let i = 0; i < inputs.removals.length; i++) inputs.removals[i].prepare();
    // A kernel that searches goes on, to have its radii checked.
    if (direct && from === to) return;
    this.sources.useTables(inputs.tables);
    this.effects.plan(inputs);
    const frame = direct?.plan(to - from);
    if (direct && frame !== undefined) {
      if (this.staged?.holdsMuch) this.staged = undefined;
      direct.run(frame, inputs, from, to);
    } else {
      this.staged ??= new StagedRun(this.stores, this.kernel, this.sources, this.effects);
      this.staged.run(inputs, from, to);
    }
  }
}
