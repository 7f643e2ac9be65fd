// A group's locals and own fields, which live in registers. A field is loaded once and stored once.
import type { OperationName } from "../ir/operations.js";
import type { ColumnUse, Value, Variable } from "../ir/program.js";
import type { Address } from "./assembler.js";
import { fromCell, laneTypeOfCell, loadCells, storeCells, toCell } from "./cells.js";
import { LANE_TYPES, type Lanes, type LaneType, type Simd } from "./lanes.js";
import type { Mask } from "./loops.js";
import { SIMD } from "./operations.js";

type Converted = (value: Value, laneType: LaneType) => Lanes;

export class Variables {
  readonly #simd: Simd;
  readonly #lanes: Converted;
  /** These hold the cells as they are stored, so a lane that is not written keeps its bits. */
  readonly #fields = new Map<ColumnUse, Map<number, Lanes>>();
  readonly #locals = new Map<Variable, { lanes: Lanes; depth: number }>();
  /** The latest copy of each variable, which its reads share. */
  readonly #copies = new Map<Variable, Lanes>();

  constructor(simd: Simd, lanes: Converted) {
    this.#simd = simd;
    this.#lanes = lanes;
  }

  /** Loads the columns from their `rows`, and after `content` stores those that are written. */
  withFields(columns: readonly ColumnUse[], rows: readonly Address[], content: () => void): void {
    const simd = this.#simd;
    columns.forEach((column, i) => {
      const loaded = [...loadCells(simd, column.cell, rows[i], column.used)];
      this.#fields.set(column, new Map(loaded.map(([element, lanes]) => [element, simd.copy(lanes)])));
    });
    content();
    columns.forEach((column, i) => {
      const values = this.#fields.get(column) as Map<number, Lanes>;
      if (column.written.size > 0) storeCells(simd, column.cell, rows[i], values, column.written);
    });
  }

  /** The reads that follow share nothing with earlier ones. */
  forget(): void {
    this.#copies.clear();
  }

  declare(variable: Variable, value: Value, depth: number): void {
    this.#locals.set(variable, { lanes: this.#simd.copy(this.#lanes(value, LANE_TYPES[variable.type])), depth });
  }

  read(variable: Variable): Lanes {
    const lanes = this.#copies.get(variable) ?? this.#simd.copy(this.#storage(variable));
    this.#copies.set(variable, lanes);
    return variable.column ? fromCell(this.#simd, variable.column.cell, variable.type, lanes) : lanes;
  }

  #storage(variable: Variable): Lanes {
    const lanes = variable.column
      ? this.#fields.get(variable.column)?.get(variable.element)
      : this.#locals.get(variable)?.lanes;
    return lanes as Lanes;
  }

  /** `depth` is that of the region in which the write stands. */
  write(variable: Variable, value: Value, mask: Mask, depth: number): void {
    const simd = this.#simd;
    const { column, type } = variable;
    const storage = this.#storage(variable);
    this.#copies.delete(variable);
    // In a local's own region, the lanes that are masked off will never read it.
    const isMasked = mask && this.#locals.get(variable)?.depth !== depth;
    const isPlainSum = !variable.column && variable.isSum;
    if (isMasked && isPlainSum && value.step === "compute") {
      // The lanes that are masked off add 0, which changes no value but -0. That takes fewer instructions than choosing
      // between the old sum and the new one. The benchmark case "flock-5" shows the gain.
      const term = this.#select(mask, this.#lanes(value.args[1], storage.laneType), simd.splat(storage.laneType, 0));
      simd.assign(storage, SIMD[value.operation as OperationName](simd, storage, term));
      return;
    }
    const converted = this.#lanes(value, column ? laneTypeOfCell(column.cell) : storage.laneType);
    const lanes = column ? toCell(simd, column.cell, type, converted) : converted;
    simd.assign(storage, isMasked ? this.#select(mask, lanes, storage) : lanes);
  }

  /** In f64x2 the mask has to be spread first, which takes many bytes. */
  #select(mask: Lanes, yes: Lanes, no: Lanes): Lanes {
    if (no.laneType !== "f64x2") return this.#simd.select(mask, yes, no);
    return this.#simd.outlined("select", [mask, yes, no], (simd, test, a, b) => simd.select(test, a, b));
  }
}
