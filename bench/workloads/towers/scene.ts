// The rules, the map and the random numbers that all versions of the game share. Times are in frames.
//
// The versions agree exactly, for any number of frames:
// - As in a lockstep game, positions are snapped to sixteenths of a pixel, and hit points are whole. Every sum and
//   product in the crowd's systems is then exact in f32, so neither the precision nor the order of neighbours matters.
// - No system reads what it writes of another entity, except that healers, who never change places, read hit points.
// - Enemies move and die only after every search, so one index of their positions serves a whole frame.
// - A new enemy depends only on how many came before it.
// Of two enemies that are equally near, grid.ts picks by position. A version that picks otherwise may differ by that.
import { random } from "../../data.js";

export const TILES = 128;
export const TILE = 16;
export const SIDE = TILES * TILE;

/** By the kind of enemy: runner, soldier, brute and giant. Speeds are in pixels a frame. */
export const SPEED = Float32Array.of(1.5, 1, 0.75, 0.5);
export const FULL_HP = Int16Array.of(20, 40, 80, 160);
export const BOUNTY = Uint8Array.of(1, 2, 4, 8);

/** Closer enemies push each other by their offset, times what its square lacks of this one's. */
export const ELBOW_ROOM = 8;
export const PUSH = 1 / 256;
/** The most that the crowd moves an enemy in a frame, along each axis. */
export const MAX_PUSH = 1;
export const SLOWED = 0.5;
export const SLOW_TIME = 30;
/** A burning enemy loses a hit point in each frame. */
export const BURN_TIME = 12;

export const RANGE = 140;
export const SHOT = { reload: 6, speed: 8, life: 20, reach: 8, damage: 12 } as const;
export const BOMB = { reload: 40, flight: 16, reach: 44, damage: 8 } as const;
export const HEALER = { sight: 64, reach: 16, speed: 2, cure: 2, rest: 20 } as const;
export const LOOT_TIME = 30;

/** The states of a healer. */
export const RESTING = 0;
export const CHASING = 1;
export const HEALING = 2;

const ENEMIES_A_TOWER = 80;
const HEALERS = 300;

export function snap(value: number): number {
  return Math.floor(value * 16 + 0.5) / 16;
}

/** It spells out TILE and TILES, because a function that a kernel calls sees no variable around it. */
export function tileAt(x: number, y: number): number {
  return Math.floor(y / 16) * 128 + Math.floor(x / 16);
}

/** By tile. An enemy leaves the game at an exit, and the flow is a unit vector that leads to the nearest one. */
export const WALL = new Uint8Array(TILES * TILES);
export const EXIT = new Uint8Array(TILES * TILES);
export const FLOW_X = new Float32Array(TILES * TILES);
export const FLOW_Y = new Float32Array(TILES * TILES);

/** A wall all around, and short ones at random. Returns the exits: nine squares of four tiles by four. */
function drawMap(): number[] {
  const next = random(7);
  for (let i = 0; i < TILES; i++) for (const tile of [i, i * TILES]) WALL[tile] = WALL[WALL.length - 1 - tile] = 1;
  for (let wall = 0; wall < 200; wall++) {
    const start = Math.floor(next() * (TILES - 8)) * TILES + Math.floor(next() * (TILES - 8));
    for (let i = 0; i < 8; i++) WALL[start + i * (wall % 2 ? 1 : TILES)] = 1;
  }
  const lines = [20, 62, 104].flatMap((first) => [first, first + 1, first + 2, first + 3]);
  const exits = lines.flatMap((row) => lines.map((column) => row * TILES + column));
  for (const tile of exits) [WALL[tile], EXIT[tile]] = [0, 1];
  return exits;
}

/** Searches outwards from the exits, and points each tile at its neighbours that are a step nearer. */
function layFlow(exits: readonly number[]): number[] {
  const steps = new Float64Array(TILES * TILES).fill(Infinity);
  for (const tile of exits) steps[tile] = 0;
  const reached = [...exits];
  for (const tile of reached) {
    for (const other of [tile - 1, tile + 1, tile - TILES, tile + TILES]) {
      if (WALL[other] || steps[other] !== Infinity) continue;
      steps[other] = steps[tile] + 1;
      reached.push(other);
    }
  }
  const open = reached.slice(exits.length);
  for (const tile of open) {
    const downhill = (by: number): number =>
      steps[tile + by] < steps[tile] ? 1 : steps[tile - by] < steps[tile] ? -1 : 0;
    const [x, y] = [downhill(1), downhill(TILES)];
    FLOW_X[tile] = snap(x / Math.sqrt(x * x + y * y));
    FLOW_Y[tile] = snap(y / Math.sqrt(x * x + y * y));
  }
  return open;
}

const OPEN_TILES = layFlow(drawMap());

export interface Point {
  x: number;
  y: number;
}

export interface Recruit extends Point {
  kind: number;
  hp: number;
}

function openPlace(next: () => number): Point {
  const tile = OPEN_TILES[Math.floor(next() * OPEN_TILES.length)];
  const within = (line: number): number => line * TILE + snap(next() * (TILE - 1));
  return { x: within(tile % TILES), y: within(Math.floor(tile / TILES)) };
}

/** An endless supply of enemies, each of any kind and at any open place. */
export function recruiter(seed: number): () => Recruit {
  const next = random(seed);
  return () => {
    const { x, y } = openPlace(next);
    const kind = Math.floor(next() * SPEED.length);
    return { x, y, kind, hp: FULL_HP[kind] };
  };
}

/** What a game starts from. */
export interface Scene {
  readonly enemies: readonly Recruit[];
  /** Every fourth throws bombs, and the rest shoot. */
  readonly towers: readonly (Point & { bomber: boolean; reload: number })[];
  readonly healers: readonly Point[];
  /** The next enemy to replace one that is gone. */
  readonly recruit: () => Recruit;
}

export function sceneOf(enemies: readonly Recruit[]): Scene {
  const next = random(8);
  const healers = Array.from({ length: HEALERS }, () => openPlace(next));
  const towers = Array.from({ length: Math.round(enemies.length / ENEMIES_A_TOWER) }, (_, i) => ({
    ...openPlace(next),
    bomber: i % 4 === 3,
    reload: i % SHOT.reload,
  }));
  return { enemies, towers, healers, recruit: recruiter(9) };
}

/** One version of the game. */
export interface Game {
  /** A frame runs each of them once, in this order. */
  readonly systems: Readonly<Record<string, () => void>>;
  /** Untimed, for the checksum. */
  state(): State;
}

export interface State {
  readonly enemies: readonly Recruit[];
  /** Where the shots, the bombs, the healers and the loot are. */
  readonly others: readonly Point[];
  readonly gold: number;
  readonly escaped: number;
}
