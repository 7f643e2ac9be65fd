// The loop over what a search finds. Each record is broadcast to the lanes, so nothing is ever summed across them.
import {
  CENTRES,
  RADIUS,
  RECORDS,
  RESUME,
  RUN_BYTES,
  RUN_END,
  RUN_MASK,
  RUN_START,
  RUNS,
  WAITING,
} from "../../../assembly/near/layout.js";
import { memoryOperand, type Register } from "./assembler.js";
import { load, store } from "./cells.js";
import { type Lanes, lanesOf, type Simd } from "./lanes.js";
import { I32_TYPE } from "./opcodes.js";

export interface SearchPlan {
  readonly grid: Register;
  readonly centre: readonly Lanes[];
  readonly recordBytes: number;
  /** The lanes that search. */
  readonly mask: Lanes;
  /** The lanes that have left the loop, if any can. */
  readonly left: Lanes | undefined;
}

/** No row changes a radius, so a run over no rows tells JavaScript the radii, by which it sizes the cells. */
export function reportRadius({ code }: Simd, grid: Register, { registers: [radius] }: Lanes): void {
  code.performFirst("v128.store64_lane", [grid, radius], memoryOperand(RADIUS, 0));
}

/** `visit` gets the address of a record, and the lanes that it may be near. */
export function emitSearch(
  simd: Simd,
  { grid, centre, recordBytes, mask, left }: SearchPlan,
  visit: (record: Register, lanes: Lanes) => void,
): void {
  const { code } = simd;
  for (let axis = 0; axis < 3; axis++) {
    const { registers } = centre[axis] ?? simd.splat("f32x4", 0);
    store(simd, { base: grid, offset: CENTRES }, axis * 16, registers[0]);
  }
  const visitRun = (run: Register, records: Register): void => {
    const lanes = lanesOf("i32x4", load(simd, "v128.load", { base: run, offset: RUN_MASK }));
    const entry = code.copy(code.fetch("i32.load", [run], memoryOperand(RUN_START)));
    const end = code.fetch("i32.load", [run], memoryOperand(RUN_END));
    code.move(run, code.withInteger("i32.add", run, RUN_BYTES));
    code.structure("loop", () => {
      const looking = (): Lanes => (left ? simd.bits("andnot", lanes, left) : lanes);
      const place = code.fetch("i32.load", [entry], memoryOperand(0));
      visit(code.compute("i32.add", [records, code.withInteger("i32.mul", place, recordBytes / 4)]), looking());
      code.move(entry, code.withInteger("i32.add", entry, 4));
      const goesOn = code.compute("i32.lt_u", [entry, end]);
      code.branchIf(
        left ? code.compute("i32.and", [goesOn, code.fetch("v128.any_true", looking().registers)]) : goesOn,
      );
    });
  };
  const request = code.copy(code.fetch("i32x4.bitmask", mask.registers));
  // One round, unless lanes meet a crowd. That comes in batches, and only for the lanes that are still in the loop.
  code.structure("loop", () => {
    const lastRun = code.call("search", [grid, request], I32_TYPE);
    const run = code.copy(code.withInteger("i32.add", grid, RUNS));
    const records = code.fetch("i32.load", [grid], memoryOperand(RECORDS));
    code.repeat(
      () => code.compute("i32.lt_u", [run, lastRun]),
      () => visitRun(run, records),
    );
    const staying = left ? simd.bits("not", left) : simd.splat("i32x4", -1);
    code.move(request, code.withInteger("i32.add", code.fetch("i32x4.bitmask", staying.registers), RESUME));
    code.branchIf(code.fetch("i32.load", [grid], memoryOperand(WAITING)));
  });
}
