// All that changes as the game runs. It is one `World`, so one `copyFrom` takes all of it back in time.
import { Arena, handleTo, optional, type Ref, type Schema, World } from "slot-arena";

export const STEPS_PER_SECOND = 60;
/** The seconds in a step. It is fixed, so the same input always plays the same game. */
export const DT = 1 / STEPS_PER_SECOND;
/** The distance from the player to a corner of the screen. Enemies arrive from beyond it. */
export const VIEW = 680;
export const FULL_HEALTH = 100;
export const MAX_ENEMIES = 6000;

/** An enemy's `kind` is an index into this table. Its `bite` is the damage in a second. `hp` and `bite` grow with time. */
export const KINDS = [
  { radius: 5.5, speed: 42, hp: 4, bite: 9, points: 1 },
  { radius: 4.5, speed: 80, hp: 2, bite: 9, points: 2 },
  { radius: 11, speed: 34, hp: 16, bite: 22, points: 20 },
];
export const [GRUNT, RUNNER, BRUTE] = [0, 1, 2];

const ENEMY = {
  pos: "vec2",
  vel: "vec2",
  hp: "f32",
  kind: "u8",
  // Null unless it is on fire. `jumps` is how many more times the fire can pass to a neighbour.
  burning: optional({ seconds: "f32", jumps: "u8" }),
} satisfies Schema;

const SHOT = { pos: "vec2", vel: "vec2", seconds: "f32", target: handleTo<typeof ENEMY>() } satisfies Schema;

// The clock and the random seed are here too. In variables they would not go back with the rest.
const PLAYER = {
  pos: "vec2",
  hp: "f32",
  bitten: "bool",
  blastSeconds: "f32",
  score: "u32",
  steps: "u32",
  seed: "u32",
} satisfies Schema;

export type Enemy = Ref<typeof ENEMY>;
export type Shot = Ref<typeof SHOT>;
export type Player = Ref<typeof PLAYER>;
export type GameWorld = ReturnType<typeof createWorld>;

/** With these capacities, neither the game nor its clones have to grow while it is played. */
export function createWorld() {
  return new World({
    players: new Arena(PLAYER, { defaults: { hp: FULL_HEALTH } }),
    enemies: new Arena(ENEMY, { capacity: MAX_ENEMIES }),
    shots: new Arena(SHOT, { capacity: 100 }),
    hearts: new Arena({ pos: "vec2", seconds: "f32" }, { capacity: 8 }),
    // A puff of smoke marks where an enemy died.
    puffs: new Arena({ pos: "vec2", seconds: "f32", kind: "u8" }, { capacity: 1000 }),
  });
}
