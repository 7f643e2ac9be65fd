// Release 0.2.0: chosen handles, defaults, refs, patches, worlds and compiled kernels.
import { COPIES, ENTITIES, INSERTIONS, REMOVALS } from "../0.1.0/arena-calls.js";
import { playCalls } from "../harness/calls.js";
import { EVERYTHING, FLOATS, NUMBERS } from "../harness/stage.js";
import { ADDITIONS, listen, REFS } from "./arena-calls.js";
import { FORMAT_SCENES, makeFiles } from "./formats.js";
import { KERNEL_SCENES } from "./kernels.js";
import { NEAR_SCENES } from "./near.js";
import { makeMirror, makeWorld, PATCHES, WORLD_CHANGES, WORLDS } from "./patch-calls.js";

const { set, swap, move } = ENTITIES;
const { clone, copyFrom, snapshot, restore } = COPIES;
const CHANGES = [INSERTIONS, REMOVALS, { set, swap, move, clone, copyFrom }];
const ADDED = [...CHANGES, ADDITIONS, { snapshot, restore }];
const PATCHED = { setup: [makeMirror], groups: [...CHANGES, INSERTIONS, ADDITIONS, PATCHES, PATCHES] };
const IN_A_WORLD = {
  setup: [makeWorld, listen],
  groups: [INSERTIONS, REMOVALS, { set, swap, insertAs: ADDITIONS.insertAs }, WORLD_CHANGES, WORLD_CHANGES, WORLDS],
};

const CALL_SCENES = Object.entries({
  "additions on floats": { fields: FLOATS, setup: [listen], groups: ADDED, calls: 600 },
  "additions on every type": { fields: EVERYTHING, groups: ADDED, calls: 400 },
  "additions with a key and a maxSize": { fields: EVERYTHING, key: "name", maxSize: 30, groups: ADDED, calls: 400 },
  "refs on floats": { fields: FLOATS, groups: [...CHANGES, REFS], calls: 200 },
  "refs on every type": {
    fields: EVERYTHING,
    key: "name",
    specials: true,
    groups: [...CHANGES, REFS, REFS],
    calls: 600,
  },
  "patches of floats": { ...PATCHED, fields: FLOATS, calls: 700 },
  "patches of special numbers": { ...PATCHED, fields: NUMBERS, specials: true, calls: 300 },
  "patches with a key": { ...PATCHED, fields: EVERYTHING, key: "name", calls: 400 },
  "a world of floats": { ...IN_A_WORLD, fields: FLOATS, calls: 700 },
  "a world with a key": { ...IN_A_WORLD, fields: EVERYTHING, key: "name", calls: 500 },
}).map(([name, scene], index) => ({
  name,
  quickSteps: Math.ceil(scene.calls / 10),
  play: (api) => playCalls(api, { ...scene, seed: 104729 * (index + 1), id: 30 + 41 * index }),
}));

export default {
  version: "0.2.0",
  commit: "0f7f8d2",
  scenes: [...CALL_SCENES, ...KERNEL_SCENES, ...NEAR_SCENES, ...FORMAT_SCENES],
  makeFiles,
};
