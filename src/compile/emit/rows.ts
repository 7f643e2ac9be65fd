// A program to a module: the loop over the rows, in groups of four.
import type { Frame } from "../frame.js";
import type { Program } from "../ir/program.js";
import type { Reads } from "../ir/reads.js";
import { Mistake } from "../mistake.js";
import { type Address, Assembler, memoryOperand, type Register } from "./assembler.js";
import { encode } from "./binary.js";
import { load } from "./cells.js";
import { Effects, MOST_GROUPS } from "./effects.js";
import { splatOf } from "./gather.js";
import { Group } from "./group.js";
import type { Inputs } from "./inputs.js";
import { type Lanes, lanesOf, Simd } from "./lanes.js";
import { frameWord, Lookups } from "./lookups.js";
import { I32_TYPE } from "./opcodes.js";

/** How many whole groups one round of the loop takes, by the instructions of one. With 0, every group has a mask. */
function groupsARound(instructions: number): number {
  return instructions < 50 ? MOST_GROUPS : instructions < 200 ? 2 : instructions < 5000 ? 1 : 0;
}

/**
 * The exported `run` takes the address of the frame, and the range of rows. For a kernel that searches, the range is
 * one of places in the sorted order. `across` lists the arenas that are read in another memory.
 */
export function emit(program: Program, reads: Reads, layout: Frame, across: readonly number[]): ArrayBuffer {
  try {
    return emitInto(new Assembler(), program, reads, layout, across);
  } catch (error) {
    // The only mistake that is left by now is a kernel that is too large.
    if (!(error instanceof Mistake)) throw error;
    return emitInto(new Assembler(true), program, reads, layout, across);
  }
}

function emitInto(
  code: Assembler,
  program: Program,
  reads: Reads,
  layout: Frame,
  across: readonly number[],
): ArrayBuffer {
  const { columns } = program;
  const isSorted = program.searches.length > 0;
  const simd = new Simd(code);
  const [frame, from, to] = [0, 1, 2].map(() => code.register(I32_TYPE, true));
  const word = (index: number): Register => frameWord(simd, frame, index);
  const lookups = new Lookups(simd, layout, frame, across);
  const effects = new Effects(simd, program, (log) => word(layout.logWords + log));
  // Groups start at multiples of four, so that they end within the padding of a column.
  const row = code.copy(code.withInteger("i32.and", from, -4));

  const rowsAt = (index: number, stride: number, first: number): Address => {
    const base = code.compute("i32.add", [word(index), code.withInteger("i32.mul", row, stride)]);
    return { base, offset: first * stride };
  };
  const numbers = (first: number): Lanes =>
    simd.add(splatOf(simd, row), lanesOf("i32x4", simd.literal(Int32Array.of(first, first + 1, first + 2, first + 3))));
  const group = (first: number, mask: Lanes | undefined): void => {
    const inputs: Inputs = {
      lookups,
      effects,
      rowsOf: (column) => rowsAt(layout.columnWords + columns.indexOf(column), column.cell.stride, first),
      gridOf: (search) => word(layout.gridWords + search),
      parameter: (slot) =>
        simd.everywhere("f64x2", code.compute("v128.load64_splat", [frame], memoryOperand(slot * 8))),
      rows: () => {
        if (isSorted) {
          return {
            pattern: "scattered",
            lanes: lanesOf("i32x4", load(simd, "v128.load", rowsAt(layout.orderWord, 4, first))),
          };
        }
        const lanes = numbers(first);
        return { pattern: "consecutive", lanes, run: lanes };
      },
    };
    new Group(simd, inputs, program, reads).emit(mask);
  };
  const advance = (rows: number): Register => code.move(row, code.withInteger("i32.add", row, rows));

  // One group under a mask, for either end of the range, and then all the whole rounds that fit.
  code.repeat(
    () => code.compute("i32.lt_s", [row, to]),
    () => {
      effects.makeRoom();
      const start = code.body.length;
      const own = numbers(0);
      group(
        0,
        simd.bits("and", simd.compare("ge", own, splatOf(simd, from)), simd.compare("lt", own, splatOf(simd, to))),
      );
      advance(4);
      const groups = isSorted ? 0 : groupsARound(code.workSince(start, Infinity));
      if (groups === 0) return;
      code.repeat(
        () => effects.whileRoom(code.compute("i32.le_s", [row, code.withInteger("i32.add", to, -4 * groups)])),
        () => {
          for (let i = 0; i < groups; i++) group(i * 4, undefined);
          advance(4 * groups);
        },
      );
    },
  );
  effects.finish();
  return encode(code, [frame, from, to]);
}
