// The parts of the world that the model runs on.
import { Arena, Links, SecondaryMap, vector, World } from "slot-arena";

const SCHEMA = { pos: vector("f32", 2), aim: "vec2", hp: "i32", seen: "i32", n: "u16", to: "handle" };
const BLANK = { pos: [0, 0], aim: { x: 0, y: 0 }, hp: 0, seen: 0, n: 0, to: 0 };

export const ARENAS = {
  ships: { id: 11, maxSize: 24, schema: { ...SCHEMA, name: "string" }, blank: { ...BLANK, name: "" } },
  turrets: { id: 12, maxSize: 16, schema: SCHEMA, blank: BLANK, key: "n" },
  crew: { id: 13, maxSize: 36, schema: SCHEMA, blank: BLANK },
};

/** The arenas that each follows: two for `Links`, one for a `SecondaryMap`. */
export const COMPANIONS = {
  mounts: ["ships", "turrets"],
  escorts: ["ships", "ships"],
  gunners: ["turrets", "crew"],
  captains: ["crew", "ships"],
  rivals: ["turrets", "ships"],
  friends: ["crew", "crew"],
  titles: ["ships"],
  notes: ["crew"],
};

/** The links whose targets go with their source. They form a cycle through all three arenas, and one within `ships`. */
export const CASCADES = { ships: ["mounts", "escorts"], turrets: ["gunners"], crew: ["captains"] };

export const ARENA_NAMES = Object.keys(ARENAS);
export const COMPANION_NAMES = Object.keys(COMPANIONS);

export function byName(names, valueFor) {
  return Object.fromEntries(names.map((name) => [name, valueFor(name)]));
}

/** An empty world. `overrides` has other options, or another schema, for some arenas. */
export function newWorld(overrides = {}) {
  const arenas = byName(ARENA_NAMES, (name) => {
    const { schema, id, key, maxSize } = { ...ARENAS[name], ...overrides[name] };
    return new Arena(schema, { id, key, maxSize, capacity: 2 });
  });
  const companions = byName(COMPANION_NAMES, (name) => {
    const [from, to] = COMPANIONS[name].map((end) => arenas[end]);
    return to ? new Links(from, to) : new SecondaryMap(from);
  });
  return new World({ ...companions, ...arenas });
}
