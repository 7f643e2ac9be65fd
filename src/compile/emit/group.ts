// The steps of a program for four entities at once. A branch is a mask, and a field is loaded once and stored once.
import { U32 } from "../../../assembly/layout.js";
import type { Cell } from "../../schema/kinds.js";
import type { MachineType, OperationName } from "../ir/operations.js";
import {
  type ColumnUse,
  type CountedLoop,
  type EntityLoop,
  HANDLE,
  leavesLoop,
  type Program,
  type SearchLoop,
  type Step,
  type Value,
  type Variable,
} from "../ir/program.js";
import type { Reads } from "../ir/reads.js";
import { Arithmetic } from "./arithmetic.js";
import type { Address, Register } from "./assembler.js";
import { broadcast, laneTypeOfCell, loadCells, narrowed, storeCells } from "./cells.js";
import { Exits } from "./exits.js";
import { splatOf } from "./gather.js";
import { LANE_TYPES, type Lanes, type LaneType, type Simd } from "./lanes.js";
import type { Indices, Lookups } from "./lookups.js";
import { both, type LoopLanes, type Mask, repeatAlike, repeatEach, roundsOf } from "./loops.js";
import { SIMD } from "./operations.js";
import { Patterns } from "./patterns.js";
import { emitSearch, reportRadius } from "./search.js";

/** Where a group's inputs are. */
export interface Inputs {
  rowsOf(column: ColumnUse): Address;
  /** As an f64. */
  parameter(slot: number): Lanes;
  rows(): Indices;
  readonly lookups: Lookups;
  gridOf(search: number): Register;
}

/** Fewer instructions than this cost less than the mispredicted jumps over them would ("seek", "flock"). */
const WORTH_SKIPPING = 70;

/** An element as the language sees it, from what the column holds. */
function fromCell(simd: Simd, cell: Cell, type: MachineType, stored: Lanes): Lanes {
  if (type === "bool") return simd.truth(stored);
  return cell.element.code === U32 ? simd.unsigned(stored) : stored;
}

function toCell(simd: Simd, cell: Cell, type: MachineType, value: Lanes): Lanes {
  if (type !== "bool") return narrowed(simd, cell, value);
  return value.constant === undefined ? simd.bits("and", value, 1) : simd.splat("i32x4", value.constant & 1);
}

export class Group {
  readonly #simd: Simd;
  readonly #inputs: Inputs;
  readonly #arithmetic: Arithmetic;
  readonly #values = new Map<Value, Lanes>();
  /** For a field, these hold its cells as they are stored, so a lane that is not written keeps its bits. */
  readonly #fields = new Map<ColumnUse, Map<number, Lanes>>();
  readonly #locals = new Map<Variable, { lanes: Lanes; depth: number }>();
  /**
   * The latest copy of a variable, conversion of some lanes and index from a value, which uses share. Emptied where a
   * region starts, since it may be repeated, and where it ends, since it may have been jumped over.
   */
  readonly #shared = new Map<Variable | Lanes | Value, Lanes>();
  readonly #program: Program;
  readonly #reads: Reads;
  readonly #exits: Exits;
  readonly #patterns: Patterns;
  /** The address of the record that each search's loop has come to. */
  readonly #records = new Map<number, Register>();
  /** The row that each loop over an arena has come to. */
  readonly #counted = new Map<Value, Register>();
  /** The elements that the last load brought, which the loads that follow it in its region may use. */
  #loaded: { readonly row: Value; readonly column: string; readonly elements: Map<number, Lanes> } | undefined;
  /** Where the last loop or look-up by handle is in the code. A jump over one is always worth making. */
  #lastCostly = -1;
  #depth = 0;

  constructor(simd: Simd, inputs: Inputs, program: Program, reads: Reads) {
    this.#simd = simd;
    this.#inputs = inputs;
    this.#program = program;
    this.#reads = reads;
    this.#exits = new Exits(simd);
    this.#patterns = new Patterns(program.searches.length === 0);
    this.#arithmetic = new Arithmetic(simd, {
      held: (value) => this.#held(value),
      converted: (value, laneType) => this.#lanes(value, laneType),
    });
  }

  emit(mask: Mask): void {
    const simd = this.#simd;
    const { columns, steps } = this.#program;
    const rows = columns.map((column) => this.#inputs.rowsOf(column));
    columns.forEach((column, i) => {
      const loaded = [...loadCells(simd, column.cell, rows[i], column.used)];
      this.#fields.set(column, new Map(loaded.map(([element, lanes]) => [element, simd.copy(lanes)])));
    });
    this.#exits.enclose("return", () => this.#region(steps, mask));
    columns.forEach((column, i) => {
      const values = this.#fields.get(column) as Map<number, Lanes>;
      if (column.written.size > 0) storeCells(simd, column.cell, rows[i], values, column.written);
    });
  }

  /** Wherever lanes drop out, what is left of the region is jumped over if none remain and it is long. */
  #region(steps: readonly Step[], first: Mask, mayBeEmpty = true): void {
    const simd = this.#simd;
    const { code } = simd;
    const jumps: [from: number, to: number][] = [];
    const jumpIfNone = ({ registers }: Lanes): void => {
      const from = code.body.length;
      code.branchIf(code.fetch("i32.eqz", [code.fetch("v128.any_true", registers)]));
      jumps.push([from, code.body.length]);
    };
    this.#depth++;
    this.#shared.clear();
    this.#loaded = undefined;
    code.structure("block", () => {
      let mask = first;
      if (mask && mayBeEmpty) jumpIfNone(mask);
      for (const step of steps) {
        const enclosure = this.#exits.innermost;
        const before = enclosure.jumps;
        code.at = step.at;
        this.#step(step, mask);
        if (step.step === "exit" || step.step === "leave") break;
        if (enclosure.jumps === before) continue;
        mask = mask ? simd.bits("andnot", mask, enclosure.left) : simd.bits("not", simd.copy(enclosure.left));
        jumpIfNone(mask);
      }
    });
    this.#depth--;
    this.#shared.clear();
    this.#loaded = undefined;
    for (const [from, to] of jumps)
      if (to > this.#lastCostly && code.workSince(to, WORTH_SKIPPING) < WORTH_SKIPPING)
        code.body.fill(undefined, from, to);
  }

  #step(step: Step, mask: Mask): void {
    const simd = this.#simd;
    switch (step.step) {
      case "declare": {
        const lanes = simd.copy(this.#lanes(step.value, LANE_TYPES[step.variable.type]));
        this.#locals.set(step.variable, { lanes, depth: this.#depth });
        break;
      }
      case "write":
        this.#write(step.variable, step.value, mask);
        break;
      case "when":
        this.#region(step.body, both(simd, mask, this.#lanes(step.test)));
        break;
      case "exit":
      case "leave":
        this.#exits.jump(step.step === "exit" ? step.exit : step.label, mask);
        break;
      case "block":
        this.#exits.enclose(step.label, () => this.#region(step.body, mask, false));
        break;
      case "search":
      case "count":
      case "each":
        this.#lastCostly = simd.code.body.length;
        this.#exits.enclose("break", (left) => {
          const lanes = { mask, left: leavesLoop(step.body) ? left : undefined };
          if (step.step === "search") this.#search(step, lanes);
          else if (step.step === "count") this.#count(step, lanes);
          else this.#each(step, lanes);
        });
        break;
      default:
        if (!("type" in step) || !this.#reads.used.has(step)) break;
        this.#values.set(step, this.#compute(step));
        this.#patterns.note(step);
    }
  }

  #round(body: readonly Step[], mask: Mask, mayBeEmpty = false): void {
    this.#exits.enclose("continue", () => this.#region(body, mask, mayBeEmpty));
  }

  #search({ index, centre, radius, body }: SearchLoop, { mask, left }: LoopLanes): void {
    const simd = this.#simd;
    const grid = this.#inputs.gridOf(index);
    reportRadius(simd, grid, this.#lanes(radius, "f64x2"));
    const plan = {
      grid,
      centre: centre.map((value) => this.#lanes(value, "f32x4")),
      recordBytes: this.#program.searches[index].recordBytes,
      mask: mask ?? simd.splat("i32x4", -1),
      left,
    };
    emitSearch(simd, plan, (record, lanes) => {
      this.#records.set(index, record);
      this.#round(body, lanes);
    });
  }

  #count(loop: CountedLoop, lanes: LoopLanes): void {
    const [simd, patterns] = [this.#simd, this.#patterns];
    const { counter, from, to, stride, body } = loop;
    const count = simd.copy(this.#lanes(from, LANE_TYPES[counter.type]));
    const rounds = roundsOf(simd, loop, this.#lanes(from, "f64x2"), this.#lanes(to, "f64x2"));
    const wrapped = loop.keepsLowBits ? simd.copy(this.#lanes(from, "i32x4")) : undefined;
    this.#values.set(counter, wrapped ? { ...count, wrapped } : count);
    if (patterns.isSame(from)) patterns.noteSame(counter);
    const repeat = patterns.isSame(from) && patterns.isSame(to) ? repeatAlike : repeatEach;
    repeat(simd, rounds, lanes, (mask) => {
      this.#round(body, mask);
      simd.assign(count, simd.add(count, stride));
      if (wrapped) simd.assign(wrapped, simd.add(wrapped, stride));
    });
  }

  #each({ arena, row, body }: EntityLoop, lanes: LoopLanes): void {
    const simd = this.#simd;
    const number = this.#reads.numberOf(arena);
    const ownRows = number === 0 ? this.#inputs.rows().lanes : undefined;
    this.#patterns.noteSame(row);
    repeatAlike(simd, this.#inputs.lookups.size(number), lanes, (mask, round) => {
      const rows = splatOf(simd, round);
      this.#values.set(row, rows);
      this.#counted.set(row, round);
      if (!ownRows) return this.#round(body, mask);
      // A lone lane that meets its own row leaves none running, and a loop in the body must not run for none.
      const hasLoop = (steps: readonly Step[]): boolean =>
        steps.some((step) => step.step === "count" || (step.step === "block" && hasLoop(step.body)));
      this.#round(body, both(simd, mask, simd.compare("ne", rows, ownRows)), hasLoop(body));
    });
  }

  #indices(value: Value): Indices {
    const scalar = this.#counted.get(value);
    if (scalar) return { pattern: "counted", lanes: this.#held(value), scalar };
    if (value.step === "compute" && value.operation === "copy" && this.#counted.has(value.args[0]))
      return this.#indices(value.args[0]);
    const lanes = this.#shared.get(value) ?? this.#arithmetic.index(value);
    this.#shared.set(value, lanes);
    const run = this.#patterns.runOf(value);
    if (run) return { pattern: "consecutive", lanes, run: this.#held(run) };
    return { pattern: this.#patterns.isSame(value) ? "same" : "scattered", lanes };
  }

  #load({ arena, source, element, row, type }: Extract<Value, { step: "load" }>): Lanes {
    const { lookups } = this.#inputs;
    const number = this.#reads.numberOf(arena);
    if (source.place === HANDLE) return lookups.handles(number, this.#indices(row));
    const column = `${number} ${source.place}`;
    if (this.#loaded?.row !== row || this.#loaded.column !== column || !this.#loaded.elements.has(element)) {
      const isPaired = this.#reads.isLoaded(row, source, element ^ 1) && (element | 1) < source.cell.width;
      this.#loaded = { row, column, elements: lookups.load(number, source, this.#indices(row), element, isPaired) };
    }
    return fromCell(this.#simd, source.cell, type, this.#loaded.elements.get(element) as Lanes);
  }

  #storage(variable: Variable): Lanes {
    const lanes = variable.column
      ? this.#fields.get(variable.column)?.get(variable.element)
      : this.#locals.get(variable)?.lanes;
    return lanes as Lanes;
  }

  #write(variable: Variable, value: Value, mask: Mask): void {
    const simd = this.#simd;
    const { column, type } = variable;
    const storage = this.#storage(variable);
    this.#shared.delete(variable);
    // In a local's own region, the lanes that are masked off will never read it.
    const isMasked = mask && this.#locals.get(variable)?.depth !== this.#depth;
    const isPlainSum = !variable.column && variable.isSum;
    if (isMasked && isPlainSum && value.step === "compute") {
      // Adding 0 changes nothing but -0, and costs less than choosing ("flock").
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

  /** The value in the lane type in which it was worked out, which may be narrower than its type's. */
  #held(value: Value): Lanes {
    return this.#values.get(value) ?? this.#compute(value);
  }

  #lanes(value: Value, laneType: LaneType = LANE_TYPES[value.type]): Lanes {
    const lanes = this.#held(value);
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
        this.#lastCostly = simd.code.body.length;
        return lookups.find(this.#reads.numberOf(value.arena), this.#lanes(value.handle));
      case "rowAt":
        return lookups.rowAt(this.#reads.numberOf(value.arena), this.#arithmetic.index(value.index));
      case "load":
        return this.#load(value);
      case "element":
        return fromCell(simd, value.cell, type, lookups.element(value.table, value.cell, this.#indices(value.index)));
      case "candidate": {
        const { cell, offset, element } = value;
        const stored = broadcast(simd, cell, { base: this.#records.get(value.search) as Register, offset }, element);
        return fromCell(simd, cell, type, stored);
      }
      case "read": {
        const { variable } = value;
        const lanes = this.#shared.get(variable) ?? simd.copy(this.#storage(variable));
        this.#shared.set(variable, lanes);
        return variable.column ? fromCell(simd, variable.column.cell, type, lanes) : lanes;
      }
      case "compute":
        return this.#arithmetic.compute(value);
      case "counter":
        throw new Error("A counter is used outside its loop");
    }
  }
}
