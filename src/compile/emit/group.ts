import {
  type CountedLoop,
  type EndlessLoop,
  type EntityLoop,
  leavesLoop,
  type Program,
  type SearchLoop,
  type Step,
} from "../ir/program.js";
import type { Reads } from "../ir/reads.js";
import { Exits } from "./exits.js";
import type { Inputs } from "./inputs.js";
import { LANE_TYPES, type Lanes, type Simd } from "./lanes.js";
import { both, type LoopLanes, type Mask, repeatAlike, repeatEach, repeatUntilLeft, roundsOf } from "./loops.js";
import { emitSearch, reportRadius } from "./search.js";
import { Values } from "./values.js";

/**
 * Code that no lane needs is jumped over only if it has at least this many instructions. Shorter code costs less to run
 * than the jump costs when the processor mispredicts it. The benchmark cases "seek" and "flock-5" show the gain.
 */
const WORTH_SKIPPING = 70;

export class Group {
  readonly #simd: Simd;
  readonly #inputs: Inputs;
  readonly #values: Values;
  readonly #program: Program;
  readonly #reads: Reads;
  readonly #exits: Exits;
  /** Where the last loop or look-up by handle is in the code. A jump over one is always worth making. */
  #lastCostly = -1;
  #depth = 0;

  constructor(simd: Simd, inputs: Inputs, program: Program, reads: Reads) {
    this.#simd = simd;
    this.#inputs = inputs;
    this.#program = program;
    this.#reads = reads;
    this.#exits = new Exits(simd);
    this.#values = new Values(simd, inputs, reads, program.searches.length === 0);
  }

  emit(mask: Mask): void {
    const { columns, steps } = this.#program;
    const rows = columns.map((column) => this.#inputs.rowsOf(column));
    this.#values.variables.withFields(columns, rows, () =>
      this.#exits.enclose("return", () => this.#region(steps, mask)),
    );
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
    this.#values.forget();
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
    this.#values.forget();
    for (const [from, to] of jumps)
      if (to > this.#lastCostly && code.workSince(to, WORTH_SKIPPING) < WORTH_SKIPPING)
        code.body.fill(undefined, from, to);
  }

  #step(step: Step, mask: Mask): void {
    const simd = this.#simd;
    switch (step.step) {
      case "declare":
        this.#values.variables.declare(step.variable, step.value, this.#depth);
        break;
      case "write":
        this.#values.variables.write(step.variable, step.value, mask, this.#depth);
        break;
      case "effect":
        this.#inputs.effects.write(step, this.#values, () => this.#inputs.rows().lanes, mask);
        break;
      case "remove":
        this.#inputs.effects.remove(step.arena, this.#values.indices(step.row).lanes, mask);
        break;
      case "when":
        this.#region(step.body, both(simd, mask, this.#values.lanes(step.test)));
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
      case "loop":
        this.#lastCostly = simd.code.body.length;
        this.#exits.enclose("break", (left) => {
          const lanes = { mask, left: leavesLoop(step.body) ? left : undefined };
          if (step.step === "search") this.#search(step, lanes);
          else if (step.step === "count") this.#count(step, lanes);
          else if (step.step === "each") this.#each(step, lanes);
          else this.#endless(step, lanes);
        });
        break;
      default:
        if (!("type" in step) || !this.#reads.used.has(step)) break;
        if (step.step === "find") this.#lastCostly = simd.code.body.length;
        this.#values.define(step);
    }
  }

  #round(body: readonly Step[], mask: Mask, mayBeEmpty = false): void {
    this.#exits.enclose("continue", () => this.#region(body, mask, mayBeEmpty));
  }

  #search({ index, centre, radius, body }: SearchLoop, { mask, left }: LoopLanes): void {
    const simd = this.#simd;
    const grid = this.#inputs.gridOf(index);
    reportRadius(simd, grid, this.#values.lanes(radius, "f64x2"));
    const plan = {
      grid,
      centre: centre.map((value) => this.#values.lanes(value, "f32x4")),
      recordBytes: this.#program.searches[index].recordBytes,
      mask: mask ?? simd.splat("i32x4", -1),
      left,
    };
    emitSearch(simd, plan, (record, lanes) => {
      this.#values.setRecord(index, record);
      this.#round(body, lanes);
    });
  }

  #count(loop: CountedLoop, lanes: LoopLanes): void {
    const [simd, patterns] = [this.#simd, this.#values.patterns];
    const { counter, from, to, stride, body } = loop;
    const count = simd.copy(this.#values.lanes(from, LANE_TYPES[counter.type]));
    const rounds = roundsOf(simd, loop, this.#values.lanes(from, "f64x2"), this.#values.lanes(to, "f64x2"));
    const wrapped = loop.keepsLowBits ? simd.copy(this.#values.lanes(from, "i32x4")) : undefined;
    this.#values.setCounter(counter, wrapped ? { ...count, wrapped } : count);
    if (patterns.isSame(from)) patterns.noteSame(counter);
    const repeat = patterns.isSame(from) && patterns.isSame(to) ? repeatAlike : repeatEach;
    repeat(simd, rounds, lanes, (mask) => {
      this.#round(body, mask);
      simd.assign(count, simd.add(count, stride));
      if (wrapped) simd.assign(wrapped, simd.add(wrapped, stride));
    });
  }

  #endless({ counters = [], body }: EndlessLoop, lanes: LoopLanes): void {
    const [simd, patterns] = [this.#simd, this.#values.patterns];
    const counts = counters.map(({ counter, from }) => {
      const count = simd.copy(this.#values.lanes(from, LANE_TYPES[counter.type]));
      this.#values.setCounter(counter, count);
      if (patterns.isSame(from)) patterns.noteSame(counter);
      return count;
    });
    repeatUntilLeft(simd, lanes, (mask) => {
      this.#round(body, mask);
      for (const [i, count] of counts.entries()) simd.assign(count, simd.add(count, counters[i].stride));
    });
  }

  #each({ arena, row, body }: EntityLoop, lanes: LoopLanes): void {
    const simd = this.#simd;
    const number = this.#reads.numberOf(arena);
    const ownRows = number === 0 ? this.#inputs.rows().lanes : undefined;
    this.#values.patterns.noteSame(row);
    repeatAlike(simd, this.#inputs.lookups.size(number), lanes, (mask, round) => {
      this.#values.setRow(row, round);
      if (!ownRows) return this.#round(body, mask);
      // A lone lane that meets its own row leaves none running, and a loop in the body must not run for none.
      const hasLoop = (steps: readonly Step[]): boolean =>
        steps.some((step) => step.step === "count" || (step.step === "block" && hasLoop(step.body)));
      this.#round(body, both(simd, mask, simd.compare("ne", this.#values.held(row), ownRows)), hasLoop(body));
    });
  }
}
