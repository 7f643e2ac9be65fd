// Finds which of a program's values are used, and what those read of arenas and tables.
import { OWNERS } from "../../../assembly/layout.js";
import { type Cell, kindOf } from "../../schema/kinds.js";
import type { Signature } from "../signature.js";
import { type ArenaColumn, HANDLE, SLOTS, type Step, type Value } from "./program.js";

const cellOf = (type: "i32" | "f64"): Cell => kindOf(type, "").cell as Cell;

/** The slot of each row. */
export const ownersColumn = (): ArenaColumn => ({ place: OWNERS, cell: cellOf("i32") });
/** An entry has the size of an f64. */
export const slotTable = (): ArenaColumn => ({ place: SLOTS, cell: cellOf("f64") });

/** Guesses at the rounds of a loop, by which a run chooses whether to copy an arena. */
const ROUNDS = { count: 8, loop: 8, search: 8, each: 1000 };

function operandsOf(step: Step): readonly Value[] {
  switch (step.step) {
    case "compute":
      return step.args;
    case "find":
      return [step.handle];
    case "rowAt":
    case "element":
      return [step.index];
    case "effect":
      return step.index ? [step.index, step.value] : [step.value];
    case "remove":
    case "load":
      return [step.row];
    case "declare":
    case "write":
      return [step.value];
    case "when":
      return [step.test];
    case "search":
      return [...step.centre, step.radius];
    case "count":
      return [step.from, step.to];
    case "loop":
      return step.counters?.map(({ from }) => from) ?? [];
    default:
      return [];
  }
}

export class Reads {
  readonly used: Set<Step> = new Set();
  /** By `numberOf`. The parts are by their places. */
  readonly arenas: Map<number, { readonly parts: Map<number, Cell>; loads: number }> = new Map();
  readonly tables: Map<number, Cell | undefined> = new Map();
  /** For each row, what is loaded from it, as "place element". */
  readonly #loaded = new Map<Value, Set<string>>();
  readonly #isOwn: readonly boolean[];

  constructor(steps: readonly Step[], { arenas }: Signature) {
    this.#isOwn = arenas.map(({ isOwn }) => isOwn);
    this.#visit(steps, 1);
  }

  /** 0 for the kernel's own arena, under whatever name, and otherwise its place in the signature plus one. */
  numberOf(arena: number): number {
    return this.#isOwn[arena] ? 0 : arena + 1;
  }

  isLoaded(row: Value, { place }: ArenaColumn, element: number): boolean {
    return this.#loaded.get(row)?.has(`${place} ${element}`) ?? false;
  }

  /** Goes backwards, so that a value is met after all its uses. */
  #visit(steps: readonly Step[], rounds: number): void {
    for (let i = steps.length - 1; i >= 0; i--) {
      const step = steps[i];
      if ("type" in step && !this.used.has(step)) continue;
      if (step.step === "when" || step.step === "block") this.#visit(step.body, rounds);
      else if ("body" in step) this.#visit(step.body, Math.min(rounds * ROUNDS[step.step], ROUNDS.each));
      for (const operand of operandsOf(step)) this.used.add(operand);
      this.#note(step, rounds);
    }
  }

  #note(step: Step, rounds: number): void {
    if (step.step === "self") this.#noteArena(0, rounds, ownersColumn(), slotTable());
    else if (step.step === "element") this.tables.set(step.table, step.cell);
    else if (step.step === "length") this.tables.set(step.table, this.tables.get(step.table));
    else if (step.step === "find") this.#noteArena(this.numberOf(step.arena), rounds * 2, slotTable());
    else if (step.step === "load") {
      const { arena, source, row, element } = step;
      const parts = source.place === HANDLE ? [ownersColumn(), slotTable()] : [source];
      this.#noteArena(this.numberOf(arena), rounds, ...parts);
      this.#loaded.set(row, (this.#loaded.get(row) ?? new Set<string>()).add(`${source.place} ${element}`));
    } else if ("arena" in step) this.#noteArena(this.numberOf(step.arena), 0);
  }

  #noteArena(arena: number, loadsEach: number, ...parts: ArenaColumn[]): void {
    const noted = this.arenas.get(arena) ?? { parts: new Map<number, Cell>(), loads: 0 };
    this.arenas.set(arena, noted);
    for (const { place, cell } of parts) noted.parts.set(place, cell);
    noted.loads += loadsEach * parts.length;
  }
}
