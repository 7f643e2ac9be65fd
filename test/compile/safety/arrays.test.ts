// A table whose array changes under the kernel, or shares its memory with something else.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { times } from "../oracle/dice.js";

const ROWS = 9;

/** A function that runs a kernel, and gives the table as the kernel sees it. */
function readerOf(table) {
  const arena = new Arena({ value: "f64", count: "i32" });
  arena.insertMany(ROWS);
  const kernel = compile(arena, { table }, "value = table[row]; count = table.length");
  return () => {
    kernel();
    return { length: arena.column("count")[0], values: [...arena.column("value")] };
  };
}

const holding = (...values) => ({ length: values.length, values: times(ROWS, (i) => values[i] ?? 0) });

test("a table is read afresh at each run", () => {
  const table = Float32Array.of(1, 2, 3);
  const read = readerOf(table);
  expect(read()).toEqual(holding(1, 2, 3));
  table[1] = 0.5;
  expect(read()).toEqual(holding(1, 0.5, 3));
});

test("kernels with one source keep their own tables, whatever their types", () => {
  const readers = [Int8Array.of(-1), Int8Array.of(4, 5), Uint8Array.of(255), Float64Array.of(0.1)].map(readerOf);
  for (let round = 0; round < 2; round++) {
    expect(readers.map((read) => read())).toEqual([holding(-1), holding(4, 5), holding(255), holding(0.1)]);
  }
});

test("a detached array is an empty table, as it is in JavaScript", () => {
  const table = Int32Array.of(1, 2, 3);
  const read = readerOf(table);
  read();
  structuredClone(table.buffer, { transfer: [table.buffer] });
  expect([read(), readerOf(table)()]).toEqual([holding(), holding()]);
});

test("an array over a memory that has grown is an empty table", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const read = readerOf(new Uint8Array(memory.buffer, 8, 2).fill(6));
  expect(read()).toEqual(holding(6, 6));
  memory.grow(1);
  expect(read()).toEqual(holding());
});

test("an array that follows a resizable buffer is read at its length of the moment", () => {
  const buffer = new ArrayBuffer(16, { maxByteLength: 2 ** 22 });
  const table = new Int32Array(buffer);
  table.set([1, 2, 3, 4]);
  const read = readerOf(table);
  expect(read()).toEqual(holding(1, 2, 3, 4));
  buffer.resize(8);
  expect(read()).toEqual(holding(1, 2));
  buffer.resize(2 ** 22);
  table[7] = 8;
  expect(read()).toEqual({ length: 2 ** 20, values: [1, 2, 0, 0, 0, 0, 0, 8, 0] });
  buffer.resize(0);
  expect(read()).toEqual(holding());
});

test("an array of a fixed length is empty while its buffer is too short for it", () => {
  const buffer = new ArrayBuffer(16, { maxByteLength: 16 });
  const read = readerOf(new Int32Array(buffer, 4, 3).fill(5));
  expect(read()).toEqual(holding(5, 5, 5));
  buffer.resize(12);
  expect(read()).toEqual(holding());
  buffer.resize(16);
  expect(read()).toEqual(holding(5, 5, 0));
});

test("an array over shared memory is read, also after that has grown", () => {
  const buffer = new SharedArrayBuffer(4, { maxByteLength: 16 });
  const table = new Uint16Array(buffer).fill(7);
  const read = readerOf(table);
  expect(read()).toEqual(holding(7, 7));
  buffer.grow(6);
  table[2] = 9;
  expect(read()).toEqual(holding(7, 7, 9));
});

test("a Buffer is read from its own offset", () => {
  expect(readerOf(Buffer.from("abcd").subarray(1, 3))()).toEqual(holding(98, 99));
});

test.each([
  ["a BigInt64Array", new BigInt64Array(2)],
  ["a DataView", new DataView(new ArrayBuffer(8))],
  ["an ArrayBuffer", new ArrayBuffer(8)],
])("%s is a TypeError that names the parameter", (_, table) => {
  expect(() => readerOf(table)).toThrow(TypeError);
  expect(() => readerOf(table)).toThrow(/"table"/);
});

describe("a column of the kernel's own arena, as a table", () => {
  const COUNT = 5000;
  function shifting() {
    const line = new Arena({ n: "i32" });
    line.insertMany(COUNT, { n: times(COUNT, (row) => row + 1) });
    const table = line.column("n");
    return { line, table, kernel: compile(line, { table }, "n = table[row - 1]") };
  }

  test("is read as it stood when the run began", () => {
    const { line, kernel } = shifting();
    kernel();
    kernel({}, { from: 3 });
    expect([...line.column("n")]).toEqual(times(COUNT, (row) => (row < 3 ? row : row - 1)));
  });

  test.each([
    ["in its memory", 50_000],
    ["to another memory", 3_000_000],
  ])("gives what the array holds after the arena has moved %s", (_, capacity) => {
    const { line, table, kernel } = shifting();
    kernel();
    line.reserve(capacity);
    line.column("n").fill(-1);
    const newcomers = times(4, () => new Arena({ n: "i32" }));
    for (const arena of newcomers) arena.insertMany(COUNT, { n: -99 });
    const held = [...table];
    kernel();
    expect([...line.column("n")]).toEqual(times(COUNT, (row) => held[row - 1] ?? 0));
    expect(held).not.toContain(-99);
  });
});
