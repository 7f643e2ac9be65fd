// The steps of a program for four entities at once. A branch is a mask, and a field is loaded once and stored once.
import { U32 } from "../../../assembly/layout.js";
import type { Cell } from "../../schema/kinds.js";
import type { ColumnUse, Program, SearchLoop, Step, Value, Variable } from "../program.js";
import type { Exit } from "../syntax/tree.js";
import { EXACT_IF_WHOLE, type Type } from "../types.js";
import { Arithmetic, laneTypeOf } from "./arithmetic.js";
import type { Address, Register } from "./assembler.js";
import { broadcast, laneTypeOfCell, loadCells, narrowed, storeCells } from "./cells.js";
import type { Lanes, LaneType, Simd } from "./lanes.js";
import { emitSearch, reportRadius } from "./search.js";

/** Where a group's inputs are. */
export interface Inputs {
  rowsOf(column: ColumnUse): Address;
  /** As an f64. */
  parameter(slot: number): Lanes;
  handles(): Lanes;
  gridOf(search: number): Register;
}

/** The loop that the steps are in. Each mask is assigned to. */
interface Loop {
  readonly record: Register;
  /** The lanes that have left the loop, and those of them whose turn has ended. */
  readonly left: Lanes;
  readonly returned: Lanes;
}

/** The lanes that are running. Undefined if all are. */
type Mask = Lanes | undefined;

/** Fewer instructions than this cost less than the mispredicted jumps over them would ("seek", "flock"). */
const WORTH_SKIPPING = 70;

/** An element as the language sees it, from what the column holds. */
function fromCell(simd: Simd, cell: Cell, type: Type, stored: Lanes): Lanes {
  if (type.family === "bool") return simd.truth(stored);
  return cell.element.code === U32 ? simd.unsigned(stored) : stored;
}

function toCell(simd: Simd, cell: Cell, type: Type, value: Lanes): Lanes {
  if (type.family !== "bool") return narrowed(simd, cell, value);
  return value.constant === undefined ? simd.bits("and", value, 1) : simd.splat("i32x4", value.constant & 1);
}

function exitsIn(steps: readonly Step[]): Exit[] {
  return steps.flatMap((step) => (step.step === "exit" ? step.exit : step.step === "when" ? exitsIn(step.body) : []));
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
   * The latest copy of a variable and conversion of a value, which uses share to save stack. Emptied where a region
   * starts, since it may be repeated, and where it ends, since it may have been jumped over.
   */
  readonly #shared = new Map<Variable | Lanes, Lanes>();
  /** The lanes whose turn has ended, or inside a loop, whose round has. */
  #exited: Lanes;
  #loop: Loop | undefined;
  #searches: Program["searches"] = [];
  #exits = 0;
  #depth = 0;

  constructor(simd: Simd, inputs: Inputs) {
    this.#simd = simd;
    this.#inputs = inputs;
    this.#arithmetic = new Arithmetic(simd, {
      held: (value) => this.#held(value),
      converted: (value, laneType) => this.#lanes(value, laneType),
    });
    this.#exited = this.#noLanes();
  }

  #noLanes(): Lanes {
    return this.#simd.copy(this.#simd.splat("i32x4", 0));
  }

  #include(lanes: Lanes, more: Mask): void {
    this.#simd.assign(lanes, this.#simd.bits("or", lanes, more ?? -1));
  }

  emit({ columns, searches, steps }: Program, mask: Mask): void {
    const simd = this.#simd;
    this.#searches = searches;
    const rows = columns.map((column) => this.#inputs.rowsOf(column));
    columns.forEach((column, i) => {
      const loaded = [...loadCells(simd, column.cell, rows[i], column.used)];
      this.#fields.set(column, new Map(loaded.map(([element, lanes]) => [element, simd.copy(lanes)])));
    });
    this.#region(steps, mask);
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
    code.structure("block", () => {
      let mask = first;
      if (mask && mayBeEmpty) jumpIfNone(mask);
      for (const step of steps) {
        const exits = this.#exits;
        code.at = step.at;
        this.#step(step, mask);
        if (step.step === "exit") break;
        if (this.#exits === exits) continue;
        mask = mask ? simd.bits("andnot", mask, this.#exited) : simd.bits("not", simd.copy(this.#exited));
        jumpIfNone(mask);
      }
    });
    this.#depth--;
    this.#shared.clear();
    for (const [from, to] of jumps)
      if (code.workSince(to, WORTH_SKIPPING) < WORTH_SKIPPING) code.body.fill(undefined, from, to);
  }

  #step(step: Step, mask: Mask): void {
    const simd = this.#simd;
    switch (step.step) {
      case "declare": {
        const lanes = simd.copy(this.#lanes(step.value, laneTypeOf(step.variable.type)));
        this.#locals.set(step.variable, { lanes, depth: this.#depth });
        break;
      }
      case "write":
        this.#write(step.variable, step.value, mask);
        break;
      case "when": {
        const test = this.#lanes(step.test);
        this.#region(step.body, mask ? simd.bits("and", mask, test) : test);
        break;
      }
      case "exit":
        this.#include(this.#exited, mask);
        if (this.#loop && step.exit !== "continue") this.#include(this.#loop.left, mask);
        if (this.#loop && step.exit === "return") this.#include(this.#loop.returned, mask);
        this.#exits++;
        break;
      case "search":
        this.#search(step, mask ?? simd.splat("i32x4", -1));
        break;
      case "block":
      case "leave":
      case "count":
      case "each":
        throw new Error(`A step "${step.step}" cannot be emitted`);
      default:
        this.#values.set(step, this.#compute(step));
    }
  }

  #search({ index, centre, radius, body }: SearchLoop, mask: Lanes): void {
    const simd = this.#simd;
    const grid = this.#inputs.gridOf(index);
    reportRadius(simd, grid, this.#lanes(radius, "f64x2"));
    const [returned, exitsBefore] = [this.#exited, this.#exits];
    const exits = exitsIn(body);
    const left = this.#noLanes();
    const plan = {
      grid,
      centre: centre.map((value) => this.#lanes(value, "f32x4")),
      recordBytes: this.#searches[index].recordBytes,
      mask,
      left: exits.includes("break") || exits.includes("return") ? left : undefined,
    };
    emitSearch(simd, plan, (record, lanes) => {
      this.#loop = { record, left, returned };
      this.#exited = this.#noLanes();
      this.#region(body, lanes, false);
    });
    this.#loop = undefined;
    this.#exited = returned;
    this.#exits = exitsBefore + Number(exits.includes("return"));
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
    const isPlainSum = !variable.column && variable.isSum && type.rounding.value !== EXACT_IF_WHOLE;
    if (isMasked && isPlainSum && value.step === "compute") {
      // Adding 0 changes nothing but -0, and costs less than choosing ("flock").
      const term = simd.select(mask, this.#lanes(value.args[1], storage.laneType), simd.splat(storage.laneType, 0));
      simd.assign(storage, value.operation.emit(simd, storage, term));
      return;
    }
    const converted = this.#lanes(value, column ? laneTypeOfCell(column.cell) : storage.laneType);
    const lanes = column ? toCell(simd, column.cell, type, converted) : converted;
    simd.assign(storage, isMasked ? simd.select(mask, lanes, storage) : lanes);
  }

  /** The value in the lane type in which it was worked out, which may be narrower than its type's. */
  #held(value: Value): Lanes {
    return this.#values.get(value) ?? this.#compute(value);
  }

  #lanes(value: Value, laneType: LaneType = laneTypeOf(value.type)): Lanes {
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
    switch (value.step) {
      case "constant":
        return simd.splat(laneTypeOf(type), type.family === "bool" ? -value.value : value.value);
      case "parameter": {
        const lanes = simd.convert(this.#inputs.parameter(value.slot), laneTypeOf(type));
        return type.family === "bool" ? simd.truth(lanes) : lanes;
      }
      case "self":
        return this.#inputs.handles();
      case "candidate": {
        const { cell, offset, element } = value;
        const stored = broadcast(simd, cell, { base: (this.#loop as Loop).record, offset }, element);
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
      default:
        throw new Error(`A step "${value.step}" cannot be emitted`);
    }
  }
}
