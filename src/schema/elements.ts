// The numeric types that columns are made of.
import { F32, F64, I8, I16, I32, U8, U16, U32 } from "../../assembly/layout.js";
import type { Column, NumericType } from "./types.js";

export type TypedArray = Column<NumericType>;

export interface Element {
  /** Its number in assembly/layout.ts. */
  readonly code: number;
  readonly array: {
    new (length: number): TypedArray;
    new (buffer: ArrayBufferLike, offset: number, length: number): TypedArray;
    readonly BYTES_PER_ELEMENT: number;
  };
  /** The least and greatest value of an integer type. */
  readonly range: readonly [number, number] | undefined;
}

export const ELEMENTS: Readonly<Record<NumericType, Element>> = {
  i8: { code: I8, array: Int8Array, range: [-128, 127] },
  u8: { code: U8, array: Uint8Array, range: [0, 255] },
  i16: { code: I16, array: Int16Array, range: [-32768, 32767] },
  u16: { code: U16, array: Uint16Array, range: [0, 65535] },
  i32: { code: I32, array: Int32Array, range: [-2147483648, 2147483647] },
  u32: { code: U32, array: Uint32Array, range: [0, 4294967295] },
  f32: { code: F32, array: Float32Array, range: undefined },
  f64: { code: F64, array: Float64Array, range: undefined },
};

// Branches, not a function in each entry above: a call with eight possible targets is slow, and boxes its number.
export function readElement(code: number, data: DataView, at: number): number {
  if (code >= F32) return code === F32 ? data.getFloat32(at, true) : data.getFloat64(at, true);
  if (code >= I32) return code === I32 ? data.getInt32(at, true) : data.getUint32(at, true);
  if (code >= I16) return code === I16 ? data.getInt16(at, true) : data.getUint16(at, true);
  return code === I8 ? data.getInt8(at) : data.getUint8(at);
}

/** Integers of one size have the same bits, signed or not. */
export function writeElement(code: number, data: DataView, at: number, value: number): void {
  if (code === F32) data.setFloat32(at, value, true);
  else if (code === F64) data.setFloat64(at, value, true);
  else if (code >= I32) data.setInt32(at, value, true);
  else if (code >= I16) data.setInt16(at, value, true);
  else data.setInt8(at, value);
}

/** A number as it is compared with values of this type: rounded for f32, and exact for the others. */
export function comparable(element: Element, value: number): number {
  return element.code === F32 ? Math.fround(value) : value;
}
