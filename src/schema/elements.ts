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
  readonly range?: readonly [number, number];
  readonly read: (data: DataView, at: number) => number;
  readonly write: (data: DataView, at: number, value: number) => void;
}

export const ELEMENTS: Readonly<Record<NumericType, Element>> = {
  i8: {
    code: I8,
    array: Int8Array,
    range: [-128, 127],
    read: (data, at) => data.getInt8(at),
    write: (data, at, value) => data.setInt8(at, value),
  },
  u8: {
    code: U8,
    array: Uint8Array,
    range: [0, 255],
    read: (data, at) => data.getUint8(at),
    write: (data, at, value) => data.setUint8(at, value),
  },
  i16: {
    code: I16,
    array: Int16Array,
    range: [-32768, 32767],
    read: (data, at) => data.getInt16(at, true),
    write: (data, at, value) => data.setInt16(at, value, true),
  },
  u16: {
    code: U16,
    array: Uint16Array,
    range: [0, 65535],
    read: (data, at) => data.getUint16(at, true),
    write: (data, at, value) => data.setUint16(at, value, true),
  },
  i32: {
    code: I32,
    array: Int32Array,
    range: [-2147483648, 2147483647],
    read: (data, at) => data.getInt32(at, true),
    write: (data, at, value) => data.setInt32(at, value, true),
  },
  u32: {
    code: U32,
    array: Uint32Array,
    range: [0, 4294967295],
    read: (data, at) => data.getUint32(at, true),
    write: (data, at, value) => data.setUint32(at, value, true),
  },
  f32: {
    code: F32,
    array: Float32Array,
    read: (data, at) => data.getFloat32(at, true),
    write: (data, at, value) => data.setFloat32(at, value, true),
  },
  f64: {
    code: F64,
    array: Float64Array,
    read: (data, at) => data.getFloat64(at, true),
    write: (data, at, value) => data.setFloat64(at, value, true),
  },
};

/** A number as it is compared with values of this type: rounded for f32, and exact for the others. */
export function comparable(element: Element, value: number): number {
  return element.code === F32 ? Math.fround(value) : value;
}
