// Loads from four addresses, one for each lane. An instance sees one memory, so for another it calls a *reader*: a
// function of an instance over that memory, which takes the addresses in a vector and returns what is there.
import { Assembler, memoryOperand, type Register } from "./assembler.js";
import { encode } from "./binary.js";
import { type Lanes, lanesOf, Simd } from "./lanes.js";
import { V128_TYPE } from "./opcodes.js";

/** A reader of 32 bits takes four addresses, and one of 64 the first two. */
export type Bits = 32 | 64;

/** The name under which a kernel imports a reader. */
export function readerName(arena: number, bits: Bits): string {
  return `read${bits}_${arena}`;
}

/** Cells that lie `stride` bytes apart. */
export interface Strip {
  readonly start: Register;
  readonly stride: number;
  /** The arena whose readers reach them. Undefined if they are in the kernel's own memory. */
  readonly across: number | undefined;
}

function loadLanes({ code }: Simd, bits: Bits, addresses: readonly Register[], offset: number): Register {
  const [first, ...others] = addresses;
  return others.reduce(
    (loaded, address, i) => code.fetch(`v128.load${bits}_lane`, [address, loaded], memoryOperand(offset, i + 1)),
    code.fetch(bits === 32 ? "v128.load32_zero" : "v128.load64_splat", [first], memoryOperand(offset)),
  );
}

export function laneOf({ code }: Simd, { registers }: Lanes, lane: number): Register {
  return code.compute("i32x4.extract_lane", registers, [lane]);
}

export function splatOf({ code }: Simd, scalar: Register): Lanes {
  return lanesOf("i32x4", code.compute("i32x4.splat", [scalar]));
}

export function addressIn({ code }: Simd, { start, stride }: Strip, index: Register): Register {
  return code.compute("i32.add", [start, code.withInteger("i32.mul", index, stride)]);
}

/** What lies `offset` bytes into each lane's cell: one register of 32 bits a lane, or two of 64. The cells must exist. */
export function gather(simd: Simd, strip: Strip, indices: Lanes, offset: number, bits: Bits): Register[] {
  const { start, stride, across } = strip;
  if (across === undefined) {
    const addresses = [0, 1, 2, 3].map((lane) => addressIn(simd, strip, laneOf(simd, indices, lane)));
    const parts = bits === 32 ? [addresses] : [addresses.slice(0, 2), addresses.slice(2)];
    return parts.map((part) => loadLanes(simd, bits, part, offset));
  }
  const shift = 31 - Math.clz32(stride);
  const scaled = stride === 1 << shift ? simd.shift("shl", indices, shift) : simd.mul(indices, stride);
  const [all] = simd.add(scaled, simd.add(splatOf(simd, start), offset)).registers;
  const parts = bits === 32 ? [all] : [all, simd.shuffle(all, all, [2, 3, 2, 3])];
  return parts.map((part) => simd.code.call(readerName(across, bits), [part], V128_TYPE));
}

/** The first words of four pairs that `gather` gave, and the second ones. */
export function unzip(simd: Simd, [low, high]: readonly Register[]): Register[] {
  return [simd.shuffle(low, high, [0, 2, 4, 6]), simd.shuffle(low, high, [1, 3, 5, 7])];
}

/** A module whose `run` is a reader. */
export function emitReader(bits: Bits): ArrayBuffer {
  const simd = new Simd(new Assembler());
  const vector = simd.code.register(V128_TYPE);
  const addresses = Array.from({ length: 128 / bits }, (_, lane) => laneOf(simd, lanesOf("i32x4", vector), lane));
  return encode(simd.code, [vector], loadLanes(simd, bits, addresses, 0));
}
