// The game of object-game.ts, moved line by line to refs and "vec2" fields. It keeps that version's grid.
import { Arena, handleOf, NULL_HANDLE, type Ref, type Schema } from "slot-arena";
import { Grid } from "./grid.js";
import {
  BOMB,
  BOUNTY,
  BURN_TIME,
  CHASING,
  ELBOW_ROOM,
  EXIT,
  FLOW_X,
  FLOW_Y,
  FULL_HP,
  type Game,
  HEALER,
  HEALING,
  LOOT_TIME,
  MAX_PUSH,
  type Point,
  PUSH,
  RANGE,
  RESTING,
  type Scene,
  SHOT,
  SLOW_TIME,
  SLOWED,
  SPEED,
  snap,
  tileAt,
  WALL,
} from "./scene.js";

const ENEMY = { pos: "vec2", push: "vec2", kind: "u8", hp: "i16", burning: "u8", slowed: "u8" } satisfies Schema;
const TOWER = { pos: "vec2", bomber: "bool", reload: "u8" } satisfies Schema;
const MEDIC = { pos: "vec2", state: "u8", rest: "u8", ally: "handle" } satisfies Schema;
/** It pierces two enemies, and stops at the third. */
const BULLET = { pos: "vec2", vel: "vec2", life: "u8", first: "handle", second: "handle" } satisfies Schema;

function pointOf({ pos }: { pos: Point }): Point {
  return { x: pos.x, y: pos.y };
}

export function refGame(scene: Scene): Game {
  const enemies = new Arena(ENEMY);
  const towers = new Arena(TOWER);
  const healers = new Arena(MEDIC);
  const shots = new Arena(BULLET);
  const bombs = new Arena({ pos: "vec2", flight: "u8" });
  const loot = new Arena({ pos: "vec2", value: "u8", life: "u8" });
  for (const { x, y, kind, hp } of scene.enemies) enemies.insert({ pos: { x, y }, kind, hp });
  for (const { x, y, bomber, reload } of scene.towers) towers.insert({ pos: { x, y }, bomber, reload });
  for (const { x, y } of scene.healers) healers.insert({ pos: { x, y }, state: RESTING });
  const grid = new Grid(enemies.size);
  /** By the grid's number for each. */
  const indexed: Ref<typeof ENEMY>[] = [];
  let gold = 0;
  let escaped = 0;

  function index(): void {
    grid.clear();
    for (const enemy of enemies.refs()) indexed[grid.add(enemy.pos.x, enemy.pos.y)] = enemy;
    grid.sort();
  }

  function aim(): void {
    for (const tower of towers.refs()) {
      if (tower.reload > 0) {
        tower.reload--;
        continue;
      }
      const { x, y } = tower.pos;
      const nearest = grid.nearest(x, y, RANGE);
      if (nearest < 0) continue;
      const target = indexed[nearest];
      if (tower.bomber) {
        bombs.insert({ pos: target.pos, flight: BOMB.flight });
        tower.reload = BOMB.reload;
      } else {
        const dx = target.pos.x - x;
        const dy = target.pos.y - y;
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        shots.insert({ pos: { x, y }, vel: { x: snap(dx * scale), y: snap(dy * scale) }, life: SHOT.life });
        tower.reload = SHOT.reload;
      }
    }
  }

  function shoot(): void {
    for (const shot of shots.refs()) {
      shot.pos.x += shot.vel.x;
      shot.pos.y += shot.vel.y;
      shot.life--;
      const { first, second } = shot;
      const isNew = (id: number): boolean => handleOf(indexed[id]) !== first && handleOf(indexed[id]) !== second;
      const hit = grid.nearest(shot.pos.x, shot.pos.y, SHOT.reach, isNew);
      if (hit >= 0) {
        const enemy = indexed[hit];
        enemy.hp -= SHOT.damage;
        enemy.slowed = SLOW_TIME;
        if (first === NULL_HANDLE) shot.first = handleOf(enemy);
        else if (second === NULL_HANDLE) shot.second = handleOf(enemy);
        else shot.life = 0;
      }
      if (shot.life === 0) shots.remove(shot);
    }
  }

  function explode(): void {
    for (const bomb of bombs.refs()) {
      if (--bomb.flight > 0) continue;
      for (let n = grid.near(bomb.pos.x, bomb.pos.y, BOMB.reach) - 1; n >= 0; n--) {
        const enemy = indexed[grid.found[n]];
        enemy.hp -= BOMB.damage;
        enemy.burning = BURN_TIME;
      }
      bombs.remove(bomb);
    }
  }

  function isHurt(id: number): boolean {
    const enemy = indexed[id];
    return enemy.hp > 0 && enemy.hp < FULL_HP[enemy.kind];
  }

  function heal(): void {
    for (const healer of healers.refs()) {
      if (healer.state === RESTING) {
        if (healer.rest > 0) {
          healer.rest--;
          continue;
        }
        healer.rest = HEALER.rest;
        const hurt = grid.nearest(healer.pos.x, healer.pos.y, HEALER.sight, isHurt);
        if (hurt < 0) continue;
        healer.ally = handleOf(indexed[hurt]);
        healer.state = CHASING;
      }
      if (!enemies.has(healer.ally)) {
        healer.state = RESTING;
        continue;
      }
      const ally = enemies.ref(healer.ally);
      const dx = ally.pos.x - healer.pos.x;
      const dy = ally.pos.y - healer.pos.y;
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance > HEALER.reach) {
        healer.pos.x += snap((dx / distance) * HEALER.speed);
        healer.pos.y += snap((dy / distance) * HEALER.speed);
        healer.state = CHASING;
      } else if (healer.state === CHASING) {
        healer.state = HEALING;
      } else {
        const full = FULL_HP[ally.kind];
        ally.hp = Math.min(ally.hp + HEALER.cure, full);
        if (ally.hp === full) healer.state = RESTING;
      }
    }
  }

  function separate(): void {
    const { foundX, foundY } = grid;
    for (const enemy of enemies.refs()) {
      let pushX = 0;
      let pushY = 0;
      // The enemy finds itself too, at an offset of zero.
      for (let n = grid.near(enemy.pos.x, enemy.pos.y, ELBOW_ROOM) - 1; n >= 0; n--) {
        const overlap = ELBOW_ROOM * ELBOW_ROOM - (foundX[n] * foundX[n] + foundY[n] * foundY[n]);
        pushX -= foundX[n] * overlap;
        pushY -= foundY[n] * overlap;
      }
      enemy.push.x = Math.min(Math.max(pushX * PUSH, -MAX_PUSH), MAX_PUSH);
      enemy.push.y = Math.min(Math.max(pushY * PUSH, -MAX_PUSH), MAX_PUSH);
    }
  }

  function march(): void {
    for (const enemy of enemies.refs()) {
      const { x, y } = enemy.pos;
      const tile = tileAt(x, y);
      const speed = SPEED[enemy.kind] * (enemy.slowed > 0 ? SLOWED : 1);
      const toX = x + snap(FLOW_X[tile] * speed + enemy.push.x);
      const toY = y + snap(FLOW_Y[tile] * speed + enemy.push.y);
      // One axis at a time, so that it slides along a wall.
      const newX = WALL[tileAt(toX, y)] ? x : toX;
      enemy.pos.x = newX;
      if (!WALL[tileAt(newX, toY)]) enemy.pos.y = toY;
    }
  }

  function suffer(): void {
    for (const enemy of enemies.refs()) {
      if (enemy.slowed > 0) enemy.slowed--;
      if (enemy.burning > 0) {
        enemy.burning--;
        enemy.hp--;
      }
    }
  }

  function replace(): void {
    for (const enemy of enemies.refs()) {
      if (enemy.hp <= 0) loot.insert({ pos: enemy.pos, value: BOUNTY[enemy.kind], life: LOOT_TIME });
      else if (EXIT[tileAt(enemy.pos.x, enemy.pos.y)]) escaped++;
      else continue;
      enemies.remove(enemy);
    }
    while (enemies.size < scene.enemies.length) {
      const { x, y, kind, hp } = scene.recruit();
      enemies.insert({ pos: { x, y }, kind, hp });
    }
  }

  function collect(): void {
    for (const coin of loot.refs()) {
      if (--coin.life > 0) continue;
      gold += coin.value;
      loot.remove(coin);
    }
  }

  return {
    systems: { index, aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: Array.from(enemies.refs(), (enemy) => ({ ...pointOf(enemy), kind: enemy.kind, hp: enemy.hp })),
      others: [...shots.refs(), ...bombs.refs(), ...healers.refs(), ...loot.refs()].map(pointOf),
      gold,
      escaped,
    }),
  };
}
