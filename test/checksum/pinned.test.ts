import { readFileSync } from "node:fs";
import { checksum } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { arenaChecksum, worldChecksum } from "./reference.js";
import { samples } from "./samples.js";

const PINNED = JSON.parse(readFileSync("test/fixtures/checksums.json", "utf8"));

const ofSamples = (hash) => Object.fromEntries(Object.entries(samples()).map(([name, sample]) => [name, hash(sample)]));

test("the samples have their pinned checksums", () => {
  expect(ofSamples(({ source, fields }) => checksum(source, { fields }))).toEqual(PINNED);
});

test("the format's page gives the pinned checksums", () => {
  const byThePage = ({ source, parts, follows, fields }) =>
    parts ? worldChecksum(parts, follows, fields) : arenaChecksum(source, fields);
  expect(ofSamples(byThePage)).toEqual(PINNED);
});

test("the page prints the first two", () => {
  const printed = readFileSync("docs/checksum-format.md", "utf8").match(/(?<=\| `)0x\w{8}(?=` \|$)/gm);
  expect(printed.map(Number)).toEqual(Object.values(PINNED).slice(0, 2));
});
