// Arithmetic on one scalar of four entities at once. A lane is an entity.
import type { MachineType } from "../ir/operations.js";
import { Assembler, type Register, type Subroutine } from "./assembler.js";
import type { Opcode } from "./opcodes.js";

export type LaneType = "i32x4" | "f32x4" | "f64x2";

export const LANE_TYPES: Readonly<Record<MachineType, LaneType>> = {
  bool: "i32x4",
  i32: "i32x4",
  f32: "f32x4",
  f64: "f64x2",
};

/** A bool is an i32x4 of all ones or all zeros: a mask. */
export interface Lanes {
  readonly laneType: LaneType;
  /** Two for f64x2, and otherwise one. */
  readonly registers: readonly Register[];
  /** The value of every lane, if it is known. */
  readonly constant?: number;
  /** The 32-bit words that these were converted from, which spares converting back. */
  readonly words?: Lanes;
  /** For whole numbers in f64: their low 32 bits. Where only these are used, the engine drops the work in f64. */
  readonly wrapped?: Lanes;
  /**
   * For the result of a `not`, its operand. Most uses can work from the operand, as `select` does by swapping its
   * choices, and then the `not` need not be run. The benchmark case "burn" shows the gain.
   */
  readonly complement?: Lanes;
}

/** A plain number takes the lane type of the operand beside it. */
export type Operand = Lanes | number;

type Rounding = "ceil" | "floor" | "trunc" | "nearest";
type Arithmetic = "abs" | "neg" | "sqrt" | "add" | "sub" | "mul" | "div" | "min" | "max" | "pmin" | "pmax" | Rounding;
export type Comparison = "eq" | "ne" | "lt" | "gt" | "le" | "ge";
export type Shift = "shl" | "shr_s" | "shr_u";

const OPPOSITES: Partial<Record<Comparison, Comparison>> = { ne: "eq", le: "gt", ge: "lt" };
const ARRAYS = { i32x4: Int32Array, f32x4: Float32Array, f64x2: Float64Array };

export function lanesOf(laneType: LaneType, ...registers: Register[]): Lanes {
  return { laneType, registers };
}

/** The same bits, as the other lane type of 32-bit lanes. */
export function reinterpret({ registers }: Lanes, laneType: "i32x4" | "f32x4"): Lanes {
  return { laneType, registers };
}

export class Simd {
  readonly code: Assembler;
  readonly #subroutines = new Map<string, Subroutine & { readonly laneType: LaneType }>();
  /**
   * The constants made so far, for reuse. Encoding their bytes again at each use makes compiling slower.
   * The benchmark case "compile" shows the gain.
   */
  readonly #splats: Record<LaneType, Map<number | "-0", Lanes>> = {
    i32x4: new Map(),
    f32x4: new Map(),
    f64x2: new Map(),
  };

  constructor(code: Assembler) {
    this.code = code;
  }

  literal(values: ArrayBufferView): Register {
    return this.code.compute("v128.const", [], [...new Uint8Array(values.buffer)]);
  }

  splat(laneType: LaneType, value: number): Lanes {
    // A map would take -0 for 0, and one NaN for another.
    const key = Object.is(value, -0) ? "-0" : value;
    let known = this.#splats[laneType].get(key);
    if (!known) {
      const values = new ARRAYS[laneType](laneType === "f64x2" ? 2 : 4).fill(value);
      known = { ...this.everywhere(laneType, this.literal(values)), constant: values[0] };
      if (!Number.isNaN(value)) this.#splats[laneType].set(key, known);
    }
    return known;
  }

  /** Lanes that all have the value of which the register is full. */
  everywhere(laneType: LaneType, register: Register): Lanes {
    return laneType === "f64x2" ? lanesOf(laneType, register, register) : lanesOf(laneType, register);
  }

  #beside({ laneType }: Lanes, operand: Operand): Lanes {
    return typeof operand === "number" ? this.splat(laneType, operand) : operand;
  }

  #each(opcode: Opcode, first: Lanes, second?: Operand): Lanes {
    const other = second === undefined ? undefined : this.#beside(first, second).registers;
    const registers = first.registers.map((own, i) => this.code.compute(opcode, other ? [own, other[i]] : [own]));
    return { laneType: first.laneType, registers };
  }

  apply(name: Arithmetic | Comparison, a: Lanes, b?: Operand): Lanes {
    const hasSign = a.laneType === "i32x4" && /^(min|max|[lg]t)$/.test(name);
    return this.#each(`${a.laneType}.${name}${hasSign ? "_s" : ""}` as Opcode, a, b);
  }

  add(a: Lanes, b: Operand): Lanes {
    return this.apply("add", a, b);
  }

  sub(a: Lanes, b: Operand): Lanes {
    return this.apply("sub", a, b);
  }

  mul(a: Lanes, b: Operand): Lanes {
    return this.apply("mul", a, b);
  }

  /** `andnot` is `a & ~b`. */
  bits(name: "and" | "andnot" | "or" | "xor" | "not", a: Lanes, b?: Operand): Lanes {
    if (name === "not") return a.complement ?? { ...this.#each("v128.not", a), complement: a };
    if (name === "and" && typeof b === "object") {
      if (b.complement) return this.#each("v128.andnot", a, b.complement);
      if (a.complement) return this.#each("v128.andnot", b, a.complement);
    }
    return this.#each(`v128.${name}`, a, b);
  }

  compare(name: Comparison, a: Lanes, b: Operand): Lanes {
    // Processors have only the other three for integers.
    const opposite = a.laneType === "i32x4" && OPPOSITES[name];
    if (opposite) return this.bits("not", this.compare(opposite, a, b));
    const [low, high] = this.apply(name, a, b).registers;
    return lanesOf("i32x4", high ? this.shuffle(low, high, [0, 2, 4, 6]) : low);
  }

  /** A mask for lanes of that lane type. */
  spread({ registers: [mask] }: Lanes, laneType: LaneType): Lanes {
    if (laneType !== "f64x2") return lanesOf(laneType, mask);
    return lanesOf(laneType, this.shuffle(mask, mask, [0, 0, 1, 1]), this.shuffle(mask, mask, [2, 2, 3, 3]));
  }

  select(mask: Lanes, yes: Operand, no: Lanes): Lanes {
    const chosen = this.#beside(no, yes);
    if (mask.complement) return this.select(mask.complement, no, chosen);
    const masks = this.spread(mask, no.laneType);
    if (Object.is(chosen.constant, 0)) return this.bits("andnot", no, masks);
    if (Object.is(no.constant, 0)) return this.bits("and", chosen, masks);
    const select = (mask: Register, i: number): Register =>
      this.code.compute("v128.bitselect", [chosen.registers[i], no.registers[i], mask]);
    return lanesOf(no.laneType, ...masks.registers.map(select));
  }

  /** Picks from the parts of `a` and then `b`. Four picks make the parts words, and sixteen make them bytes. */
  shuffle(a: Register, b: Register, picks: readonly number[]): Register {
    const size = 16 / picks.length;
    const bytes: number[] = [];
    for (const pick of picks) for (let i = 0; i < size; i++) bytes.push(pick * size + i);
    return this.code.compute("i8x16.shuffle", [a, b], bytes);
  }

  /** By the low five bits of `count`. */
  shift(name: Shift, a: Lanes, count: Operand): Lanes {
    const { code } = this;
    const by = (scalar: Register): Lanes => lanesOf("i32x4", code.compute(`i32x4.${name}`, [a.registers[0], scalar]));
    if (typeof count === "number") return by(code.integer(count & 31));
    if (count.constant !== undefined) return this.shift(name, a, count.constant);
    if (count.registers[0].isInvariant) return by(code.compute("i32x4.extract_lane", count.registers, [0]));
    // WebAssembly shifts all lanes alike, so each bit of the count is a step of its own.
    let shifted = a;
    for (let step = 1; step < 32; step *= 2) {
      shifted = this.select(
        this.compare("eq", this.bits("and", count, step), step),
        this.shift(name, shifted, step),
        shifted,
      );
    }
    return shifted;
  }

  #widen(opcode: Opcode, { registers: [words] }: Lanes): Lanes {
    const halves = [words, this.shuffle(words, words, [2, 3, 2, 3])];
    return lanesOf("f64x2", ...halves.map((half) => this.code.compute(opcode, [half])));
  }

  unsigned(words: Lanes): Lanes {
    return { ...this.#widen("f64x2.convert_low_i32x4_u", words), words };
  }

  /** As JavaScript converts: to f32 by `Math.fround`, and to i32 by `| 0`. */
  convert(a: Lanes, laneType: LaneType): Lanes {
    if (a.laneType === laneType) return a;
    if (a.constant !== undefined) return this.splat(laneType, a.constant);
    if (laneType === "i32x4") return a.words ?? a.wrapped ?? this.#wrap(a);
    if (laneType === "f64x2") {
      if (a.laneType === "f32x4") return this.#widen("f64x2.promote_low_f32x4", a);
      return { ...this.#widen("f64x2.convert_low_i32x4_s", a), words: a };
    }
    if (a.laneType === "i32x4") return reinterpret(this.#each("f32x4.convert_i32x4_s", a), laneType);
    const [low, high] = this.#each("f32x4.demote_f64x2_zero", a).registers;
    return lanesOf(laneType, this.shuffle(low, high, [0, 1, 4, 5]));
  }

  /** WebAssembly's conversions saturate, so the multiples of 2^32 are taken off first. That makes an infinity NaN. */
  #wrap(a: Lanes): Lanes {
    const whole = a.laneType === "f64x2" ? this.apply("trunc", a) : a;
    const rest = this.sub(whole, this.mul(this.apply("nearest", this.mul(whole, 2 ** -32)), 2 ** 32));
    if (a.laneType === "f32x4") {
      // 2^31 still saturates, to the complement of what it should be.
      const saturated = reinterpret(this.#each("i32x4.trunc_sat_f32x4_s", rest), "i32x4");
      return this.bits("xor", saturated, this.compare("ge", rest, 2 ** 31));
    }
    // At this magnitude an f64 counts in ones, so its low word is the integer. NaN's is cleared.
    const [low, high] = this.bits("and", this.add(rest, 1.5 * 2 ** 52), this.apply("eq", rest, rest)).registers;
    return lanesOf("i32x4", this.shuffle(low, high, [0, 2, 4, 6]));
  }

  /** The lesser of two ints that are taken as unsigned, so a negative one gives the limit. */
  atMost(a: Lanes, limit: Lanes): Lanes {
    return this.#each("i32x4.min_u", a, limit);
  }

  /** Whole numbers as ints that do not wrap. NaN and negative numbers are negative, and 2^31 or more is negative or 2^31 - 1. */
  saturate(a: Lanes): Lanes {
    if (a.laneType === "i32x4") return a;
    if (a.words) return a.words;
    // `pmax` passes over a NaN in second place.
    const raised = this.apply("pmax", this.splat(a.laneType, -1), a);
    if (a.laneType === "f32x4") return reinterpret(this.#each("i32x4.trunc_sat_f32x4_s", raised), "i32x4");
    // At this magnitude an f64 counts in ones, so its low word is the integer.
    const [low, high] = this.add(this.apply("pmin", raised, 2 ** 31 - 1), 1.5 * 2 ** 52).registers;
    return lanesOf("i32x4", this.shuffle(low, high, [0, 2, 4, 6]));
  }

  /** The mask of the lanes that JavaScript takes for true: not 0, and not NaN. */
  truth(a: Lanes): Lanes {
    return a.laneType === "i32x4" ? this.compare("ne", a, 0) : this.compare("gt", this.apply("abs", a), 0);
  }

  /** Not 0 if the mask has any lane. */
  any({ registers }: Lanes): Register {
    return this.code.fetch("v128.any_true", registers);
  }

  /** `usual`, unless the mask has a lane. Only then does the code of `rare` run, and give all the lanes. */
  unless(mask: Lanes, usual: Lanes, rare: () => Lanes): Lanes {
    const { code } = this;
    const result = this.copy(usual);
    code.structure("block", () => {
      code.branchIf(code.fetch("i32.eqz", [this.any(mask)]));
      this.assign(result, rare());
    });
    return result;
  }

  /** What `build` makes of the operands. If no row changes them, it is worked out once, as a radius must be. */
  hoisted(operands: readonly Lanes[], build: () => Lanes): Lanes {
    if (!operands.every(({ registers }) => registers.every(({ isInvariant }) => isInvariant))) return build();
    let lanes: Lanes | undefined;
    const registers = this.code.hoist(() => {
      lanes = build();
      return lanes.registers;
    });
    return { ...(lanes as Lanes), registers };
  }

  /**
   * What `build` makes of the operands. Compact code has it once, as a subroutine, for each `name` and set of lane
   * types. So it may use no registers but those that it is given, and the name must stand for all else that it uses.
   */
  outlined(name: string, operands: readonly Lanes[], build: (simd: Simd, ...operands: Lanes[]) => Lanes): Lanes {
    if (!this.code.isCompact) return build(this, ...operands);
    const key = `${name} ${operands.map(({ laneType }) => laneType)}`;
    const registersOf = (all: readonly Lanes[]): Register[] => all.flatMap(({ registers }) => registers);
    let callee = this.#subroutines.get(key);
    if (!callee) {
      const code = new Assembler(false, this.code.imports);
      const given = operands.map(({ laneType, registers }) =>
        lanesOf(laneType, ...registers.map(({ type }) => code.register(type))),
      );
      const { laneType, registers } = build(new Simd(code), ...given);
      callee = { code, parameters: registersOf(given), results: registers, laneType };
      this.#subroutines.set(key, callee);
    }
    return lanesOf(callee.laneType, ...this.code.callSubroutine(key, callee, registersOf(operands)));
  }

  /** New registers with the same values, which may be assigned to. */
  copy({ laneType, registers }: Lanes): Lanes {
    return { laneType, registers: registers.map((register) => this.code.copy(register)) };
  }

  assign(variable: Lanes, value: Lanes): void {
    for (const [i, register] of variable.registers.entries()) this.code.move(register, value.registers[i]);
  }
}
