// A file in each version of patch that 0.3.0 added, with the snapshots that they apply to.
import { INSERTIONS, REMOVALS } from "../0.1.0/arena-calls.js";
import { describePatch, describeWorld, describeWorldPatch, makeWorld, WORLD_CHANGES } from "../0.2.0/patch-calls.js";
import { EVERYTHING, Stage } from "../harness/stage.js";
import { show } from "../harness/text.js";
import { nextHandles } from "./patch-calls.js";

const FIELDS = { ...EVERYTHING, pos: "vec2", spin: "vec4" };
const CHOSEN = ["pos", "u16", "note", "data"];

function makeStage(api) {
  const s = new Stage(api, { fields: FIELDS, key: "name", maxSize: 400, id: 78, seed: 3 });
  makeWorld(s);
  return s;
}

export function makeFiles(api) {
  const s = makeStage(api);
  const { insert } = INSERTIONS;
  const calls = [insert, insert, insert, REMOVALS.remove, (s) => s.arena.set(s.live(), s.values())];
  calls.push((s) => s.arena.swap(s.live(), s.live()), ...Object.values(WORLD_CHANGES));
  const change = (count) => s.list(count, () => s.attempt(() => s.pick(calls)(s)));

  change(100);
  const before = s.world.clone();
  change(70);
  // Old and new slots go through several generations, which only the dead handles tell of.
  s.arena.removeMany(s.list(4, () => s.live()));
  for (const count of [12, 9, 5]) {
    s.arena.removeMany(s.list(count, (index) => s.arena.insert({ name: `brief ${index}` })));
  }
  return {
    "snapshot 1": api.snapshot(before.parts.units),
    "patch 2": api.diff(before.parts.units, s.arena).toBytes(),
    "patch 3": api.diff(before.parts.units, s.arena, { fields: CHOSEN }).toBytes(),
    "world snapshot 1": api.snapshot(before),
    "world patch 2": api.diff(before, s.world).toBytes(),
    "world patch 3": api.diff(before, s.world, { fields: { units: CHOSEN } }).toBytes(),
  };
}

function openPatch({ api, schema }, files, name) {
  const arena = api.restore(schema, files["snapshot 1"], { defaults: { x: 2.5, spin: [0, 0, 0, 1] } });
  const patch = describePatch(api.apply(arena, files[name]), FIELDS);
  return [patch, [...arena.entries()], api.checksum(arena), nextHandles(arena, "name", 80)];
}

function openWorldPatch({ api, world: pattern }, files, name) {
  const world = api.restore(pattern, files["world snapshot 1"]);
  const patch = describeWorldPatch(api.apply(world, files[name]), FIELDS);
  const { units, other } = world.parts;
  return [patch, describeWorld(world), api.checksum(world), nextHandles(units, "name", 80), nextHandles(other)];
}

const OPENERS = {
  "patch 2": openPatch,
  "patch 3": openPatch,
  "world patch 2": openWorldPatch,
  "world patch 3": openWorldPatch,
};

export const FORMAT_SCENES = Object.entries(OPENERS).map(([name, open]) => ({
  name: `the recorded ${name}`,
  play: (api, files) => [{ name: "open", text: show(open(makeStage(api), files, name)) }],
}));
