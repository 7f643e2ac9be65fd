// Between a column's elements and lanes. Integers of every size are widened to i32x4, and u32 keeps its bits.
import { F32, F64, I8, I16, U32 } from "../../../assembly/layout.js";
import type { Cell } from "../../schema/kinds.js";
import type { MachineType } from "../ir/operations.js";
import { type Address, memoryOperand, type Register } from "./assembler.js";
import { type Lanes, type LaneType, lanesOf, type Simd } from "./lanes.js";
import type { Opcode } from "./opcodes.js";

export function laneTypeOfCell({ element: { code } }: Cell): LaneType {
  return code === F64 ? "f64x2" : code === F32 ? "f32x4" : "i32x4";
}

function bytesOf({ element }: Cell): number {
  return element.array.BYTES_PER_ELEMENT;
}

function signOf({ element: { code } }: Cell): "s" | "u" {
  return code === I8 || code === I16 ? "s" : "u";
}

/** What the column would keep of a value of its lane type, whose higher bits may be anything. */
export function narrowed(simd: Simd, cell: Cell, value: Lanes): Lanes {
  const spare = 32 - bytesOf(cell) * 8;
  if (spare <= 0) return value;
  if (signOf(cell) === "u") return simd.bits("and", value, -1 >>> spare);
  return simd.shift("shr_s", simd.shift("shl", value, spare), spare);
}

/** An element as a value of that type, from what the column holds. */
export function fromCell(simd: Simd, cell: Cell, type: MachineType, stored: Lanes): Lanes {
  if (type === "bool") return simd.truth(stored);
  return cell.element.code === U32 ? simd.unsigned(stored) : stored;
}

export function toCell(simd: Simd, cell: Cell, type: MachineType, value: Lanes): Lanes {
  if (type !== "bool") return narrowed(simd, cell, value);
  return value.constant === undefined ? simd.bits("and", value, 1) : simd.splat("i32x4", value.constant & 1);
}

export function load(simd: Simd, opcode: Opcode, { base, offset }: Address, more = 0): Register {
  return simd.code.fetch(opcode, [base], memoryOperand(offset + more));
}

export function store(simd: Simd, { base, offset }: Address, more: number, value: Register): void {
  simd.code.perform("v128.store", [base, value], memoryOperand(offset + more));
}

/** One element of one entity, in every lane. */
export function broadcast(simd: Simd, cell: Cell, start: Address, element: number): Lanes {
  const bytes = bytesOf(cell);
  const register = load(simd, `v128.load${bytes * 8}_splat` as Opcode, start, element * bytes);
  return narrowed(simd, cell, simd.everywhere(laneTypeOfCell(cell), register));
}

/** The register, and the lane in it counted in elements, that holds an entity's element. */
function placeOf(bytes: number, entity: number): [register: number, lane: number] {
  return bytes === 8 ? [entity >> 1, entity & 1] : [0, (entity * 4) / bytes];
}

function gather(simd: Simd, cell: Cell, { base, offset }: Address, element: number): Lanes {
  const bytes = bytesOf(cell);
  const registers: Register[] = [];
  for (let entity = 0; entity < 4; entity++) {
    const [i, lane] = placeOf(bytes, entity);
    const at = offset + entity * cell.stride + element * bytes;
    registers[i] =
      lane === 0
        ? load(simd, `v128.load${bytes * 8}_splat` as Opcode, { base, offset: at })
        : simd.code.fetch(`v128.load${bytes * 8}_lane` as Opcode, [base, registers[i]], memoryOperand(at, lane));
  }
  return narrowed(simd, cell, lanesOf(laneTypeOfCell(cell), ...registers));
}

function scatter(simd: Simd, cell: Cell, { base, offset }: Address, element: number, { registers }: Lanes): void {
  const bytes = bytesOf(cell);
  for (let entity = 0; entity < 4; entity++) {
    const [i, lane] = placeOf(bytes, entity);
    const operand = memoryOperand(offset + entity * cell.stride + element * bytes, lane);
    simd.code.perform(`v128.store${bytes * 8}_lane` as Opcode, [base, registers[i]], operand);
  }
}

/** Whether the four cells are moved as whole registers. Then all their elements are loaded and stored. */
function movesWhole(cell: Cell): boolean {
  return cell.width === 1 || (cell.width <= 4 && bytesOf(cell) === 4);
}

/** Takes lane `i` from the register `from(i)` of three. Such a shuffle is a blend, which is the cheapest kind. */
function blend(simd: Simd, [a, b, c]: readonly Register[], from: (lane: number) => number): Register {
  const picks = (register: number): number[] => [0, 1, 2, 3].map((lane) => (from(lane) === register ? lane + 4 : lane));
  return simd.shuffle(simd.shuffle(a, b, picks(1)), c, picks(2));
}

/** The lanes of a register that hold one element of four 3-vectors. Each such order is its own inverse. */
function thirds(simd: Simd, register: Register, element: number): Register {
  return simd.shuffle(
    register,
    register,
    [0, 1, 2, 3].map((entity) => (entity * 3 + element) % 4),
  );
}

function transposed(simd: Simd, [a, b, c, d]: readonly Register[]): Register[] {
  return [0, 2].flatMap((lane) => {
    const picks = [lane, lane + 4, lane + 1, lane + 5];
    const [front, back] = [simd.shuffle(a, b, picks), simd.shuffle(c, d, picks)];
    return [simd.shuffle(front, back, [0, 1, 4, 5]), simd.shuffle(front, back, [2, 3, 6, 7])];
  });
}

/** From registers as they lie in memory to a register for each element. */
function takeApart(simd: Simd, stored: readonly Register[]): readonly Register[] {
  const [a, b] = stored;
  if (stored.length === 2) return [simd.shuffle(a, b, [0, 2, 4, 6]), simd.shuffle(a, b, [1, 3, 5, 7])];
  if (stored.length === 4) return transposed(simd, stored);
  // Lane l of register r is element (4r + l) mod 3.
  return stored.map((_, element) =>
    thirds(
      simd,
      blend(simd, stored, (lane) => (element - lane + 3) % 3),
      element,
    ),
  );
}

function putTogether(simd: Simd, elements: readonly Register[]): readonly Register[] {
  const [x, y] = elements;
  if (elements.length === 2) return [simd.shuffle(x, y, [0, 4, 1, 5]), simd.shuffle(x, y, [2, 6, 3, 7])];
  if (elements.length === 4) return transposed(simd, elements);
  const placed = elements.map((register, element) => thirds(simd, register, element));
  return placed.map((_, register) => blend(simd, placed, (lane) => (register + lane) % 3));
}

/** Of the four cells from `start` on: the `wanted` elements by their index, and all the others too if the cells move whole. */
export function loadCells(simd: Simd, cell: Cell, start: Address, wanted: Iterable<number>): Map<number, Lanes> {
  if (!movesWhole(cell)) return new Map(Array.from(wanted, (element) => [element, gather(simd, cell, start, element)]));
  const [bytes, laneType] = [bytesOf(cell), laneTypeOfCell(cell)];
  let registers: Register[];
  if (bytes === 1) {
    const halves = simd.code.compute(`i16x8.extend_low_i8x16_${signOf(cell)}`, [load(simd, "v128.load32_zero", start)]);
    registers = [simd.code.compute(`i32x4.extend_low_i16x8_${signOf(cell)}`, [halves])];
  } else if (bytes === 2) registers = [load(simd, `v128.load16x4_${signOf(cell)}`, start)];
  else registers = Array.from({ length: cell.stride / 4 }, (_, i) => load(simd, "v128.load", start, i * 16));
  if (cell.width === 1) return new Map([[0, lanesOf(laneType, ...registers)]]);
  return new Map(takeApart(simd, registers).map((register, element) => [element, lanesOf(laneType, register)]));
}

/** `values` is what `loadCells` gave, with new values for the `changed` elements. */
export function storeCells(
  simd: Simd,
  cell: Cell,
  start: Address,
  values: ReadonlyMap<number, Lanes>,
  changed: Iterable<number>,
): void {
  if (!movesWhole(cell)) {
    for (const element of changed) scatter(simd, cell, start, element, values.get(element) as Lanes);
    return;
  }
  const bytes = bytesOf(cell);
  const registers = [...values.values()].flatMap((lanes) => lanes.registers);
  if (bytes < 4) {
    // The values fit, so none saturates.
    let packed = simd.code.compute(`i16x8.narrow_i32x4_${signOf(cell)}`, [registers[0], registers[0]]);
    if (bytes === 1) packed = simd.code.compute(`i8x16.narrow_i16x8_${signOf(cell)}`, [packed, packed]);
    simd.code.perform(`v128.store${bytes * 32}_lane` as Opcode, [start.base, packed], memoryOperand(start.offset, 0));
    return;
  }
  const stored = cell.width === 1 ? registers : putTogether(simd, registers);
  for (const [i, register] of stored.entries()) store(simd, start, i * 16, register);
}
