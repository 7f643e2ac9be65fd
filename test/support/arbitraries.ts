import fc from "./fast-check.js";

const integers = (min, max) => fc.oneof(fc.integer({ min, max }), fc.constantFrom(min, max, 0, 1, 2));
const special = fc.constantFrom(0, -0, 1, -2.5, Number.NaN, Infinity, -Infinity);

/** Values of each numeric type, with its extremes often. */
export const NUMBERS = {
  i8: integers(-128, 127),
  u8: integers(0, 255),
  i16: integers(-32768, 32767),
  u16: integers(0, 65535),
  i32: integers(-(2 ** 31), 2 ** 31 - 1),
  u32: integers(0, 2 ** 32 - 1),
  f32: fc.oneof(fc.float(), fc.float({ min: -9, max: 9 }), special),
  f64: fc.oneof(fc.double(), fc.double({ min: -9, max: 9 }), special),
};
