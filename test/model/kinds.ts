// The arenas that the model runs on: columns alone, or with strings and objects; with a key or without; some with defaults.
// Only some have optional fields, since the jit writes no `insert` or `set` for those.
import { Arena, object, optional, vector } from "slot-arena";
import { Model } from "./model.js";

const COLUMNS = {
  x: "f32",
  small: "i8",
  big: "f64",
  n: "u16",
  v: vector("i16", 3),
  at: "vec3",
  on: "bool",
  to: "handle",
  pair: vector("handle", 2),
};
const BLANK = { x: 0, small: 0, big: 0, n: 0, v: [0, 0, 0], at: { x: 0, y: 0, z: 0 }, on: false, to: 0, pair: [0, 0] };
const data = object({ clone: (value) => [...value], encode: (value) => value, decode: (json) => json });

const LOOSE = { ...COLUMNS, name: "string", data };
const DEFAULTS = { x: 1.5, small: -3, v: [1, 2, 3], at: { x: 4, y: 5, z: 6 }, on: true };

const fire = optional({ heat: "f32", dir: "vec2", by: "handle" });
const OPTIONAL = { fire, ...LOOSE, note: optional({ text: "string", data }) };
const OPTIONAL_BLANK = { ...BLANK, name: "", data: undefined, fire: null, note: null };
const FIRE = { heat: 2, dir: { x: 0, y: 1 }, by: 0 };

/** What the default of `data` does before it returns. Aged arenas outlive a stage, so each stage puts its own here. */
export const factory = { interrupt: undefined };

function makeData() {
  factory.interrupt?.();
  return [-1];
}

/** `blank` is what an insertion without values gives. */
export const KINDS = [
  { schema: COLUMNS, blank: BLANK, maxSize: 150 },
  { schema: LOOSE, blank: { ...BLANK, name: "", data: undefined }, key: "name", maxSize: 40 },
  {
    schema: COLUMNS,
    blank: { ...BLANK, ...DEFAULTS, n: 200 },
    defaults: { ...DEFAULTS, n: 200 },
    key: "n",
    maxSize: 70,
  },
  {
    schema: LOOSE,
    blank: { ...BLANK, ...DEFAULTS, name: "n0", data: [-1] },
    defaults: { ...DEFAULTS, name: "n0", data: makeData },
    maxSize: 60,
  },
  { schema: LOOSE, blank: { ...BLANK, name: "", data: undefined }, maxSize: 60 },
  { schema: { ...COLUMNS, fire }, blank: { ...BLANK, fire: null }, maxSize: 100 },
  { schema: OPTIONAL, blank: OPTIONAL_BLANK, key: "name", maxSize: 40 },
  {
    schema: OPTIONAL,
    blank: { ...OPTIONAL_BLANK, fire: FIRE, note: { text: "a", data: [-1] } },
    defaults: { fire: FIRE, note: { text: "a", data: () => [-1] } },
    maxSize: 60,
  },
];

const FLOATS = [0, -0, 1.5, -2.25, 1024, Number.NaN, Infinity, -Infinity];

export function randomValue(field, { int, pick }) {
  if (field === "x" || field === "big") return pick(FLOATS);
  if (field === "small") return int(256) - 128;
  if (field === "n") return int(300) * 200;
  if (field === "v") return [int(9) - 4, int(65536) - 32768, 7];
  if (field === "at") return { x: pick(FLOATS), y: int(9), z: pick(FLOATS) };
  if (field === "on") return int(2) === 1;
  if (field === "to") return int(2) * (2 ** 43 + int(9));
  if (field === "pair") return [0, 1].map(() => randomValue("to", { int, pick }));
  if (field === "fire")
    return int(3)
      ? { heat: pick(FLOATS), dir: { x: int(3), y: pick(FLOATS) }, by: randomValue("to", { int, pick }) }
      : null;
  if (field === "note") return int(3) ? { text: pick(["", "a", "b"]), data: pick([undefined, [1], [2]]) } : null;
  return field === "name" ? `n${int(200)}` : [int(100)];
}

const aged = new Map();

/** A new arena and its model. An old one has four slots that are about to retire. */
export function start(kind, old) {
  if (old && aged.has(kind)) return aged.get(kind).map((part) => part.clone());
  const { schema, key, maxSize, defaults } = kind;
  const arena = new Arena(schema, { id: KINDS.indexOf(kind) + 1, key, maxSize, defaults, capacity: 2 });
  const model = new Model(arena.id, maxSize);
  if (!old) return [arena, model];

  const keys = { name: ["a", "b", "c", "d"], n: [1, 2, 3, 4] };
  const uses = 2 ** 19 - 3;
  // Claiming a late generation skips the half a million uses before it.
  for (const generation of [0, uses - 1]) {
    for (let slot = 0; slot < 4; slot++) {
      const handle = model.handleOf(slot, generation);
      arena.insertAs(handle, key && { [key]: keys[key][slot] });
      model.dead.push(handle);
    }
    arena.clear();
  }
  model.generations = Array(4).fill(uses - 1);
  model.usesBefore = Array(4).fill(uses);
  model.free = [3, 2, 1, 0];
  aged.set(kind, [arena, model]);
  return start(kind, old);
}
