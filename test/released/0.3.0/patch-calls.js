// Checksums, patches of chosen fields, and the dead handles that a patch carries. Of a new patch's bytes only the
// version is recorded, since it decides which releases can read them.
import { describePatch, describeWorld, describeWorldPatch } from "../0.2.0/patch-calls.js";

const someFields = (s) => Object.keys(s.fields).filter(() => s.oneIn(3));
const sometimesChosen = (s) => (s.oneIn(2) ? { fields: someFields(s) } : undefined);
const sometimesChosenInWorld = (s) => (s.oneIn(2) ? { fields: { units: someFields(s) } } : undefined);

/** The handles that the arena would issue next, which show its free slots and their generations. */
export function nextHandles(arena, key, count = 12) {
  const copy = arena.clone();
  return Array.from({ length: count }, (_, index) => copy.insert(key ? { [key]: `new ${index}` } : {}));
}

export const CHECKSUMS = {
  checksum: (s) => [s.api.checksum(s.arena), s.api.checksum(s.copy), s.api.checksum(s.other)],
  "checksum of chosen fields": (s) => s.api.checksum(s.arena, { fields: someFields(s) }),
  "a bad choice of fields"(s) {
    const options = s.pick([{ fields: ["nope"] }, { fields: "x" }, { fields: [1] }, { nope: [] }]);
    return s.oneIn(2) ? s.api.checksum(s.arena, options) : s.api.diff(s.arena, s.arena, options).empty;
  },
  "checksum of what has none"({ api, pick }) {
    const boxes = new api.Arena({ box: api.object() }, { id: 703 });
    boxes.insert({ box: {} });
    return [api.checksum(boxes, { fields: [] }), api.checksum(pick([boxes, null, {}]))];
  },
};

export const CHOSEN_PATCHES = {
  "come and go": (s) => s.list(3, () => s.arena.remove(s.arena.insert(s.values()))),
  "feed the mirror, which could take over"(s) {
    const patch = s.api.diff(s.mirror, s.arena);
    const bytes = patch.toBytes();
    s.api.apply(s.mirror, s.oneIn(2) ? patch : bytes);
    const statuses = s.seen.slice(-20).map((handle) => s.mirror.status(handle));
    return [bytes[8], patch.empty, statuses, s.api.checksum(s.mirror), nextHandles(s.mirror, s.scene.key)];
  },
  "feed a receiver with defaults"(s) {
    const options = sometimesChosen(s);
    const receiver = new s.api.Arena(s.schema, { ...s.options, defaults: { y: 4.5, vel: { x: 1, y: -1 } } });
    receiver.copyFrom(s.mirror);
    const patch = s.api.diff(s.mirror, s.arena, options);
    const bytes = patch.toBytes();
    const applied = s.api.apply(receiver, s.oneIn(2) ? patch : bytes);
    return [bytes[8], describePatch(applied, s.fields), [...receiver.entries()], s.api.checksum(receiver, options)];
  },
};

export const CHOSEN_WORLD_PATCHES = {
  "come and go": CHOSEN_PATCHES["come and go"],
  "checksum of the world": (s) => s.api.checksum(s.world, sometimesChosenInWorld(s)),
  "a bad choice of parts": (s) =>
    s.api.checksum(s.world, { fields: s.pick([{ nope: [] }, { units: ["nope"] }, ["x"]]) }),
  "feed a receiving world"(s) {
    const options = sometimesChosenInWorld(s);
    const receiver = options ? s.mirrorWorld.clone() : s.mirrorWorld;
    const patch = s.api.diff(receiver, s.world, options);
    const bytes = patch.toBytes();
    const applied = describeWorldPatch(s.api.apply(receiver, s.oneIn(2) ? patch : bytes), s.fields);
    const next = nextHandles(receiver.parts.units, s.scene.key);
    return [bytes[8], applied, describeWorld(receiver), s.api.checksum(receiver, options), next];
  },
};
