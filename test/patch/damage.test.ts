import { readFileSync } from "node:fs";
import { Arena, object, vector } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test, vi } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { mended, sealed, sectionsOf, words } from "../support/forgery.js";
import { EVERY_TYPE, failure, thrown } from "../support/helpers.js";
import { runs } from "../support/runs.js";
import { sample } from "./sample.js";

useCheckedBuild();

const sound = () => Buffer.from(readFileSync("test/fixtures/version-1.patch"));
const [HEAD, REMOVED, ADDED, MOVES, FIRST_FIELD, CHANGED, SECTIONS] = [0, 1, 2, 3, 4, 17, 23];
const sections = () => sectionsOf(sound()).slice(0, SECTIONS);
const withSection = (index, section) => sealed("SLOTPTCH", 1, sections().with(index, section));
const withDead = (section) => sealed("SLOTPTCH", 2, sections().toSpliced(FIRST_FIELD, 0, section));
const ofFields = () => Buffer.from(readFileSync("test/fixtures/version-3.patch"));
const CARRIED = 5;
const ofFieldsWith = (index, section) => sealed("SLOTPTCH", 3, sectionsOf(ofFields()).with(index, section));
const handles = (...values) => Buffer.concat(values.map((value) => words(value, value / 2 ** 32).subarray(0, 6)));

function withHead(word, value) {
  const head = sections()[HEAD];
  head.writeUInt32LE(value, word * 4);
  return withSection(HEAD, head);
}

test.each([
  ["nothing", undefined, /ArrayBuffer/],
  ["a look-alike", { added: [], removed: [] }, /ArrayBuffer/],
  ["a snapshot", snapshot(sample().before), /are an arena's snapshot/],
  ["a newer version", sound().fill(4, 8, 9), /version 4/],
  ["a short head", withSection(HEAD, words(77)), /too short/],
  ["a size below the removals", withHead(2, 0), /cannot remove/],
  ["an unknown field", withHead(6, 13), /field number 13/],
  ["fields out of order", withHead(5, 0), /field number 0/],
  ["part of a handle", withSection(REMOVED, words(0)), /multiple of 6/],
  ["a generation too large", withSection(ADDED, handles(2 ** 43)), /generation/],
  ["part of a dead handle", withDead(words(0)), /multiple of 6/],
  ["a dead generation too large", withDead(handles(2 ** 43)), /the dead has a generation/],
  ["a slot dead twice", withDead(handles(9, 2 ** 24 + 9)), /slot 9 comes twice among the dead/],
  ["a slot added twice", withSection(ADDED, handles(9, 2 ** 24 + 9)), /slot 9 comes twice/],
  ["a handle removed and added", withSection(ADDED, handles(0)), /removes and keeps/],
  ["a handle removed and changed", withSection(CHANGED, handles(0, 1)), /removes and keeps/],
  ["a field with no changes", withSection(CHANGED, handles()), /no change/],
  ["a move that repeats a row", withSection(MOVES, words(0, 1, 1)), /moves/],
  ["a move past the rows", withSection(MOVES, words(0, 4, 1, 4, 0, 1)), /moves/],
  ["moves that overlap", withSection(MOVES, words(0, 1, 2, 1, 0, 2)), /moves/],
  ["too many values", withSection(FIRST_FIELD, words(1)), /4 bytes, not 1/],
  ["part of a field's number", ofFieldsWith(CARRIED, handles(1)), /multiple of 4/],
  ["an unknown field of the added", ofFieldsWith(CARRIED, words(1, 8, 13)), /field number 13/],
  ["a negative field of the added", ofFieldsWith(CARRIED, words(-1, 8)), /field number -1/],
  ["a field of the added twice", ofFieldsWith(CARRIED, words(1, 8, 8)), /field number 8/],
  ["an addition without its key", ofFieldsWith(CARRIED, words(1)), /without their key/],
  ["fields of no addition", ofFieldsWith(ADDED, handles()), /adds nothing/],
  ["a section too many", sealed("SLOTPTCH", 1, [...sections(), words(1, 2, 3)]), /follow its last/],
])("%s is BAD_PATCH, with the cause", (_, input, cause) => {
  const error = thrown(() => apply(sample().before, input));
  expect(error).toMatchObject({ code: "BAD_PATCH", message: expect.stringMatching(cause) });
});

test("restore says that a patch is one", () => {
  expect(() => restore(EVERY_TYPE, sound())).toThrow(/are an arena's patch/);
});

test("every cut and every changed bit is noticed", () => {
  const [{ before }, bytes, codes] = [sample(), sound(), new Set()];
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    bytes[bit >> 3] ^= 1 << (bit & 7);
    codes.add(failure(() => apply(before, bytes)));
    bytes[bit >> 3] ^= 1 << (bit & 7);
    if (bit < bytes.length) codes.add(failure(() => apply(before, bytes.subarray(0, bit))));
  }
  expect(codes).toEqual(new Set(["BAD_PATCH"]));
});

test.each([
  ["added", withSection(ADDED, handles(16_000_000))],
  ["dead", withDead(handles(16_000_000))],
])("a few bytes that name slot 16,000,000 as %s do not make a small arena large", (_, bytes) => {
  const { before } = sample();
  const { byteLength } = before;
  expect([failure(() => apply(before, bytes)), before.byteLength]).toEqual(["PATCH_MISMATCH", byteLength]);
});

test("dead handles may reach 65,536 slots past maxSize, and no further", () => {
  const { before } = sample();
  expect(failure(() => apply(before, withDead(handles(100 + 65_536))))).toBe("PATCH_MISMATCH");
  apply(before, withDead(handles(100 + 65_535)));
  expect(before.byteLength).toBeLessThan(24 * (100 + 65_536));
});

test.each([
  ["adds too many", 0, "FULL"],
  ["makes room by removing strangers", 5000, "PATCH_MISMATCH"],
])("a patch that %s allocates nothing for the wide fields that it leaves out", (_, size, code) => {
  const sender = new Arena({ wide: vector("f64", 16), bag: object() });
  sender.insertMany(size);
  const before = sender.clone();
  sender.clear();
  sender.insertMany(5000);
  const bytes = diff(before, sender, { fields: [] }).toBytes();
  const bag = vi.fn();
  for (const defaults of [{ bag }, { wide: Array(16).fill(1) }]) {
    const receiver = new Arena(sender.schema, { id: sender.id, maxSize: 100, defaults });
    const { byteLength } = receiver;
    expect([failure(() => apply(receiver, bytes)), receiver.byteLength]).toEqual([code, byteLength]);
  }
  expect(bag).not.toHaveBeenCalled();
});

const forgeries = [
  [1, sample().before, sound],
  [2, sample().before, () => withDead(handles(2 ** 24 * 3, 2 ** 24 + 1, 2 ** 43 - 2 ** 24 + 5, 7))],
  [3, sample().before, ofFields],
];

test.each(forgeries)("forged bytes of version %i change nothing or give a sound arena", (_, before, sound) => {
  const saved = Buffer.from(snapshot(before));
  const place = fc.noBias(fc.oneof(fc.integer({ min: 24, max: 130 }), fc.nat(sound().length - 1)));
  const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(5), fc.nat(255))), { minLength: 1, maxLength: 3 });
  const outcomes = { applied: 0, refused: 0 };
  const holds = fc.property(edits, (changes) => {
    const [arena, bytes] = [before.clone(), sound()];
    for (const [at, value] of changes) bytes[at] = value;
    let patch;
    try {
      patch = apply(arena, mended(bytes));
    } catch (error) {
      outcomes.refused++;
      return ["BAD_PATCH", "PATCH_MISMATCH", "DUPLICATE_KEY"].includes(error.code) && saved.equals(snapshot(arena));
    }
    outcomes.applied++;
    expect(new Set(arena)).toEqual(new Set([...before, ...patch.added].filter((h) => !patch.removed.includes(h))));
    expect([...arena.values()].map(({ string }) => arena.rowOf(arena.byKey(string)))).toEqual(
      [...arena].map((_, row) => row),
    );
    return restore(EVERY_TYPE, snapshot(arena)).equals(arena) && arena.byteLength < 24 * (100 + 65_536);
  });
  fc.assert(holds, { numRuns: runs(400, 3000) });
  expect(Math.min(outcomes.applied, outcomes.refused)).toBeGreaterThan(runs(25, 200));
});
