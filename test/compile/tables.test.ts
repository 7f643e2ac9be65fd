import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { outputs } from "./example.js";

const TYPES = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];

test.each(TYPES.map((type) => [type.name, type]))("a table of %s gives its elements, and 0 outside", (_, type) => {
  const table = type.of(9, -1, 0.1, 70_000, 9).subarray(1, 4);
  const indices = [-(2 ** 31), -1, 0, 1, 2, 3, 2 ** 31 - 1];
  expect(outputs("out = table[n]", indices, { table })).toEqual([0, 0, ...table, 0, 0]);
  expect(outputs("out = table.length", [0], { table })).toEqual([3]);
});

test.each([Number.NaN, Infinity, -Infinity, 2 ** 31, 2 ** 32, 2 ** 32 + 1, -(2 ** 32)])(
  "the index %d does not wrap",
  (i) => {
    const parameters = { i: "f64", table: Uint8Array.of(1, 2) };
    const source = `out = table[floor(i)] + table[floor(f32(i)) + n] + table[${i}]`;
    expect(outputs(source, [0], parameters, { i })).toEqual([0]);
  },
);

test("an empty table gives 0", () => {
  expect(outputs("out = table[n] + table.length", [0, 1], { table: new Float32Array(0) })).toEqual([0, 0]);
});

test("a table gives the index of another, and the bound of a loop", () => {
  const parameters = { order: Uint8Array.of(2, 0, 1), digits: Int16Array.of(4, 5, 6) };
  const source = "for (let i = n; i < order.length; i++) out = out * 10 + digits[order[i]]";
  expect(outputs(source, [0, 1, 3], parameters)).toEqual([645, 45, 0]);
});

test("a table is read afresh at each run, and each kernel reads its own", () => {
  const arena = new Arena({ x: "f32" });
  const entity = arena.ref(arena.insert());
  const tables = [Float32Array.of(1), Float32Array.of(10), Uint8Array.of(100)];
  const kernels = tables.map((table) => compile(arena, { table }, "x += table[0]"));
  for (const kernel of kernels) kernel();
  tables[0][0] = 1000;
  kernels[0]();
  expect(entity.x).toBe(1111);
});

test.each([
  ["a Uint8ClampedArray", new Uint8ClampedArray(2), /Uint8ClampedArray.*Pass one of .*Uint8Array/],
  ["a BigInt64Array", new BigInt64Array(2), /BigInt64Array.*Pass one of/],
  ["a DataView", new DataView(new ArrayBuffer(2)), /DataView.*Pass one of/],
  ["a buffer", new ArrayBuffer(2), /ArrayBuffer.*Pass one of/],
])("%s as a parameter is a TypeError that says what to pass", (_, speeds, pattern) => {
  const attempt = () => compile(new Arena({ x: "f32" }), { speeds }, "");
  expect(attempt).toThrow(TypeError);
  expect(attempt).toThrow(pattern);
});
