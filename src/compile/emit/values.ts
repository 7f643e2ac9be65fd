// The lanes of each value in a group: how it is worked out or loaded, and its conversions, which its uses share.
import { HANDLE, type Value } from "../ir/program.js";
import type { Reads } from "../ir/reads.js";
import { Arithmetic } from "./arithmetic.js";
import type { Register } from "./assembler.js";
import { broadcast, fromCell } from "./cells.js";
import { splatOf } from "./gather.js";
import type { Inputs } from "./inputs.js";
import { LANE_TYPES, type Lanes, type LaneType, type Simd } from "./lanes.js";
import type { Indices } from "./lookups.js";
import { Patterns } from "./patterns.js";
import { Variables } from "./variables.js";

export class Values {
  readonly variables: Variables;
  readonly patterns: Patterns;
  readonly #simd: Simd;
  readonly #inputs: Inputs;
  readonly #reads: Reads;
  readonly #arithmetic: Arithmetic;
  readonly #values = new Map<Value, Lanes>();
  /** The latest conversion of some lanes, and index from a value. */
  readonly #shared = new Map<Lanes | Value, Lanes>();
  /** The address of the record that each search's loop has come to. */
  readonly #records = new Map<number, Register>();
  /** The row that each loop over an arena has come to. */
  readonly #counted = new Map<Value, Register>();
  /** The elements that the last load brought, which the loads that follow it in its region may use. */
  #loaded: { readonly row: Value; readonly column: string; readonly elements: Map<number, Lanes> } | undefined;

  constructor(simd: Simd, inputs: Inputs, reads: Reads, rowsAreConsecutive: boolean) {
    this.#simd = simd;
    this.#inputs = inputs;
    this.#reads = reads;
    this.patterns = new Patterns(rowsAreConsecutive);
    const converted = (value: Value, laneType: LaneType): Lanes => this.lanes(value, laneType);
    this.variables = new Variables(simd, converted);
    this.#arithmetic = new Arithmetic(simd, { held: (value) => this.held(value), converted });
  }

  /** Ends all sharing. It is due where a region starts, which may be repeated, and where one ends, which may be jumped over. */
  forget(): void {
    this.#shared.clear();
    this.#loaded = undefined;
    this.variables.forget();
  }

  /** Works the value out here. */
  define(value: Value): void {
    this.#values.set(value, this.#compute(value));
    this.patterns.note(value);
  }

  setCounter(counter: Value, lanes: Lanes): void {
    this.#values.set(counter, lanes);
  }

  /** For the counter of a loop over an arena. */
  setRow(counter: Value, row: Register): void {
    this.#values.set(counter, splatOf(this.#simd, row));
    this.#counted.set(counter, row);
  }

  setRecord(search: number, address: Register): void {
    this.#records.set(search, address);
  }

  indices(value: Value): Indices {
    const scalar = this.#counted.get(value);
    if (scalar) return { pattern: "counted", lanes: this.held(value), scalar };
    if (value.step === "compute" && value.operation === "copy" && this.#counted.has(value.args[0]))
      return this.indices(value.args[0]);
    const lanes = this.#shared.get(value) ?? this.#arithmetic.index(value);
    this.#shared.set(value, lanes);
    const run = this.patterns.runOf(value);
    if (run) return { pattern: "consecutive", lanes, run: this.held(run) };
    return { pattern: this.patterns.isSame(value) ? "same" : "scattered", lanes };
  }

  #load({ arena, source, element, row, type }: Extract<Value, { step: "load" }>): Lanes {
    const { lookups } = this.#inputs;
    const number = this.#reads.numberOf(arena);
    if (source.place === HANDLE) return lookups.handles(number, this.indices(row));
    const column = `${number} ${source.place}`;
    if (this.#loaded?.row !== row || this.#loaded.column !== column || !this.#loaded.elements.has(element)) {
      const isPaired = this.#reads.isLoaded(row, source, element ^ 1) && (element | 1) < source.cell.width;
      this.#loaded = { row, column, elements: lookups.load(number, source, this.indices(row), element, isPaired) };
    }
    return fromCell(this.#simd, source.cell, type, this.#loaded.elements.get(element) as Lanes);
  }

  /** The value in the lane type in which it was worked out, which may be narrower than its type's. */
  held(value: Value): Lanes {
    return this.#values.get(value) ?? this.#compute(value);
  }

  lanes(value: Value, laneType: LaneType = LANE_TYPES[value.type]): Lanes {
    const lanes = this.held(value);
    if (lanes.laneType === laneType) return lanes;
    const known = this.#shared.get(lanes);
    const converted = known?.laneType === laneType ? known : this.#arithmetic.convert(value, laneType);
    this.#shared.set(lanes, converted);
    return converted;
  }

  #compute(value: Value): Lanes {
    const simd = this.#simd;
    const { type } = value;
    const { lookups } = this.#inputs;
    switch (value.step) {
      case "constant":
        return simd.splat(LANE_TYPES[type], type === "bool" ? -value.value : value.value);
      case "parameter": {
        const lanes = simd.convert(this.#inputs.parameter(value.slot), LANE_TYPES[type]);
        return type === "bool" ? simd.truth(lanes) : lanes;
      }
      case "self":
        return lookups.anyHandles(0, this.#inputs.rows());
      case "row":
        return this.#inputs.rows().lanes;
      case "size":
        return lookups.size(this.#reads.numberOf(value.arena));
      case "length":
        return lookups.length(value.table);
      case "find":
        return lookups.find(this.#reads.numberOf(value.arena), this.lanes(value.handle));
      case "rowAt":
        return lookups.rowAt(this.#reads.numberOf(value.arena), this.#arithmetic.index(value.index));
      case "load":
        return this.#load(value);
      case "element":
        return fromCell(simd, value.cell, type, lookups.element(value.table, value.cell, this.indices(value.index)));
      case "candidate": {
        const { cell, offset, element } = value;
        const stored = broadcast(simd, cell, { base: this.#records.get(value.search) as Register, offset }, element);
        return fromCell(simd, cell, type, stored);
      }
      case "read":
        return this.variables.read(value.variable);
      case "compute":
        return this.#arithmetic.compute(value);
      case "counter":
        throw new Error("A counter is used outside its loop");
    }
  }
}
