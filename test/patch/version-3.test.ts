// The fixtures are never regenerated: they are the promise that every later release opens version 3.
import { readFileSync } from "node:fs";
import { apply, diff } from "slot-arena/patch";
import { expect, test } from "vitest";
import { sectionsOf, words } from "../support/forgery.js";
import * as world from "../world/sample.js";
import { sample, sampleWithDead } from "./sample.js";

const bytes = readFileSync("test/fixtures/version-3.patch");
const ofWorld = readFileSync("test/fixtures/world-3.patch");
const fields = ["f32", "u8"];

test("a version 3 patch adds an entity with two fields and its key", () => {
  const { before } = sample();
  const { added } = apply(before, bytes);
  expect(before.get(added[0])).toMatchObject({ f32: 1.5, u8: 255, string: "a", i8: 0, object: undefined });
});

test("a world's version 3 patch adds a ship without its fuel, and a whole turret", () => {
  const { before } = world.sampleOfFields();
  const { ships, turrets } = apply(before, ofWorld).parts;
  expect(before.parts.ships.get(ships.added[0])).toMatchObject({ name: "d", x: 4, fuel: 0 });
  expect(before.parts.turrets.get(turrets.added[0]).ammo).toBe(30);
});

test("both formats are still written to the byte as they were", () => {
  const written = [{ ...sample(), options: { fields } }, world.sampleOfFields()].map(({ before, after, options }) =>
    Buffer.from(diff(before, after, options).toBytes()),
  );
  expect(written).toEqual([bytes, ofWorld]);
});

test("the version and the fields of the added are as docs/patch-format.md says", () => {
  const names = Object.keys(sample().before.schema).sort();
  expect([bytes.readUInt32LE(8), ofWorld.readUInt32LE(8)]).toEqual([3, 3]);
  expect(sectionsOf(bytes)[5]).toEqual(words(...["f32", "string", "u8"].map((name) => names.indexOf(name))));
});

test("a patch of chosen fields that adds nothing keeps an older version", () => {
  const { before } = sampleWithDead();
  const after = before.clone();
  after.remove(after.handleAt(0));
  expect(diff(before, after, { fields: [] }).toBytes()[8]).toBe(1);
});
