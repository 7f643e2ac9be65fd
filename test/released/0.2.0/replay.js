// Plays seeded calls on any build. Nothing in this folder may change: the recordings are of commit 0f7f8d2, and hold
// only for exactly these calls. Capacity, memory, messages and the bytes of new patches are left out, as free to change.
import { COPIES, ENTITIES, INSERTIONS, REMOVALS } from "../arena-calls.js";
import { EVERYTHING, FLOATS, NUMBERS, Stage } from "../stage.js";
import { hash } from "../text.js";
import { ADDITIONS, listen, REFS } from "./arena-calls.js";
import { FORMAT_SCENES } from "./formats.js";
import { KERNEL_SCENES } from "./kernels.js";
import { NEAR_SCENES } from "./near.js";
import { makeMirror, makeWorld, PATCHES, WORLD_CHANGES, WORLDS } from "./patch-calls.js";

const { set, swap, move } = ENTITIES;
const { clone, copyFrom, snapshot, restore } = COPIES;
const CHANGES = [INSERTIONS, REMOVALS, { set, swap, move, clone, copyFrom }];
const ADDED = [...CHANGES, ADDITIONS, { snapshot, restore }];
const PATCHED = { script: [makeMirror], groups: [...CHANGES, INSERTIONS, ADDITIONS, PATCHES, PATCHES] };
const IN_A_WORLD = {
  script: [makeWorld, listen],
  groups: [INSERTIONS, REMOVALS, { set, swap, insertAs: ADDITIONS.insertAs }, WORLD_CHANGES, WORLD_CHANGES, WORLDS],
};

function* playCalls(api, scene) {
  const s = new Stage(api, scene);
  for (const prepare of scene.script ?? []) prepare(s);
  const calls = scene.groups.flatMap((group) => Object.entries(group));
  for (let i = 0; i < scene.calls; i++) {
    const [name, call] = s.pick(calls);
    s.notes = [];
    yield { name, text: `${s.attempt(() => call(s))}\nseen: ${s.notes.join(" ")}\nstate: ${s.state()}` };
  }
}

const CALL_SCENES = Object.entries({
  "additions on floats": { fields: FLOATS, script: [listen], groups: ADDED, calls: 600 },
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
  play: (api) => playCalls(api, { ...scene, seed: 104729 * (index + 1), id: 30 + 41 * index }),
}));

export const SCENES = [...CALL_SCENES, ...KERNEL_SCENES, ...NEAR_SCENES, ...FORMAT_SCENES];

/**
 * Yields each call's name, its result as text, and a digest of that text.
 * `api` has the exports of all five entry points, and `files` has the recorded bytes by the name of their format.
 */
export function* replay(api, scene, files) {
  for (const { name, text } of scene.play(api, files)) yield { name, text, digest: hash(text).slice(-5) };
}
