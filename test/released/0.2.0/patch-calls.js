// Patches and worlds. The bytes of a new patch are free to change, and so are the generations that it leaves in vacant
// slots. So patches go only to mirrors, which never insert and are never asked about a dead handle.
import { hashOfBytes } from "./arena-calls.js";

export function describePatch(patch, fields) {
  const changes = Object.keys(fields).map((name) => patch.changed(name));
  return [patch.empty, patch.added, patch.removed, patch.changed(), changes];
}

export function describeWorld({ parts: { units, other, links, labels } }) {
  return [units.id, [...units.entries()], other.id, [...other.entries()], [...links], [...labels]];
}

export function describeWorldPatch({ empty, parts }, fields) {
  return [empty, describePatch(parts.units, fields), describePatch(parts.other, { n: "i32" })];
}

const sometimesAsBytes = (s, patch) => (s.oneIn(2) ? patch : patch.toBytes());

function damaged(s, bytes) {
  // A place that does not depend on the length: the checksum.
  bytes[12] ^= 1 + s.below(255);
  return bytes;
}

export function makeMirror(s) {
  s.mirror = s.arena.clone();
  s.mirror.onRemove((handle) => s.note("before", handle));
  s.mirror.onRemove((handle) => s.note("after", handle), { after: true });
}

export const PATCHES = {
  diff: (s) => describePatch(s.api.diff(s.copy, s.arena), s.fields),
  "diff with itself": (s) => describePatch(s.api.diff(s.arena, s.arena), s.fields),
  "feed the mirror"(s) {
    const applied = s.api.apply(s.mirror, sometimesAsBytes(s, s.api.diff(s.mirror, s.arena)));
    return [describePatch(applied, s.fields), [...s.mirror.entries()], s.mirror.equals(s.arena)];
  },
  "feed a mirror that sorts its rows"(s) {
    const sorted = s.mirror.clone();
    sorted.sort("y");
    s.api.apply(sorted, sometimesAsBytes(s, s.api.diff(s.mirror, s.arena)));
    return [...sorted.entries()];
  },
  undo(s) {
    const undone = s.arena.clone();
    s.api.apply(undone, sometimesAsBytes(s, s.api.diff(s.arena, s.mirror)));
    return [...undone.entries()];
  },
  "apply twice"(s) {
    const target = s.mirror.clone();
    const patch = s.api.diff(target, s.arena);
    s.api.apply(target, patch);
    return [s.attempt(() => s.api.apply(target, patch).empty), [...target.entries()]];
  },
  "diff with another schema": (s) => s.api.diff(s.arena, s.other).empty,
  "apply to another arena": (s) => s.api.apply(s.other, s.api.diff(s.mirror, s.arena)).empty,
  "apply damaged bytes": (s) => s.api.apply(s.mirror, damaged(s, s.api.diff(s.mirror, s.arena).toBytes())).empty,
};

export function makeWorld(s) {
  const { Links, SecondaryMap, World } = s.api;
  const links = new Links(s.arena, s.other);
  const labels = new SecondaryMap(s.arena);
  s.companions.push({ links }, { map: labels });
  s.world = new World({ units: s.arena, other: s.other, links, labels });
  s.checkpoint = s.world.clone();
  s.mirrorWorld = s.world.clone();
}

export const WORLD_CHANGES = {
  link: (s) => s.world.parts.links.link(s.handle(), s.live(s.other)),
  unlink: (s) => s.world.parts.links.unlink(...(s.pick([...s.world.parts.links]) ?? [0, 0])),
  label: (s) => s.world.parts.labels.set(s.handle(), s.pick([s.below(9), "text", null, true])).size,
  unlabel: (s) => s.world.parts.labels.delete(s.live()),
  "replace one of the others": (s) => [s.other.remove(s.live(s.other)), s.other.insert({ n: s.below(99) })],
};

export const WORLDS = {
  "clone the world"(s) {
    s.checkpoint = s.world.clone();
    return describeWorld(s.checkpoint);
  },
  "roll the world back": (s) => [s.world.copyFrom(s.checkpoint), describeWorld(s.world)],
  "compare worlds": (s) => [s.checkpoint, s.mirrorWorld, s.world.clone()].map((world) => s.world.equals(world)),
  "snapshot of the world": (s) => hashOfBytes(s.api.snapshot(s.world)),
  "restore the world"(s) {
    const options = s.pick([undefined, { ids: { units: 7 } }, { ids: { other: 8 } }, { ids: { units: 500 } }]);
    const world = s.api.restore(s.world, s.api.snapshot(s.world), options);
    return [describeWorld(world), world.equals(s.world), s.attempt(() => world.parts.units.insert())];
  },
  "restore fewer parts"(s) {
    const options = s.pick([undefined, { drop: ["other", "links", "labels"] }]);
    const { parts } = s.api.restore(new s.api.World({ units: s.arena }), s.api.snapshot(s.world), options);
    return [Object.keys(parts), [...parts.units.entries()]];
  },
  "feed the mirror world"(s) {
    const applied = s.api.apply(s.mirrorWorld, sometimesAsBytes(s, s.api.diff(s.mirrorWorld, s.world)));
    return [describeWorldPatch(applied, s.fields), describeWorld(s.mirrorWorld), s.mirrorWorld.equals(s.world)];
  },
  "undo the world"(s) {
    const undone = s.world.clone();
    s.api.apply(undone, sometimesAsBytes(s, s.api.diff(s.world, s.checkpoint)));
    return describeWorld(undone);
  },
  "a bad call on a world"(s) {
    const { apply, diff, restore, snapshot, World } = s.api;
    return s.pick([
      () => new World({ links: s.world.parts.links }),
      () => new World({ units: s.arena, twin: s.copy }),
      () => s.world.copyFrom(new World({ units: s.copy })),
      () => restore(s.world, damaged(s, snapshot(s.world))),
      () => apply(s.mirrorWorld, damaged(s, diff(s.mirrorWorld, s.world).toBytes())),
    ])();
  },
};
