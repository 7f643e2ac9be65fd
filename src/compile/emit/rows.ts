// A program to a module: the loop over the rows, in groups of four.
import { MAX_SLOTS, TAG } from "../../../assembly/layout.js";
import { ADDRESSES, COLUMNS, OWNERS, PARAMETERS, SLOTS } from "../frame.js";
import { type ColumnUse, HANDLE, type Program } from "../program.js";
import { type Address, Assembler, memoryOperand, type Register } from "./assembler.js";
import { encode } from "./binary.js";
import { load, loadCells } from "./cells.js";
import { Group, type Inputs } from "./group.js";
import { type Lanes, lanesOf, Simd } from "./lanes.js";
import { I32_TYPE } from "./opcodes.js";

const LANES = [0, 1, 2, 3];

/** How many whole groups one round of the loop takes, by the instructions of one. With 0, every group has a mask. */
function groupsARound(instructions: number): number {
  return instructions < 50 ? 4 : instructions < 200 ? 2 : instructions < 5000 ? 1 : 0;
}

/** The exported `run` takes the address of the frame, and the range of rows. */
export function emit(program: Program): ArrayBuffer {
  const { columns, searches } = program;
  // A run in scratch memory has no slot table, and is given the handles.
  const handles = columns.find(({ place, lookup }) => place === HANDLE && !lookup);
  const code = new Assembler();
  const simd = new Simd(code);
  const [frame, from, to] = [0, 1, 2].map(() => code.register(I32_TYPE, true));
  const addressAt = (index: number): Register =>
    code.compute("i32.load", [frame], memoryOperand(ADDRESSES + index * 4));
  // Groups start at multiples of four, so that they end within the padding of a column.
  const row = code.copy(code.withInteger("i32.and", from, -4));

  const rowsAt = (index: number, stride: number, first: number): Address => {
    const base = code.compute("i32.add", [addressAt(index), code.withInteger("i32.mul", row, stride)]);
    return { base, offset: first * stride };
  };
  const handlesAt = (first: number, mask: Lanes | undefined): Lanes => {
    const owners = lanesOf("i32x4", load(simd, "v128.load", rowsAt(OWNERS, 4, first)));
    // A row past the end may hold anything.
    const slots = mask ? simd.bits("and", owners, mask) : owners;
    const entries = simd.add(
      simd.shift("shl", slots, 3),
      lanesOf("i32x4", code.compute("i32x4.splat", [addressAt(SLOTS)])),
    );
    let [tags] = entries.registers;
    for (const lane of LANES) {
      const entry = code.compute("i32x4.extract_lane", entries.registers, [lane]);
      tags = code.fetch("v128.load32_lane", [entry, tags], memoryOperand(TAG * 4, lane));
    }
    return simd.add(simd.mul(simd.convert(lanesOf("i32x4", tags), "f64x2"), MAX_SLOTS), simd.convert(slots, "f64x2"));
  };
  const group = (first: number, mask: Lanes | undefined): void => {
    const rowsOf = (column: ColumnUse): Address => rowsAt(COLUMNS + columns.indexOf(column), column.cell.stride, first);
    const inputs: Inputs = {
      rowsOf,
      gridOf: (search) => addressAt(COLUMNS + columns.length + search),
      parameter: (slot) =>
        simd.everywhere("f64x2", code.compute("v128.load64_splat", [frame], memoryOperand(PARAMETERS + slot * 8))),
      handles: () =>
        handles ? (loadCells(simd, handles.cell, rowsOf(handles), [0]).get(0) as Lanes) : handlesAt(first, mask),
    };
    new Group(simd, inputs).emit(program, mask);
  };
  const advance = (rows: number): Register => code.move(row, code.withInteger("i32.add", row, rows));
  const splat = (scalar: Register): Lanes => lanesOf("i32x4", code.compute("i32x4.splat", [scalar]));

  // One group under a mask, for either end of the range, and then all the whole rounds that fit.
  code.repeat(
    () => code.compute("i32.lt_s", [row, to]),
    () => {
      const start = code.body.length;
      const numbers = simd.add(splat(row), lanesOf("i32x4", simd.literal(Int32Array.from(LANES))));
      group(0, simd.bits("and", simd.compare("ge", numbers, splat(from)), simd.compare("lt", numbers, splat(to))));
      advance(4);
      const groups = searches.length > 0 ? 0 : groupsARound(code.workSince(start, Infinity));
      if (groups === 0) return;
      code.repeat(
        () => code.compute("i32.le_s", [row, code.withInteger("i32.add", to, -4 * groups)]),
        () => {
          for (let i = 0; i < groups; i++) group(i * 4, undefined);
          advance(4 * groups);
        },
      );
    },
  );
  return encode(code, [frame, from, to], searches.length > 0);
}
