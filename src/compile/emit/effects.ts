// Writes to others, and removals. The kernel appends each to a log, which assembly/effects/ describes and combines.
// Only a total, which is the sum, the greatest or the least for a record's number, stays in registers until the end.
import { CURSOR, ENTRY_BYTES, LIMIT, PLACES, ROWS, VALUES } from "../../../assembly/effects/layout.js";
import { type Effect, type EffectStep, isTotal, type Needs, type Value } from "../ir/program.js";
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

export class Effects {
  readonly #simd: Simd;
  readonly #needs: Needs;
  readonly #logOf: (log: number) => Register;
  /** By effect. A lane's part takes every fourth row, however many groups a round of the loop has. */
  readonly #totals = new Map<number, Lanes>();

  /** It comes before the loop over the rows. `logOf` gives an address: the effects have the first logs, and the removals the rest. */
  constructor(simd: Simd, needs: Needs, logOf: (log: number) => Register) {
    this.#simd = simd;
    this.#needs = needs;
    this.#logOf = logOf;
    needs.effects.forEach((effect, i) => {
      if (isTotal(effect)) this.#totals.set(i, simd.copy(simd.splat("f64x2", NEUTRAL[effect.combining])));
    });
  }

  /** `ownRows` gives the rows of the lanes. */
  write(step: EffectStep, operands: Operands, ownRows: () => Lanes, mask: Mask): void {
    const simd = this.#simd;
    const effect = this.#needs.effects[step.effect];
    const value =
      step.value.type === "bool"
        ? simd.convert(simd.bits("and", operands.lanes(step.value, "i32x4"), 1), "f64x2")
        : operands.lanes(step.value, "f64x2");
    if (isTotal(effect)) {
      const total = this.#totals.get(step.effect) as Lanes;
      const term = mask ? simd.select(mask, value, simd.splat("f64x2", NEUTRAL[effect.combining])) : value;
      simd.assign(total, simd.apply(effect.combining, total, term));
      return;
    }
    const places = this.#places(effect, step.index && operands.indices(step.index).lanes, step.element);
    this.#append(step.effect, places, mask, value, effect.combining === "assign" ? ownRows() : undefined);
  }

  remove(arena: number, rows: Lanes, mask: Mask): void {
    const { effects, removals } = this.#needs;
    this.#append(effects.length + removals.indexOf(arena), rows, mask);
  }

  /** It comes after the loop over the rows. */
  finish(): void {
    for (const [effect, total] of this.#totals) this.#append(effect, this.#simd.splat("i32x4", 0), undefined, total);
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
    const log = this.#logOf(number);
    const entry = { base: code.fetch("i32.load", [log], memoryOperand(CURSOR)), offset: 0 };
    store(simd, entry, PLACES, (mask ? simd.bits("or", places, simd.bits("not", mask)) : places).registers[0]);
    for (const [i, register] of values?.registers.entries() ?? []) store(simd, entry, VALUES + i * 16, register);
    if (rows) store(simd, entry, ROWS, rows.registers[0]);
    // An entry with no lane is overwritten by the next. A branch over it would often be mispredicted.
    const next = mask
      ? code.compute("i32.add", [entry.base, code.withInteger("i32.mul", simd.any(mask), ENTRY_BYTES)])
      : code.withInteger("i32.add", entry.base, ENTRY_BYTES);
    code.perform("i32.store", [log, next], memoryOperand(CURSOR));
    code.structure("block", () => {
      code.branchIf(code.compute("i32.lt_u", [next, code.fetch("i32.load", [log], memoryOperand(LIMIT))]));
      code.call("fold", [log], I32_TYPE);
    });
  }
}
