import { readFileSync } from "node:fs";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { mended, sealed, sectionsOf, words } from "../support/forgery.js";
import { thrown } from "../support/helpers.js";
import { runs } from "../support/runs.js";
import { bytesOf, game, isSound, keys, SHIP, sample, texts } from "./sample.js";

useCheckedBuild();

const { before, after } = sample();
const { a, b, c, s, t } = game();
const [saved, patch] = [bytesOf(before), Buffer.from(diff(before, after).toBytes())];
const [COUNT, SHIPS, TURRETS, LINKS, KEYS, VALUES, SAVED_SECTIONS] = [0, 2, 3, 4, 5, 6, 7];
const savedWith = (at, section) => sealed("SLOTWRLD", 1, sectionsOf(saved).slice(0, SAVED_SECTIONS).with(at, section));
// The sections of the companions, counted from the end.
const [MOVES, ADDED, REMOVED_KEYS, CHANGED_VALUES] = [-9, -8, -6, -1];
function patchWith(at, section) {
  const sections = sectionsOf(patch);
  if (sections.at(-1).length === 0) sections.pop();
  return sealed("SLOTWPCH", 1, sections.with(at, section));
}

test.each([
  ["a link from a dead ship", savedWith(LINKS, keys(a + 2 ** 24, s)), /"mounts".*not live/],
  ["a link the wrong way", savedWith(LINKS, keys(s, a)), /"mounts".*not live/],
  ["an entry for no handle", savedWith(KEYS, keys(a, b, Number.NaN)), /"names".*not live/],
  ["a link twice", savedWith(LINKS, keys(a, s, a, s)), /"mounts".*twice/],
  ["an entry twice", savedWith(KEYS, keys(a, b, a)), /"names".*twice/],
  ["half a link", savedWith(LINKS, keys(a)), /multiple of 16/],
  ["a value that is not JSON", savedWith(VALUES, texts("1", "2", "{")), /"names" is not JSON/],
  ["a huge count", savedWith(COUNT, words(2 ** 32 - 1)), /runs past/],
  ["one id twice", savedWith(TURRETS, sectionsOf(saved)[SHIPS]), /id 11/],
  ["a damaged arena", savedWith(TURRETS, words(0)), /"turrets"/],
  ["an arena's bytes", snapshot(before.parts.ships), /an arena's snapshot, and a world's snapshot is needed/],
  ["a patch's bytes", patch, /a world's patch/],
])("a snapshot with %s is BAD_SNAPSHOT, with the cause", (_, bytes, cause) => {
  expect(thrown(() => restore(before, bytes))).toMatchObject({
    code: "BAD_SNAPSHOT",
    message: expect.stringMatching(cause),
  });
});

test.each([
  ["a value that is not JSON", patchWith(CHANGED_VALUES, texts("{")), "BAD_PATCH", /"names" is not JSON/],
  ["an entry removed and changed", patchWith(REMOVED_KEYS, keys(b)), "BAD_PATCH", /"names".*twice/],
  ["moves that repeat a link", patchWith(MOVES, words(0, 1, 1)), "BAD_PATCH", /moves of part "mounts"/],
  ["a key that is no handle", patchWith(ADDED, keys(0.5, t)), "BAD_PATCH", /no handle/],
  ["a link from a ship that it removes", patchWith(ADDED, keys(a, s)), "PATCH_MISMATCH", /not live/],
  ["a link that is there", patchWith(ADDED, keys(c, s)), "PATCH_MISMATCH", /there already/],
])("a patch with %s is refused, and changes nothing", (_, bytes, code, cause) => {
  const world = before.clone();
  expect(thrown(() => apply(world, bytes))).toMatchObject({ code, message: expect.stringMatching(cause) });
  expect(bytesOf(world)).toEqual(saved);
});

test("an arena's patch for a world, and a world's patch or snapshot for an arena, are called that", () => {
  const whole = diff(before, after);
  for (const form of [whole, patch]) expect(() => apply(before.parts.ships, form)).toThrow(/a world's.*an arena's/);
  for (const form of [whole.parts.ships, whole.parts.ships.toBytes()])
    expect(() => apply(before, form)).toThrow(/an arena's.*a world's/);
  expect(() => restore(SHIP, saved)).toThrow(/a world's snapshot, and an arena's/);
  expect(() => diff(before, before.parts.ships)).toThrow(/a World, which an Arena is not/);
});

/** Runs `use` on altered copies, and wants enough of both outcomes to mean something. */
function fuzz(sound, use) {
  const place = fc.noBias(fc.integer({ min: 24, max: sound.length - 1 }));
  const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(4), fc.nat(255))), { minLength: 1, maxLength: 2 });
  const outcomes = { taken: 0, refused: 0 };
  const holds = fc.property(edits, (changes) => {
    const [world, bytes] = [before.clone(), Buffer.from(sound)];
    for (const [at, value] of changes) bytes[at] = value;
    try {
      use(world, bytes);
    } catch (error) {
      outcomes.refused++;
      return /^(BAD_|PATCH_MISMATCH|SCHEMA_MISMATCH|DUPLICATE_KEY)/.test(error.code) && saved.equals(bytesOf(world));
    }
    outcomes.taken++;
    const isSmall = world.parts.ships.byteLength + world.parts.turrets.byteLength < 2 ** 22;
    return isSound(world) && isSmall && bytesOf(restore(world, snapshot(world))).equals(bytesOf(world));
  });
  fc.assert(holds, { numRuns: runs(300, 2000) });
  expect(Math.min(outcomes.taken, outcomes.refused)).toBeGreaterThan(runs(15, 100));
}

test("a forged snapshot is refused or gives a sound world", () => {
  const inner = [SHIPS, TURRETS]
    .map((at) => sectionsOf(saved)[at])
    .map((bytes) => [saved.indexOf(bytes), bytes.length]);
  fuzz(saved, (world, bytes) => {
    for (const [at, length] of inner) mended(bytes.subarray(at, at + length));
    world.copyFrom(restore(world, mended(bytes)));
  });
});

test("a forged patch changes nothing or gives a sound world", () => {
  fuzz(patch, (world, bytes) => apply(world, mended(bytes)));
});

test("a forged patch of chosen fields changes nothing or gives a sound world", () => {
  fuzz(readFileSync("test/fixtures/world-3.patch"), (world, bytes) => apply(world, mended(bytes)));
});
