// Release 0.1.0: arenas, companions, listeners, the built-in kernels and snapshots.

import { playCalls } from "../harness/calls.js";
import { EVERYTHING, FLOATS, NUMBERS, Stage } from "../harness/stage.js";
import { COLUMNS, COPIES, ENTITIES, INSERTIONS, REMOVALS } from "./arena-calls.js";
import { BAD_CALLS } from "./bad-calls.js";
import { COMPANIONS, LISTENERS } from "./companion-calls.js";
import { KERNELS } from "./kernel-calls.js";

const GENERATIONS = 2 ** 19;

const BARE = [INSERTIONS, INSERTIONS, INSERTIONS, REMOVALS, ENTITIES, COPIES];
const PLAIN = [...BARE, COLUMNS, KERNELS];
const ACCOMPANIED = [...PLAIN, COMPANIONS, COMPANIONS];
const WATCHED = [...ACCOMPANIED, REMOVALS, LISTENERS, LISTENERS];
const CROWDED = [{ insertMany: INSERTIONS.insertMany }, REMOVALS, COLUMNS, KERNELS, KERNELS, KERNELS];

/** Uses up a slot's generations, and returns the handles and statuses around its end. */
function retire({ arena }) {
  const handles = [arena.insert()];
  for (let i = 0, handle = handles[0]; i < GENERATIONS + 2; i++) {
    arena.remove(handle);
    handle = arena.insert();
    if (i > GENERATIONS - 5) handles.push(handle);
  }
  return handles.map((handle) => [handle, arena.status(handle)]);
}

const SAVED = { fields: EVERYTHING, key: "name", maxSize: 900, groups: WATCHED, calls: 500 };

const SCENES = Object.entries({
  "no fields": { fields: {}, groups: BARE, calls: 400 },
  floats: { fields: FLOATS, groups: PLAIN, calls: 1200 },
  "floats with companions": { fields: FLOATS, groups: ACCOMPANIED, calls: 1200 },
  "floats with listeners": { fields: FLOATS, groups: [...PLAIN, LISTENERS], calls: 1000 },
  cascades: { fields: FLOATS, groups: WATCHED, calls: 2500 },
  "a small maxSize": { fields: FLOATS, maxSize: 12, groups: WATCHED, calls: 600 },
  "a crowd": { fields: FLOATS, crowd: 300, groups: [...CROWDED, COPIES], calls: 300 },
  numbers: { fields: NUMBERS, groups: PLAIN, calls: 600 },
  "kernels on special numbers": { fields: NUMBERS, specials: true, crowd: 40, groups: CROWDED, calls: 700 },
  "every type": { fields: EVERYTHING, specials: true, groups: ACCOMPANIED, calls: 700 },
  "a string key": { fields: { ...FLOATS, name: "string", data: "object" }, key: "name", groups: PLAIN, calls: 800 },
  "an integer key": { fields: { ...FLOATS, code: "i16", note: "string" }, key: "code", groups: WATCHED, calls: 1000 },
  "a retired slot": { fields: FLOATS, script: [retire], groups: PLAIN, calls: 200 },
  "bad calls": { fields: EVERYTHING, script: [(s) => s.arena.insertMany(6), ...BAD_CALLS], groups: PLAIN, calls: 30 },
  "a saved arena": { ...SAVED, opensSave: true, script: [(s) => [...s.arena.entries()], COPIES.snapshot] },
}).map(([name, scene], index) => ({
  name,
  quickSteps: (scene.script?.length ?? 0) + Math.ceil(scene.calls / 10),
  play(api, files) {
    const saved = scene.opensSave ? files["snapshot 1"] : undefined;
    return playCalls(api, { ...scene, seed: 7919 * (index + 1), id: 1023 - 70 * index }, saved);
  },
}));

/** The snapshot of an arena with every type of field, a key, free slots and a retired slot. */
function makeSave(api) {
  const s = new Stage(api, { ...SAVED, seed: 1, id: 321 });
  retire(s);
  for (let i = 0; i < 60; i++) {
    s.attempt(() => s.arena.insert(s.values()));
    if (s.oneIn(4)) s.arena.remove(s.live(), s.order());
  }
  s.arena.removeMany(s.list(8, () => s.live()));
  return api.snapshot(s.arena);
}

export default {
  version: "0.1.0",
  commit: "d7441a3",
  scenes: SCENES,
  makeFiles: (api) => ({ "snapshot 1": makeSave(api) }),
  /** The same history must still give these bytes. */
  writesSameFiles: true,
};
