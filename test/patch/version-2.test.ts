// The fixtures are never regenerated: they are the promise that every later release opens version 2.
import { readFileSync } from "node:fs";
import { apply, diff } from "slot-arena/patch";
import { expect, test } from "vitest";
import { handleOf, sectionsOf } from "../support/forgery.js";
import * as world from "../world/sample.js";
import { sampleWithDead } from "./sample.js";

const bytes = readFileSync("test/fixtures/version-2.patch");
const ofWorld = readFileSync("test/fixtures/world-2.patch");
const h = (slot, generation = 0) => handleOf(78, slot, generation);

test("a version 2 patch advances a live slot, a vacated one and new ones, and retires one", () => {
  const { before } = sampleWithDead();
  const patch = apply(before, bytes);
  expect([patch.removed, patch.added, [...before]]).toEqual([[h(1)], [h(2)], [h(0), h(2)]]);
  before.remove(h(0));
  expect([...before.insertMany(5)]).toEqual([h(0, 2), h(1, 2), h(4, 1), h(5, 1), h(6)]);
});

test("a world's version 2 patch carries a dead handle of an arena that is otherwise unchanged", () => {
  const { before, after, gone } = world.sampleWithDead();
  const { turrets } = apply(before, ofWorld).parts;
  expect([turrets.empty, before.parts.turrets.status(gone)]).toEqual([true, "stale"]);
  expect(world.stateOf(before)).toEqual(world.stateOf(after));
});

test("both formats are still written to the byte as they were", () => {
  const written = [sampleWithDead(), world.sampleWithDead()].map(({ before, after }) => diff(before, after).toBytes());
  expect(written.map((patch) => Buffer.from(patch))).toEqual([bytes, ofWorld]);
});

test("the version and the dead are as docs/patch-format.md says", () => {
  const dead = [
    [1, 0, 0, 1, 0, 0],
    [3, 0, 0, 255, 255, 7],
    [5, 0, 0, 0, 0, 0],
    [0, 0, 0, 1, 0, 0],
  ];
  expect([bytes.readUInt32LE(8), ofWorld.readUInt32LE(8)]).toEqual([2, 2]);
  expect(sectionsOf(bytes)[4]).toEqual(Buffer.from(dead.flat()));
});
