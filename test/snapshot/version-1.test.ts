// The fixture is never regenerated: it is the promise that every later release opens a version 1 snapshot.
import { readFileSync } from "node:fs";
import { Arena } from "slot-arena";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { EVERY_TYPE, failure, GENERATIONS } from "../support/helpers.js";

const bytes = readFileSync("test/fixtures/version-1.snapshot");
const handle = (slot, generation) => 77 * 2 ** 43 + generation * 2 ** 24 + slot;

test("a version 1 snapshot opens whole", () => {
  const arena = restore(EVERY_TYPE, bytes);
  const blank = new Arena(EVERY_TYPE);
  const defaults = blank.get(blank.insert());
  const extremes = {
    i8: -128,
    u8: 255,
    i16: -32768,
    u16: 65535,
    i32: -(2 ** 31),
    u32: 2 ** 32 - 1,
    f32: Number.NaN,
    f64: -0,
    bool: true,
    handle: handle(3, 1),
    vector: [1.5, -2, Infinity],
    string: "\ufeffa\0\ud800é😀",
    object: { list: [1, null, "two"] },
  };
  expect([...arena.entries()]).toEqual([
    [handle(5, 0), extremes],
    [handle(3, 1), { ...defaults, string: "again" }],
    [handle(1, 0), { ...defaults, f64: 0.1 }],
  ]);
  expect([arena.id, arena.byKey("again"), failure(() => arena.reserve(1001))]).toEqual([77, handle(3, 1), "FULL"]);
  for (const dead of [handle(0, 0), handle(0, GENERATIONS - 1), handle(2, 0), handle(3, 0)])
    expect(arena.status(dead)).toBe("stale");
  expect([...arena.insertMany(3, { string: ["a", "b", "c"] })]).toEqual([handle(2, 1), handle(4, 1), handle(6, 0)]);
});

test("the format is still written to the byte as it was", () => {
  expect(Buffer.from(snapshot(restore(EVERY_TYPE, bytes)))).toEqual(bytes);
});
