// The slot map alone, in the build with assertions.
import { readFileSync } from "node:fs";
import loader from "@assemblyscript/loader";
import { expect, test } from "vitest";
import * as L from "../../assembly/layout.js";
import { planBlock } from "../../src/wasm/plan.js";
import fc from "../support/fast-check.js";
import { runs } from "../support/runs.js";

const module = new WebAssembly.Module(readFileSync("build/checked.wasm"));

/** A block at `address`, between bytes that nothing may touch. */
function block(strides, capacity, address = L.STATIC_BYTES + 1024) {
  const { header, bytes } = planBlock({ strides: [4, ...strides], blanks: [] }, capacity, 0, 0);
  const memory = new WebAssembly.Memory({ initial: Math.ceil((address + bytes + 1024) / 65536) });
  const core = loader.instantiateSync(module, { env: { memory } }).exports;
  const fences = [address - 1024, address + bytes].map((at) => new Uint8Array(memory.buffer, at, 1024).fill(0xee));
  const words = new Int32Array(memory.buffer, address, bytes / 4);
  words.set(header);
  words[L.ID] = 7;
  words[L.MAX_SIZE] = L.MAX_SLOTS;
  const cell = (column, row) => {
    const [offset, stride] = words.subarray(L.COLUMNS + column * 2);
    return new Uint8Array(memory.buffer, address + offset + row * stride, stride);
  };
  const entry = (slot) => words.subarray(words[L.SLOTS_OFFSET] / 4 + slot * 2);
  const owner = (row) => words[words[L.COLUMNS] / 4 + row];
  const mark = (row) => {
    words[words[L.MARKS_OFFSET] / 4 + (row >> 5)] |= 1 << row;
  };
  return {
    core,
    address,
    words,
    cell,
    entry,
    owner,
    mark,
    intact: () => fences.every((f) => f.every((b) => b === 0xee)),
  };
}

const STRIDES = [1, 2, 3, 4, 6, 7, 8, 12, 16, 28, 63, 512];
const pattern = (slot, stride) => Uint8Array.from({ length: stride }, (_, i) => slot * 3 + i + 1);

function filled(size, address) {
  const b = block(STRIDES, size, address);
  b.core.insertMany(b.address, size);
  for (let row = 0; row < size; row++)
    for (const [i, stride] of STRIDES.entries()) b.cell(i + 1, row).set(pattern(row, stride));
  return b;
}

function expectRows(b, slots) {
  expect(Array.from({ length: b.words[L.SIZE] }, (_, row) => b.owner(row))).toEqual(slots);
  const wrong = slots.filter(
    (slot, row) =>
      b.entry(slot)[L.LINK] !== row + 1 ||
      STRIDES.some((stride, i) => Buffer.compare(b.cell(i + 1, row), pattern(slot, stride))),
  );
  expect([wrong, b.intact()]).toEqual([[], true]);
}

test("the last row fills a gap in columns of every width", () => {
  const b = filled(5);
  b.core.remove(b.address, 1);
  b.core.remove(b.address, 3);
  expectRows(b, [0, 4, 2]);
});

test("compaction keeps the order of the unmarked rows, whatever their pattern", () => {
  const marks = fc.array(fc.nat(9), { minLength: 1, maxLength: 140, size: "max" });
  const compacts = fc.property(marks, fc.nat(10), (draws, density) => {
    const b = filled(draws.length);
    for (const [row, draw] of draws.entries()) if (draw < density) b.mark(row);
    b.core.removeMarked(b.address, true);
    expectRows(
      b,
      [...draws.keys()].filter((row) => draws[row] >= density),
    );
  });
  fc.assert(compacts, { numRuns: runs(20, 60) });
});

test("swap and move carry every column along", () => {
  const b = filled(6);
  b.core.swap(b.address, 0, 5);
  b.core.move(b.address, 1, 4);
  b.core.move(b.address, 3, 0);
  expectRows(b, [4, 5, 2, 3, 1, 0]);
});

test("a block above 2 GiB, where a signed address would be negative, works as any other", () => {
  const b = filled(40, 2 ** 31 - 1024);
  b.mark(2);
  b.core.removeMarked(b.address, true);
  b.core.move(b.address, 38, 0);
  b.core.remove(b.address, 38);
  expectRows(b, [39, ...Array.from({ length: 38 }, (_, slot) => slot).filter((slot) => slot !== 2)]);
});

test("a new row is zero in every column, whatever the memory held", () => {
  const b = filled(2);
  b.core.remove(b.address, 0);
  b.core.remove(b.address, 0);
  b.core.insert(b.address);
  b.core.insertMany(b.address, 1);
  expect(STRIDES.flatMap((_, i) => [...b.cell(i + 1, 0), ...b.cell(i + 1, 1)]).filter(Boolean)).toEqual([]);
});

test("the slot freed last is taken first, in its next generation", () => {
  const { core, address, entry } = filled(3);
  core.remove(address, 2);
  core.remove(address, 0);
  expect([core.insert(address), core.insert(address), core.insert(address)]).toEqual([0, 2, -1]);
  expect([0, 1, 2].map((slot) => entry(slot)[L.TAG] - (7 << L.GENERATION_BITS))).toEqual([1, 0, 1]);
});

test("a slot retires after its last generation, and the next insertion takes a spare one", () => {
  const { core, address, entry, words } = filled(1);
  entry(0)[L.TAG] |= L.LAST_GENERATION;
  core.remove(address, 0);
  expect([core.insert(address), words[L.RETIRED], entry(0)[L.LINK]]).toEqual([1, 1, 0]);
});

test("wipe finds a stray byte at any position of a line", () => {
  const { core, address, words } = block([64], 64);
  const start = words[L.COLUMNS + 2];
  const bytes = new Uint8Array(words.buffer, address + start, 64 * 64);
  for (let line = 0; line < 64; line++) bytes[line * 64 + line] = 1;
  core.wipe(address + start, bytes.length);
  expect(bytes.includes(1)).toBe(false);
});

test("the checked build names the assumption that a bad call breaks", () => {
  const { core, address } = filled(2);
  expect(() => core.remove(address, 2)).toThrow(/the row is not live at assembly\/rows.ts/);
  expect(() => core.insertMany(address, 1)).toThrow(/no room/);
});

test("the release build imports nothing but its memory", () => {
  const release = new WebAssembly.Module(readFileSync("build/release.wasm"));
  expect(WebAssembly.Module.imports(release)).toEqual([{ module: "env", name: "memory", kind: "memory" }]);
});
