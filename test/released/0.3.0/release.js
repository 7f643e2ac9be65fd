// Release 0.3.0: named vectors, live refs, checksums, patches of versions 2 and 3, the spatial index and the whole
// language of kernels.
import { COPIES, ENTITIES, INSERTIONS, REMOVALS } from "../0.1.0/arena-calls.js";
import { ADDITIONS } from "../0.2.0/arena-calls.js";
import { makeMirror, makeWorld, WORLD_CHANGES } from "../0.2.0/patch-calls.js";
import { playCalls } from "../harness/calls.js";
import { EVERYTHING, FLOATS } from "../harness/stage.js";
import { FORMAT_SCENES, makeFiles } from "./formats.js";
import { EXPRESSION_SCENES } from "./kernel-expressions.js";
import { KERNEL_SCENES } from "./kernel-runs.js";
import { CHECKSUMS, CHOSEN_PATCHES, CHOSEN_WORLD_PATCHES } from "./patch-calls.js";
import { LIVE_REFS, NAMED_VECTORS } from "./ref-calls.js";
import { SPATIAL_SCENES } from "./spatial.js";

const MOVING = { ...FLOATS, pos: "vec2", vel: "vec2" };
const MIXED = { ...MOVING, up: "vec3", spin: "vec4", u8: "u8", to: "handle", name: "string", data: "object" };
const ALL = { ...EVERYTHING, ...MIXED };

const { set, swap, move, reserve, shrinkToFit } = ENTITIES;
const { clone, copyFrom } = COPIES;
const CHANGES = [INSERTIONS, REMOVALS, { set, swap, move, insertAs: ADDITIONS.insertAs }];
const ON_REFS = [...CHANGES, { reserve, shrinkToFit, clone, copyFrom }, NAMED_VECTORS, LIVE_REFS, LIVE_REFS];
const PATCHED = { setup: [makeMirror], groups: [...CHANGES, CHECKSUMS, CHOSEN_PATCHES, CHOSEN_PATCHES] };
const IN_A_WORLD = {
  setup: [makeWorld],
  groups: [...CHANGES, WORLD_CHANGES, CHOSEN_WORLD_PATCHES, CHOSEN_WORLD_PATCHES],
};

const CALL_SCENES = Object.entries({
  "refs with two vectors": { fields: MOVING, groups: ON_REFS, calls: 900 },
  "refs with a key and special numbers": { fields: MIXED, key: "name", specials: true, groups: ON_REFS, calls: 400 },
  "checksums and patches of vectors": { ...PATCHED, fields: MOVING, calls: 300 },
  "checksums and patches of every type": { ...PATCHED, fields: ALL, key: "name", specials: true, calls: 150 },
  "checksums and patches of a world": { ...IN_A_WORLD, fields: MIXED, key: "name", calls: 300 },
}).map(([name, scene], index) => ({
  name,
  play: (api) => playCalls(api, { ...scene, seed: 15485863 * (index + 1), id: 17 + 83 * index }),
}));

export default {
  version: "0.3.0",
  commit: "8f173df",
  scenes: [...CALL_SCENES, ...EXPRESSION_SCENES, ...KERNEL_SCENES, ...SPATIAL_SCENES, ...FORMAT_SCENES],
  makeFiles,
};
