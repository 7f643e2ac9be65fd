// Writes to others, and removals. The kernel appends each to a log, which assembly/effects/ describes and combines.
// Only a total, which is the sum, the greatest or the least for a record's number, stays in registers until the end.
import { CURSOR, ENTRY_BYTES, LIMIT, PLACES, ROWS, SPARE_ENTRIES, VALUES } from "../../../assembly/effects/layout.js";
import { type Effect, type EffectStep, isTotal, type Program, type Step, type Value } from "../ir/program.js";
import { memoryOperand, type Register } from "./assembler.js";
import { store } from "./cells.js";
import type { Lanes, LaneType, Simd } from "./lanes.js";
import type { Mask } from "./loops.js";
import { I32_TYPE } from "./opcodes.js";

/** What leaves a total as it is. For a sum that is -0, since adding 0 would change a -0. */
const NEUTRAL = { add: -0, max: -Infinity, min: Infinity };

/** The values of the group that writes. */
interface Operands {
  lanes(value: Value, laneType: LaneType): Lanes;
  indices(value: Value): { readonly lanes: Lanes };
}

interface Log {
  readonly address: Register;
  readonly cursor: Register;
  /**
   * How often the kernel checks for a full log, which needs a call of `fold`. With a call anywhere in the loop over the
   * rows, engines keep fewer values in registers. So if all the writes of a round fit in the log's spare entries, the
   * call is made outside that loop. The benchmark case "expire: remove" shows the gain.
   */
  readonly check: "each write" | "each round" | "never";
}

/** The most groups that a round of the loop over the rows takes. */
export const MOST_GROUPS = 4;

/** The effects have the first logs, and the removals the rest. */
function removalLog({ effects, removals }: Program, arena: number): number {
  return effects.length + removals.indexOf(arena);
}

/** Adds to `counts` the most entries that one group may append to each log. */
function countWrites(program: Program, steps: readonly Step[], counts: number[], times = 1): number[] {
  for (const step of steps) {
    if (step.step === "effect") counts[step.effect] += times;
    else if (step.step === "remove") counts[removalLog(program, step.arena)] += times;
    else if (step.step === "when" || step.step === "block") countWrites(program, step.body, counts, times);
    else if ("body" in step) countWrites(program, step.body, counts, Infinity);
  }
  return counts;
}

export class Effects {
  readonly #simd: Simd;
  readonly #program: Program;
  readonly #logs: readonly Log[];
  /** By effect. A lane's part takes every fourth row, however many groups a round of the loop has. */
  readonly #totals = new Map<number, Lanes>();

  /** It comes before the loop over the rows. */
  constructor(simd: Simd, program: Program, addressOf: (log: number) => Register) {
    const { effects, removals, steps } = program;
    this.#simd = simd;
    this.#program = program;
    effects.forEach((effect, i) => {
      if (isTotal(effect)) this.#totals.set(i, simd.copy(simd.splat("f64x2", NEUTRAL[effect.combining])));
    });
    const counts = countWrites(program, steps, new Array(effects.length + removals.length).fill(0));
    this.#logs = counts.map((count, i) => ({
      address: addressOf(i),
      cursor: simd.code.copy(simd.code.fetch("i32.load", [addressOf(i)], memoryOperand(CURSOR))),
      check: this.#totals.has(i) ? "never" : count * MOST_GROUPS <= SPARE_ENTRIES ? "each round" : "each write",
    }));
  }

  /** `ownRows` gives the rows of the lanes. */
  write(step: EffectStep, operands: Operands, ownRows: () => Lanes, mask: Mask): void {
    const simd = this.#simd;
    const effect = this.#program.effects[step.effect];
    if (isTotal(effect)) {
      const total = this.#totals.get(step.effect) as Lanes;
      // Terms in f32 are masked before they are widened to f64. Masking them afterwards would take twice the
      // instructions. The benchmark case "total" shows the gain.
      const terms = operands.lanes(step.value, step.value.type === "f32" ? "f32x4" : "f64x2");
      const masked = mask ? simd.select(mask, terms, simd.splat(terms.laneType, NEUTRAL[effect.combining])) : terms;
      simd.assign(total, simd.apply(effect.combining, total, simd.convert(masked, "f64x2")));
      return;
    }
    const value =
      step.value.type === "bool"
        ? simd.convert(simd.bits("and", operands.lanes(step.value, "i32x4"), 1), "f64x2")
        : operands.lanes(step.value, "f64x2");
    const places = this.#places(effect, step.index && operands.indices(step.index).lanes, step.element);
    this.#append(step.effect, places, mask, value, effect.combining === "assign" ? ownRows() : undefined);
  }

  remove(arena: number, rows: Lanes, mask: Mask): void {
    this.#append(removalLog(this.#program, arena), rows, mask);
  }

  /** The test of a loop whose rounds take up to MOST_GROUPS groups, so that it also ends when a log is full. */
  whileRoom(test: Register): Register {
    const logs = this.#logs.filter(({ check }) => check === "each round");
    return logs.reduce((all, log) => this.#simd.code.compute("i32.and", [all, this.#hasRoom(log)]), test);
  }

  /** It comes between that loop and any other group. */
  makeRoom(): void {
    for (const log of this.#logs) if (log.check === "each round") this.#foldIfFull(log);
  }

  /** It comes after the loop over the rows. */
  finish(): void {
    for (const [effect, total] of this.#totals) this.#append(effect, this.#simd.splat("i32x4", 0), undefined, total);
    for (const log of this.#logs) this.#saveCursor(log);
  }

  /** Row -1 gives a negative place, whatever the element. */
  #places(effect: Effect, index: Lanes | undefined, element: number): Lanes {
    const simd = this.#simd;
    if (!index) return simd.splat("i32x4", 0);
    const width = effect.to === "field" ? effect.column.cell.width : 1;
    if (width === 1) return index;
    const shift = Math.log2(width);
    return simd.add(Number.isInteger(shift) ? simd.shift("shl", index, shift) : simd.mul(index, width), element);
  }

  #append(number: number, places: Lanes, mask: Mask, values?: Lanes, rows?: Lanes): void {
    const simd = this.#simd;
    const { code } = simd;
    const log = this.#logs[number];
    const entry = { base: log.cursor, offset: 0 };
    store(simd, entry, PLACES, (mask ? simd.bits("or", places, simd.bits("not", mask)) : places).registers[0]);
    for (const [i, register] of values?.registers.entries() ?? []) store(simd, entry, VALUES + i * 16, register);
    if (rows) store(simd, entry, ROWS, rows.registers[0]);
    // An entry with no lane is overwritten by the next. A branch over it would often be mispredicted.
    const next = mask
      ? code.compute("i32.add", [log.cursor, code.withInteger("i32.mul", simd.any(mask), ENTRY_BYTES)])
      : code.withInteger("i32.add", log.cursor, ENTRY_BYTES);
    code.move(log.cursor, next);
    if (log.check === "each write") this.#foldIfFull(log);
  }

  #hasRoom({ address, cursor }: Log): Register {
    const { code } = this.#simd;
    return code.compute("i32.lt_u", [cursor, code.fetch("i32.load", [address], memoryOperand(LIMIT))]);
  }

  #saveCursor({ address, cursor }: Log): void {
    this.#simd.code.perform("i32.store", [address, cursor], memoryOperand(CURSOR));
  }

  #foldIfFull(log: Log): void {
    const { code } = this.#simd;
    code.structure("block", () => {
      code.branchIf(this.#hasRoom(log));
      this.#saveCursor(log);
      code.move(log.cursor, code.call("fold", [log.address], I32_TYPE));
    });
  }
}
