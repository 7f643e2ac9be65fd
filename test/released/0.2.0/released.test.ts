// The recordings are of commit 0f7f8d2 and are never made again: a failure here means that released behaviour changed.
// To see what a call gave there, run record.js on a build of that commit.
import { readFileSync } from "node:fs";
import * as main from "slot-arena";
import * as compiler from "slot-arena/compile";
import * as kernels from "slot-arena/kernels";
import * as patches from "slot-arena/patch";
import * as snapshots from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { replay, SCENES } from "./replay.js";

const api = { ...main, ...kernels, ...snapshots, ...patches, ...compiler };

/** The heading and the lines of each section of a recording. */
function readSections(file) {
  const sections = readFileSync(new URL(file, import.meta.url), "utf8").split(/^# /m);
  return sections.slice(1).map((section) => section.trim().split(/\r?\n/));
}

const recorded = new Map(readSections("digests.txt").map(([name, ...lines]) => [name, lines.join(" ").split(" ")]));
const files = Object.fromEntries(
  readSections("bytes.txt").map(([name, ...lines]) => [name, new Uint8Array(Buffer.from(lines.join(""), "base64"))]),
);

test("every recorded scene is replayed", () => {
  expect(SCENES.map(({ name }) => name)).toEqual([...recorded.keys()]);
});

test("the recorded bytes have each format of the release", () => {
  const formats = Object.values(files).map((bytes) => `${String.fromCharCode(...bytes.subarray(0, 8))} ${bytes[8]}`);
  expect(formats).toEqual(["SLOTAREN 1", "SLOTAREN 2", "SLOTPTCH 1", "SLOTWRLD 1", "SLOTWPCH 1"]);
});

test.each(SCENES)("every call gives its released result with $name", (scene) => {
  const digests = recorded.get(scene.name);
  let index = 0;
  for (const { name, text, digest } of replay(api, scene, files)) {
    if (digest !== digests[index]) expect.fail(`Call ${index} (${name}) differs. It now gives ${text.slice(0, 2000)}`);
    index++;
  }
  expect(index).toBe(digests.length);
});
