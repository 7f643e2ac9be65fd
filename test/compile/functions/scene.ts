// What the random functions run on: two arenas with one schema, and a parameter of every kind.
//
// A kernel reads what is not its own as it stood when the run began, and JavaScript does not. So each field, table and
// number is either one that functions read, or one that they only write as an effect.
import { Arena, optional, vector } from "slot-arena";
import { Dice, times } from "../oracle/dice.js";
import { anyNumber, numberOf } from "../oracle/values.js";

export const NUMBERS = ["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"];
export const MEMBERS = { seconds: "f32", damage: "u8", total: "f64" };
export const OUTPUTS = ["out0", "out1", "out2", "out3"];
const TARGETS = { hits: "i32", heat: "f64", wear: "u8", high: "f32", low: "f64", least: "i16", last: "u16" };

export const SCHEMA = {
  ...Object.fromEntries(NUMBERS.map((type) => [type, type])),
  mass: "f32",
  flag: "bool",
  link: "handle",
  pos: "vec2",
  vel: "vec2",
  dir: "vec3",
  tint: "vec4",
  list: vector("i16", 3),
  wide: vector("f64", 3),
  links: vector("handle", 2),
  burning: optional(MEMBERS),
  at: "vec2",
  // These show the path that a function took, and what its variables held.
  trace: "i32",
  ...Object.fromEntries(OUTPUTS.map((name) => [name, "f64"])),
  // Only effects write these.
  ...TARGETS,
  seen: "bool",
  by: "handle",
  push: "vec2",
  home: "vec2",
  mark: optional(MEMBERS),
};
export const EFFECT_FIELDS = [...Object.keys(TARGETS), "seen", "by", "push", "home", "mark"];

/** The values that each run is given. */
export const DECLARED = { dt: "f64", gain: "f32", count: "i32", on: "bool", wind: "vec2", who: "handle" };

/** Far apart, so that all that a search finds is in one cell of its grid, and comes in row order. */
const SITES = [0, 0, 100, NaN].map((x) => ({ x, y: 0 }));

const EDGES = [NaN, -0, 0, Infinity, -Infinity, 2 ** 24, 2 ** 31, -(2 ** 31), 2 ** 53];
export const someNumber = (dice: Dice) => (dice.chance(0.08) ? dice.pick(EDGES) : anyNumber(dice));

function entityOf(dice: Dice, handles: number[]) {
  const floats = (count) => times(count, () => someNumber(dice));
  const cell = (type) => (type[0] === "f" ? someNumber(dice) : numberOf(dice, type));
  const cells = (types) => Object.fromEntries(Object.entries(types).map(([name, type]) => [name, cell(type)]));
  return {
    ...Object.fromEntries(NUMBERS.map((type) => [type, cell(type)])),
    ...cells({ mass: "f32", wear: "u8", high: "f32", low: "f64", least: "i16" }),
    flag: dice.chance(0.5),
    link: dice.pick(handles),
    pos: floats(2),
    vel: floats(2),
    dir: floats(3),
    tint: floats(4),
    list: times(3, () => cell("i16")),
    wide: floats(3),
    links: times(2, () => dice.pick(handles)),
    burning: dice.chance(0.6) ? cells(MEMBERS) : null,
    at: dice.pick(SITES),
    mark: dice.chance(0.5) ? cells(MEMBERS) : null,
  };
}

function sceneOf(seed: number) {
  const dice = new Dice(seed);
  const [crowd, others] = [1, 2].map((id) => new Arena(SCHEMA, { id }));
  const handles = [0, ...crowd.insertMany(6 + dice.below(5)), ...others.insertMany(1 + dice.below(6))];
  for (const arena of [crowd, others]) {
    arena.remove(arena.handleAt(0));
    for (const handle of arena) arena.set(handle, entityOf(dice, handles));
  }
  const number = () => someNumber(dice);
  const single = () => Math.fround(number());
  return {
    crowd,
    others,
    values: {
      dt: number(),
      gain: single(),
      count: numberOf(dice, "i32"),
      on: dice.chance(0.5),
      wind: { x: single(), y: single() },
      who: dice.pick(handles),
    },
    read: {
      LIMIT: number(),
      DEBUG: dice.chance(0.5),
      player: { speed: number(), alive: dice.chance(0.5), pos: { x: number(), y: number() } },
      KINDS: times(4, () => ({ speed: number(), flies: dice.chance(0.5), size: { x: number(), y: number() } })),
    },
    tables: {
      PLAIN: times(5, number),
      SINGLES: Float32Array.from(times(4, number)),
      SHORTS: Int16Array.from(times(9, () => numberOf(dice, "i16"))),
      WORDS: Uint32Array.from(times(3, () => numberOf(dice, "u32"))),
    },
  };
}
export type Scene = ReturnType<typeof sceneOf>;

/** The records and tables that effects write, as they are before a run. */
export const targets = () => ({
  stats: { total: 3, best: -5, last: 0, any: false },
  counts: new Uint32Array(4),
  latest: new Float32Array(4),
  sums: [1, 2, 3, 4],
});

const SCENES: Scene[] = [];

/** One of a few scenes, since making one takes longer than a trial. Nothing may change it. */
export function sceneFor(seed: number): Scene {
  SCENES[seed % 61] ??= sceneOf(seed % 61);
  return SCENES[seed % 61];
}
