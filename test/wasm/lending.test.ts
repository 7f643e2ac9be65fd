import { expect, test } from "vitest";
import { allocateBlock, borrowBeside } from "../../src/wasm/blocks.js";

test("memory that was lent for a run is zero again when a block takes it", () => {
  const owner = {};
  const block = allocateBlock(128, owner);
  const address = borrowBeside(block, 1000);
  new Uint8Array(block.segment.buffer, address, 1000).fill(255);
  const taken = [allocateBlock(512, owner), allocateBlock(1024, owner)];
  expect(taken.map(({ start }) => start)).toEqual([address, address + 512]);
  expect(new Uint8Array(block.segment.buffer, address, 1536).some(Boolean)).toBe(false);
  expect(borrowBeside(block, 64 << 20)).toBeUndefined();
});
