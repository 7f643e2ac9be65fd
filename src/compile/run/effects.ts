// The effects and removals of a run: a log for each, which lies behind the frame and the copies.
import type { Store } from "../../arena/store.js";
import type { Cell } from "../../schema/kinds.js";
import type { ColumnField } from "../../schema/shape.js";
import { effectCallsIn } from "../effects-module.js";
import { type ArenaColumn, type Effect, OWN_ARENA } from "../ir/program.js";
import type { Compiled } from "../modules.js";
import type { BoundTable } from "../signature.js";
import type { RunInputs } from "./inputs.js";
import type { Memory } from "./memory.js";
import { roundedUp } from "./scratch.js";
import { BlanksTarget, FieldTarget, RecordTarget, RemovalTarget, TableTarget, type Target } from "./targets.js";

const CACHE_LINE = 64;

function fieldOf({ shape }: Store, { place }: ArenaColumn): ColumnField {
  return shape.fields.find((field) => field.cell && field.place === place) as ColumnField;
}

function targetOf(effect: Effect, stores: readonly Store[], tables: readonly BoundTable[]): Target {
  const { combining } = effect;
  if (effect.to === "record") return new RecordTarget(effect.number, combining);
  if (effect.to === "table") {
    return new TableTarget(effect.table, (tables[effect.table].kind.cell as Cell).element, combining);
  }
  const store = stores[effect.arena === OWN_ARENA ? 0 : effect.arena + 1];
  if (effect.to === "blanks") return new BlanksTarget(store.slotMap, fieldOf(store, effect.presence));
  return new FieldTarget(store.slotMap, fieldOf(store, effect.column), combining);
}

/** It is good until one of the arenas relocates. */
export class Effects {
  /** The bytes that the logs need, as last planned. */
  bytes = 0;
  /** In the order of the frame's words. */
  private readonly targets: readonly Target[];
  private readonly sizes: number[];
  private readonly inOrderOfCommit: readonly Target[];
  private readonly logWords: number;

  /** `stores` are the kernel's own, and then the signature's. */
  constructor({ needs, frame }: Compiled, stores: readonly Store[], tables: readonly BoundTable[]) {
    this.targets = [
      ...needs.effects.map((effect) => targetOf(effect, stores, tables)),
      ...needs.removals.map((arena, i) => new RemovalTarget(stores[arena + 1].slotMap, i)),
    ];
    this.sizes = this.targets.map(() => 0);
    const isMember = (target: Target): boolean => target instanceof FieldTarget && target.isMember;
    this.inOrderOfCommit = [...this.targets.filter((target) => !isMember(target)), ...this.targets.filter(isMember)];
    this.logWords = frame.logWords;
  }

  plan(inputs: RunInputs): void {
    const { targets, sizes } = this;
    this.bytes = targets.length > 0 ? CACHE_LINE : 0;
    for (let i = 0; i < targets.length; i++) {
      sizes[i] = targets[i].plan(inputs);
      this.bytes += sizes[i];
    }
  }

  /** Starts the logs from the address `start` on, and enters them in the frame. */
  open(memory: Memory, frame: number, start: number): void {
    const { targets, sizes } = this;
    let address = roundedUp(start, CACHE_LINE);
    for (let i = 0; i < targets.length; i++) {
      targets[i].log.open(memory, address);
      memory.words[(frame >> 2) + this.logWords + i] = address;
      address += sizes[i];
    }
  }

  /** Comes once the kernel's own writes are in its arena. It leaves the setters and the removals to `inputs`. */
  commit(memory: Memory, inputs: RunInputs): void {
    const targets = this.inOrderOfCommit;
    if (targets.length === 0) return;
    const calls = effectCallsIn(memory.segment);
    for (let i = 0; i < targets.length; i++) targets[i].commit(calls, memory, inputs);
  }
}
