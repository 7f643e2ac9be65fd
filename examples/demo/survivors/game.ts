// The game, with no page and no drawing, so it runs in Node too.
// This file uses `Math.sin` and `Math.hypot`, whose last bits vary by engine: a game replays exactly in the same one.
import { query, type Vec2 } from "slot-arena";
import { compile } from "slot-arena/compile";
import { add, removeWhere } from "slot-arena/kernels";
import { SpatialIndex } from "slot-arena/spatial";
import { burn, chase, hit, jostle, walk } from "./rules.js";
import { BRUTE, createWorld, DT, FULL_HEALTH, GRUNT, KINDS, MAX_ENEMIES, RUNNER, VIEW } from "./state.js";

export type Mode = "refs" | "kernels";
export type Game = ReturnType<typeof createGame>;

export const BLAST = { radius: 130, seconds: 0.35 };
export const PUFF_SECONDS = 0.35;
const PLAYER_SPEED = 135;
const SHOT_SPEED = 430;

/** A vector of that length, which points from one place to the other. */
function towards(from: Vec2, to: Vec2, length: number): Vec2 {
  const scale = length / Math.max(Math.hypot(to.x - from.x, to.y - from.y), 1);
  return { x: (to.x - from.x) * scale, y: (to.y - from.y) * scale };
}

export function createGame(firstSeed: number) {
  const world = createWorld();
  const { players, enemies, shots, hearts, puffs } = world.parts;
  const player = players.ref(players.insert());
  const empty = world.clone();

  // Each of these is made once, and goes on working after a rewind or a restart.
  const index = new SpatialIndex(enemies, "pos");
  const dead = query(enemies, { hp: { "<=": 0 } });
  const shared = { player, KINDS, DT, VIEW };
  const kernels = {
    chase: compile(enemies, shared, chase),
    walk: compile(enemies, shared, walk),
    burn: compile(enemies, shared, burn),
    jostle: compile(enemies, { ...shared, enemies, shots }, jostle),
    hit: compile(shots, { enemies, shots }, hit),
  };

  /** The first half of a step: the same three functions, run in one way or the other. */
  function stepCrowd(mode: Mode): void {
    if (mode === "kernels") {
      kernels.chase();
      kernels.walk();
      kernels.burn();
    } else {
      for (const enemy of enemies.refs()) {
        chase(enemy, shared);
        walk(enemy, shared);
        burn(enemy, shared);
      }
    }
  }

  /** The second half of a step. The player's direction has a length of at most 1. */
  function stepRest(direction: Vec2): void {
    player.steps++;
    player.blastSeconds = Math.max(player.blastSeconds - DT, 0);
    player.pos.x += direction.x * PLAYER_SPEED * DT;
    player.pos.y += direction.y * PLAYER_SPEED * DT;
    kernels.jostle();
    index.update();
    if (player.steps % 8 === 0) shoot();
    if (player.steps % 100 === 0) hearts.insert({ pos: aroundPlayer(130), seconds: 6 });
    steerShots();
    kernels.hit();
    buryDead();
    takeHearts();
    takeBite();
    expire();
    spawn(5, VIEW);
  }

  /** Fires at the nearest enemies that are not on fire yet. A higher score fires more shots. */
  function shoot(): void {
    const count = Math.min(5 + Math.floor(player.score / 4000), 10);
    const targets = index.kNearest(player.pos, count, { within: 380, where: (enemy) => !enemies.ref(enemy).burning });
    for (const target of targets) {
      shots.insert({ pos: player.pos, vel: randomVector(SHOT_SPEED), seconds: 1.2, target });
    }
  }

  /** Throws back the enemies around the player, and sets fire to them. */
  function blast(): void {
    player.blastSeconds = BLAST.seconds;
    for (const handle of index.near(player.pos, BLAST.radius)) {
      const enemy = enemies.ref(handle);
      enemy.vel = towards(player.pos, enemy.pos, 600);
      enemy.burning = { seconds: 0, jumps: 4 };
    }
  }

  /** A target may die before its shot arrives. The handle then finds nothing, even if a new enemy has its slot. */
  function steerShots(): void {
    for (const shot of shots.refs()) {
      if (enemies.has(shot.target)) {
        const wanted = towards(shot.pos, enemies.ref(shot.target).pos, SHOT_SPEED);
        shot.vel.x += (wanted.x - shot.vel.x) * 12 * DT;
        shot.vel.y += (wanted.y - shot.vel.y) * 12 * DT;
      }
      shot.pos.x += shot.vel.x * DT;
      shot.pos.y += shot.vel.y * DT;
    }
  }

  function buryDead(): void {
    for (const enemy of dead.refs()) {
      player.score += KINDS[enemy.kind].points;
      puffs.insert({ pos: enemy.pos, seconds: PUFF_SECONDS, kind: enemy.kind });
      enemies.remove(enemy);
    }
  }

  function takeHearts(): void {
    for (const heart of hearts.refs()) {
      if (Math.hypot(heart.pos.x - player.pos.x, heart.pos.y - player.pos.y) > 28) continue;
      player.hp = Math.min(player.hp + 8, FULL_HEALTH);
      hearts.remove(heart);
      blast();
    }
  }

  /** Only the nearest enemy bites, so a dash through the crowd can be survived. */
  function takeBite(): void {
    const biter = index.nearest(player.pos, { within: 16 });
    player.bitten = biter !== undefined;
    if (biter) player.hp -= KINDS[enemies.ref(biter).kind].bite * toughness() * DT;
  }

  /** Built-in kernels count down the seconds that each of these has left. */
  function expire(): void {
    add(shots, "seconds", -DT);
    add(hearts, "seconds", -DT);
    add(puffs, "seconds", -DT);
    removeWhere(shots, "seconds", "<=", 0);
    removeWhere(hearts, "seconds", "<=", 0);
    removeWhere(puffs, "seconds", "<=", 0);
  }

  /** Adds enemies all around the player, no nearer than the distance. */
  function spawn(count: number, distance: number): void {
    for (let i = 0; i < count && enemies.size < MAX_ENEMIES; i++) {
      const roll = random();
      const kind = roll < 0.015 ? BRUTE : roll < 0.08 ? RUNNER : GRUNT;
      const pos = aroundPlayer(distance + random() * (VIEW + 100 - distance));
      enemies.insert({ pos, hp: KINDS[kind].hp * toughness(), kind });
    }
  }

  /** Enemies grow stronger with time, so every game ends. */
  function toughness(): number {
    return 1 + (player.steps * DT) / 30;
  }

  /** A number in [0, 1). Unlike `Math.random`, it repeats itself after a rewind. */
  function random(): number {
    player.seed = (player.seed * 1664525 + 1013904223) % 2 ** 32;
    return player.seed / 2 ** 32;
  }

  function randomVector(length: number): Vec2 {
    const angle = random() * 2 * Math.PI;
    return { x: Math.cos(angle) * length, y: Math.sin(angle) * length };
  }

  function aroundPlayer(distance: number): Vec2 {
    const { x, y } = randomVector(distance);
    return { x: player.pos.x + x, y: player.pos.y + y };
  }

  /** The seed is an integer from 0 to 2³² - 1. */
  function restart(seed: number): void {
    world.copyFrom(empty);
    player.seed = seed;
    spawn(3500, 260);
  }

  restart(firstSeed);
  return { world, player, stepCrowd, stepRest, restart };
}
