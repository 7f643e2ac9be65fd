// A failure here means that released behaviour changed. To see what a step gave in the release, run record.js on a
// build of its commit.
import { fileURLToPath } from "node:url";
import * as main from "slot-arena";
import * as compiler from "slot-arena/compile";
import * as kernels from "slot-arena/kernels";
import * as patches from "slot-arena/patch";
import * as snapshots from "slot-arena/snapshot";
import * as spatial from "slot-arena/spatial";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { digestOf, readRecording } from "./harness/recording.js";
import { RELEASES } from "./releases.js";

const api = { ...main, ...kernels, ...snapshots, ...patches, ...compiler, ...spatial };

const FORMATS = { SLOTAREN: "snapshot", SLOTPTCH: "patch", SLOTWRLD: "world snapshot", SLOTWPCH: "world patch" };
const formatOf = (bytes) => `${FORMATS[String.fromCharCode(...bytes.subarray(0, 8))]} ${bytes[8]}`;

const stepsOf = (scene) => runs(scene.quickSteps ?? Infinity, Infinity);

for (const { version, commit, scenes, makeFiles, writesSameFiles } of RELEASES) {
  describe(`release ${version}, recorded from ${commit}`, () => {
    const { files, digests } = readRecording(fileURLToPath(new URL(version, import.meta.url)));

    test("every recorded scene is replayed", () => {
      expect(scenes.map(({ name }) => name)).toEqual(Object.keys(digests));
    });

    test("each recorded file has the format and the version of its name", () => {
      expect(Object.values(files).map(formatOf)).toEqual(Object.keys(files));
    });

    if (writesSameFiles) {
      test("the same history gives the released files, to the byte", () => {
        expect(makeFiles(api)).toEqual(files);
      });
    }

    const played = scenes.filter((scene) => stepsOf(scene) > 0);
    test.each(played)("every step gives its released result with $name", (scene) => {
      const recorded = digests[scene.name];
      let count = 0;
      for (const { name, text } of scene.play(api, files)) {
        if (digestOf(text) !== recorded[count]) {
          expect.fail(`Step ${count} (${name}) differs. It gives ${text.slice(0, 2000)}`);
        }
        if (++count === stepsOf(scene)) break;
      }
      expect(count).toBe(Math.min(recorded.length, stepsOf(scene)));
    });
  });
}
