import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/install.js";

const OUTPUTS = {
  "circuit.js": ["5 gates, 8 wires", "1 + 0 + 0 = 01", "1 + 0 + 1 = 10", "1 + 1 + 1 = 11"],
  "controls.js": [
    "panel over ok over cancel: the click hits panel",
    "ok over panel over cancel: the click hits ok",
    "cancel over ok over panel: the click hits ok",
    "ok was clicked 2 times",
  ],
  "courses.js": [
    "graphs come up in graphics, compilers",
    "graphics covers vectors, graphs",
    "without graphics: 1 link, and rooms B2",
  ],
  "editor.js": [
    "deleted: bell, lever; the lever opens nothing; wires: none",
    "undone: door, lever, bell; the lever opens the door at 7; wires: door to bell",
    "undone again: door, lever, bell; the lever opens the door at 4; wires: door to bell",
    "redone: door, lever, bell; the lever opens the door at 7; wires: door to bell",
    "after an undo and a new lamp, the crate's handle is stale",
  ],
  "replication.js": [
    "tick 1, 256 bytes: the scout is at 2, and the guard is live",
    "tick 2 is lost",
    "tick 3, 112 bytes: the checksums differ",
    "snapshot: the scout is at 6, and the guard is stale",
    "tick 4, 128 bytes: the scout is at 8, and the guard is stale",
    "handover: the new host adds 100 units, and 0 have an old handle",
  ],
  "fireworks.js": [
    "frame 1: 2 rockets, 4 sparks",
    "frame 2: 0 rockets, 12 sparks",
    "frame 3: 0 rockets, 8 sparks",
    "frame 4: 0 rockets, 0 sparks",
  ],
  "rollback.js": [
    "replayed 60 frames, to 24 ships and 20 links: identical bytes",
    "resumed in a worker: identical bytes",
  ],
  "tree.js": [
    "life, animals, plants, insects, bee, clover",
    "clover, see also: bee",
    "life, clover, plants, fern, moss, oak",
    "clover, see also: stale",
  ],
};

test.each(readdirSync("examples").filter((name) => name.endsWith(".js")))(
  "examples/%s prints what it should",
  (name) => {
    expect(run("examples", "node", name).split("\n")).toEqual(OUTPUTS[name]);
  },
);
