import { readFileSync } from "node:fs";
import { ArenaError } from "slot-arena";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { mended } from "../support/forgery.js";
import { EVERY_TYPE, failure, numbered, thrown } from "../support/helpers.js";
import { runs } from "../support/runs.js";

useCheckedBuild();

const sound = () => Buffer.from(readFileSync("test/fixtures/version-1.snapshot"));

/** Where a section's bytes start, found as docs/snapshot-format.md describes. */
function sectionAt(bytes, index) {
  let at = 24;
  for (let i = 0; i < index; i++) at += 8 + Math.ceil(bytes.readUInt32LE(at) / 8) * 8;
  return at + 8;
}

function withWord(section, word, value, bytes = sound()) {
  bytes.writeUInt32LE(value, sectionAt(bytes, section) + word * 4);
  return mended(bytes);
}

function withExtraSection() {
  const bytes = Buffer.concat([sound(), Buffer.alloc(16)]);
  bytes.writeUInt32LE(bytes.length, 16);
  return mended(bytes);
}

function withName(name, other) {
  const bytes = sound();
  bytes.write(other, bytes.indexOf(name, 0, "utf16le"), "utf16le");
  return mended(bytes);
}

const [COUNTS, SCHEMA, GENERATIONS, ROWS, FREE, FIRST_FIELD] = [0, 1, 2, 3, 4, 5];

test.each([
  ["text", "SLOTAREN", /ArrayBuffer/],
  ["nothing", undefined, /ArrayBuffer/],
  ["an array", [...sound()], /ArrayBuffer/],
  ["no bytes", new Uint8Array(), /too few/],
  ["JSON as bytes", Buffer.from(JSON.stringify({ some: "other file format" })), /magic/],
  ["a newer version", sound().fill(3, 8, 9), /version 3/],
  ["a cut", sound().subarray(0, -16), /cut short/],
  ["an extension", Buffer.concat([sound(), Buffer.alloc(16)]), /extended/],
  ["a changed byte", sound().fill(9, 500, 501), /checksum/],
  ["id 0", withWord(COUNTS, 0, 0), /id is 0/],
  ["a size above maxSize", withWord(COUNTS, 1, 2), /size is 3/],
  ["a count larger than the bytes", withWord(COUNTS, 3, 2 ** 24), /generations has 24 bytes/],
  ["a section after the last field", withExtraSection(), /follow its last section/],
  ["a field that comes twice", withName("u8", "i8"), /"i8" comes twice/],
  ["a float as the key", withWord(COUNTS, 6, 7), /"f32" cannot be the key/],
  ["a section longer than the input", withWord(SCHEMA, -2, 2 ** 31), /past the end/],
  ["a string longer than its section", withWord(SCHEMA, 0, 2 ** 31), /past its section/],
  ["a generation too large", withWord(GENERATIONS, 1, 2 ** 19), /slot 1 has generation/],
  ["a slot that is in no list", withWord(GENERATIONS, 0, 5), /slot 0 is neither/],
  ["a free slot with no generation left", withWord(GENERATIONS, 2, 2 ** 19 - 1), /slot 2 is free/],
  ["a slot in two rows", withWord(ROWS, 1, 5), /slot 5 is used twice/],
  ["a row whose slot does not exist", withWord(ROWS, 0, 6), /slot 6 does not exist/],
  ["a negative slot", withWord(FREE, 0, 2 ** 32 - 1), /does not exist/],
  ["a cycle in the free list", withWord(FREE, 1, 2), /slot 2 is used twice/],
  ["a live slot on the free list", withWord(FREE, 0, 1), /slot 1 is used twice/],
  ["an object that is no JSON", withWord(FIRST_FIELD + 12, 1, 0), /"object" of row 0 does not decode/],
])("%s is BAD_SNAPSHOT, with the cause", (_, input, cause) => {
  expect(thrown(() => restore(EVERY_TYPE, input))).toMatchObject({
    code: "BAD_SNAPSHOT",
    message: expect.stringMatching(cause),
  });
});

test("a duplicate key and a detached buffer are BAD_SNAPSHOT", () => {
  const { arena } = numbered(2, { key: "n" });
  expect(() => restore(arena.schema, withWord(FIRST_FIELD, 1, 0, Buffer.from(snapshot(arena))))).toThrow(
    /one value in key "n"/,
  );
  const { buffer } = snapshot(arena);
  structuredClone(buffer, { transfer: [buffer] });
  expect(failure(() => restore(arena.schema, buffer))).toBe("BAD_SNAPSHOT");
});

test("every single changed bit is noticed", () => {
  const bytes = sound();
  const codes = new Set();
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    bytes[bit >> 3] ^= 1 << (bit & 7);
    codes.add(failure(() => restore(EVERY_TYPE, bytes)));
    bytes[bit >> 3] ^= 1 << (bit & 7);
  }
  expect(codes).toEqual(new Set(["BAD_SNAPSHOT"]));
});

function expectInvariants(arena) {
  const old = [...arena];
  old.forEach((handle, row) => {
    expect([arena.rowOf(handle), arena.byKey(arena.get(handle).string)]).toEqual([row, handle]);
  });
  expect(restore(EVERY_TYPE, snapshot(arena)).equals(arena)).toBe(true);
  arena.clear();
  const fresh = old.map((_, i) => arena.insert({ string: `new ${i}` }));
  expect([new Set([...old, ...fresh]).size, old.filter((handle) => arena.has(handle))]).toEqual([old.length * 2, []]);
}

test("random damage gives a clear error or a sound arena, with the checksum mended or not", () => {
  const words = fc.oneof(fc.nat(8), fc.constantFrom(2 ** 19 - 1, 2 ** 24, 2 ** 31, 2 ** 32 - 1), fc.nat());
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(sound().length / 4 - 1)), words), { minLength: 1, maxLength: 3 });
  const outcomes = { opened: 0, refused: 0 };
  const holds = fc.property(edits, fc.nat(3), (changes, mend) => {
    const bytes = sound();
    for (const [word, value] of changes) bytes.writeUInt32LE(value, word * 4);
    let arena;
    try {
      arena = restore(EVERY_TYPE, mend ? mended(bytes) : bytes);
    } catch (error) {
      outcomes.refused++;
      return error instanceof ArenaError && ["BAD_SNAPSHOT", "SCHEMA_MISMATCH"].includes(error.code);
    }
    outcomes.opened++;
    if (bytes.readUInt32LE(sectionAt(bytes, COUNTS) + 24) === 12) expectInvariants(arena);
    return arena.byteLength < bytes.length * 16;
  });
  fc.assert(holds, { numRuns: runs(1000, 4000) });
  expect(Math.min(outcomes.opened, outcomes.refused)).toBeGreaterThan(runs(50, 200));
});
