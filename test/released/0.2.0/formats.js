// One file in each format of 0.2.0: how it is made, and what it opens to.
import { INSERTIONS, REMOVALS } from "../0.1.0/arena-calls.js";
import { EVERYTHING, Stage } from "../harness/stage.js";
import { show } from "../harness/text.js";
import { ADDITIONS } from "./arena-calls.js";
import { describePatch, describeWorld, describeWorldPatch, makeWorld, WORLD_CHANGES } from "./patch-calls.js";

function makeStage(api) {
  const s = new Stage(api, { fields: EVERYTHING, key: "name", maxSize: 400, id: 77, seed: 2 });
  makeWorld(s);
  return s;
}

export function makeFiles(api) {
  const s = makeStage(api);
  const { insert } = INSERTIONS;
  const calls = [insert, insert, insert, REMOVALS.remove, (s) => s.arena.set(s.live(), s.values())];
  calls.push((s) => s.arena.swap(s.live(), s.live()), ...Object.values(WORLD_CHANGES));
  const change = (count) => s.list(count, () => s.attempt(() => s.pick(calls)(s)));

  change(120);
  const first = api.snapshot(s.arena);
  s.list(3, () => s.attempt(() => ADDITIONS["revive an earlier generation"](s)));
  const before = s.world.clone();
  change(60);
  return {
    "snapshot 1": first,
    "snapshot 2": api.snapshot(before.parts.units),
    "patch 1": api.diff(before.parts.units, s.arena).toBytes(),
    "world snapshot 1": api.snapshot(before),
    "world patch 1": api.diff(before, s.world).toBytes(),
  };
}

/** The entities, and the handles that come next, which show the free slots and their generations. */
function describeSaved(arena) {
  const entries = [...arena.entries()];
  arena.removeMany([...arena]);
  return [arena.id, entries, Array.from({ length: 50 }, (_, index) => arena.insert({ name: `new ${index}` }))];
}

const OPENERS = {
  "snapshot 1": ({ api, schema }, files) => describeSaved(api.restore(schema, files["snapshot 1"])),
  "snapshot 2": ({ api, schema }, files) => describeSaved(api.restore(schema, files["snapshot 2"])),
  "patch 1"({ api, schema }, files) {
    const arena = api.restore(schema, files["snapshot 2"]);
    return [describePatch(api.apply(arena, files["patch 1"]), EVERYTHING), [...arena.entries()]];
  },
  "world snapshot 1"({ api, world: pattern }, files) {
    const world = api.restore(pattern, files["world snapshot 1"]);
    return [describeWorld(world), describeSaved(world.parts.units)];
  },
  "world patch 1"({ api, world: pattern }, files) {
    const world = api.restore(pattern, files["world snapshot 1"]);
    return [describeWorldPatch(api.apply(world, files["world patch 1"]), EVERYTHING), describeWorld(world)];
  },
};

export const FORMAT_SCENES = Object.entries(OPENERS).map(([name, open]) => ({
  name: `the recorded ${name}`,
  play: (api, files) => [{ name: "open", text: show(open(makeStage(api), files)) }],
}));
