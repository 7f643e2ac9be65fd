// A function's instructions, over as many registers as they like. What no row changes is moved before the loop.
import { tooLarge } from "../mistake.js";
import { EMPTY_TYPE, type Opcode, pushUnsigned, resultOf, signed } from "./opcodes.js";

export interface Register {
  readonly id: number;
  readonly type: number;
  /** Set once, before the loop over the rows. */
  readonly isInvariant: boolean;
}

/** Pushes its arguments, runs its opcode if it has one, and pops its result. */
export interface Instruction {
  readonly opcode: Opcode | undefined;
  readonly args: readonly Register[];
  readonly immediates: readonly number[];
  readonly result: Register | undefined;
  /** For the call of a subroutine, whose index is known only once all the imports are. */
  readonly callee?: Subroutine;
}

// `global.get 0` and `global.set 0`. A second result goes through that global, since Firefox's optimising compiler
// gives each call that returns two its own room on the stack.
const GET_SECOND_RESULT = [0x23, 0];
export const SET_SECOND_RESULT: readonly number[] = [0x24, 0];

/** A function of the module's own, with at most two results. */
export interface Subroutine {
  readonly code: Assembler;
  readonly parameters: readonly Register[];
  readonly results: readonly Register[];
}

/** A function that the module imports. */
export interface Import {
  readonly name: string;
  readonly parameters: readonly number[];
  readonly result: number;
}

/** A place in memory: the value of a register, and so many bytes on. */
export interface Address {
  readonly base: Register;
  readonly offset: number;
}

/** Engines take functions of up to 7,654,321 bytes. The rest is for declaring the locals. */
const MAX_BYTES = 7_600_000;

/** An opcode, a local's get or set, and a subroutine's index each take at most three bytes. */
function mostBytes({ opcode, args, immediates, result, callee }: Instruction): number {
  return 3 * (args.length + (opcode ? 1 : 0) + (result ? 1 : 0) + (callee ? 1 : 0)) + immediates.length;
}

/** A longer function is slow to optimise, so it is better made compact. */
const MAX_INLINE_INSTRUCTIONS = 250_000;

/** The immediates of a load or store, which claim no alignment. */
export function memoryOperand(offset: number, ...lane: number[]): number[] {
  return [...pushUnsigned([0], offset), ...lane];
}

export class Assembler {
  readonly prologue: Instruction[] = [];
  /** An entry is undefined where an instruction was withdrawn. */
  readonly body: (Instruction | undefined)[] = [];
  readonly imports: Import[];
  /** Whether long sequences are called as subroutines. That is slower, so it is for kernels that fit in no other way. */
  readonly isCompact: boolean;
  /** Where in the source the instructions now come from. */
  at = 0;
  readonly #invariants = new Map<string, Register>();
  readonly #invariantCalls = new Map<string, Register[]>();
  #registers = 0;
  #bytes = 0;

  /** The functions of one module share their `imports`. */
  constructor(isCompact = false, imports: Import[] = []) {
    this.isCompact = isCompact;
    this.imports = imports;
  }

  register(type: number, isInvariant = false): Register {
    return { id: this.#registers++, type, isInvariant };
  }

  #push(list: (Instruction | undefined)[], instruction: Instruction): void {
    this.#bytes += mostBytes(instruction);
    const isLong = !this.isCompact && this.prologue.length + this.body.length >= MAX_INLINE_INSTRUCTIONS;
    if (isLong || this.#bytes > MAX_BYTES) throw tooLarge(this.at);
    list.push(instruction);
  }

  /** An instruction whose result depends on its operands alone. */
  compute(opcode: Opcode, args: readonly Register[], immediates: readonly number[] = []): Register {
    if (!args.every((arg) => arg.isInvariant)) return this.fetch(opcode, args, immediates);
    const key = `${opcode} ${args.map((arg) => arg.id)} ${immediates}`;
    let result = this.#invariants.get(key);
    if (!result) {
      result = this.register(resultOf(opcode), true);
      this.#invariants.set(key, result);
      this.#push(this.prologue, { opcode, args, immediates, result });
    }
    return result;
  }

  /** An instruction with a result, which stays where it is. */
  fetch(opcode: Opcode, args: readonly Register[], immediates: readonly number[] = []): Register {
    const result = this.register(resultOf(opcode));
    this.#push(this.body, { opcode, args, immediates, result });
    return result;
  }

  /** Calls the imported function of that name, whose result has that type. */
  call(name: string, args: readonly Register[], type: number): Register {
    let index = this.imports.findIndex((known) => known.name === name);
    if (index < 0) index = this.imports.push({ name, parameters: args.map((arg) => arg.type), result: type }) - 1;
    const result = this.register(type);
    this.#push(this.body, { opcode: "call", args, immediates: pushUnsigned([], index), result });
    return result;
  }

  /** Calls a subroutine whose results depend on its arguments alone. `name` tells it from the others. */
  callSubroutine(name: string, callee: Subroutine, args: readonly Register[]): Register[] {
    const isInvariant = args.every((arg) => arg.isInvariant);
    const key = isInvariant ? `${name} ${args.map((arg) => arg.id)}` : undefined;
    const known = key && this.#invariantCalls.get(key);
    if (known) return known;
    const list = isInvariant ? this.prologue : this.body;
    const results = callee.results.map(({ type }) => this.register(type, isInvariant));
    const [first, second] = results;
    this.#push(list, { opcode: "call", args, immediates: [], result: first, callee });
    if (second) this.#push(list, { opcode: undefined, args: [], immediates: GET_SECOND_RESULT, result: second });
    if (key) this.#invariantCalls.set(key, results);
    return results;
  }

  perform(opcode: Opcode, args: readonly Register[] = [], immediates: readonly number[] = []): void {
    this.#push(this.body, { opcode, args, immediates, result: undefined });
  }

  /** Performs an instruction on invariant registers once, before the loop over the rows. */
  performFirst(opcode: Opcode, args: readonly Register[], immediates: readonly number[]): void {
    this.#push(this.prologue, { opcode, args, immediates, result: undefined });
  }

  /** Moves all that `build` adds, loops and branches too, before the loop over the rows. It may read only invariants. */
  hoist(build: () => readonly Register[]): Register[] {
    const start = this.body.length;
    const results = build().map((from) => (from.isInvariant ? from : this.move(this.register(from.type, true), from)));
    for (const instruction of this.body.splice(start)) if (instruction) this.prologue.push(instruction);
    return results;
  }

  move(to: Register, from: Register): Register {
    this.#push(this.body, { opcode: undefined, args: [from], immediates: [], result: to });
    return to;
  }

  /** A new register that may be assigned to. */
  copy(from: Register): Register {
    return this.move(this.register(from.type), from);
  }

  integer(value: number): Register {
    return this.compute("i32.const", [], signed(value));
  }

  /** A scalar operation with a constant. Engines fold the constant in only if it stands beside its use. */
  withInteger(opcode: Opcode, value: Register, constant: number): Register {
    return this.compute(opcode, [
      value,
      value.isInvariant ? this.integer(constant) : this.fetch("i32.const", [], signed(constant)),
    ]);
  }

  /** The instructions from that position on, up to `most`, apart from moves, which engines do away with. */
  workSince(position: number, most: number): number {
    let work = 0;
    for (let at = position; at < this.body.length && work < most; at++) if (this.body[at]?.opcode) work++;
    return work;
  }

  /** Inside a block, `br 0` leaves it. Inside a loop, it starts it again. */
  structure(opcode: "block" | "loop", content: () => void): void {
    this.perform(opcode, [], [EMPTY_TYPE]);
    content();
    this.perform("end");
  }

  /** Leaves the innermost block, or repeats the innermost loop, if the condition is not zero. */
  branchIf(condition: Register): void {
    this.perform("br_if", [condition], [0]);
  }

  /** `while (test()) content()`, with the test at the bottom. */
  repeat(test: () => Register, content: () => void): void {
    this.structure("block", () => {
      this.branchIf(this.fetch("i32.eqz", [test()]));
      this.structure("loop", () => {
        content();
        this.branchIf(test());
      });
    });
  }
}
