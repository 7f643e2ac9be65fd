// The game as function-game.ts has it, but its kernels are text, and so compute in f32.
import { Arena, type Handle, handleTo, NULL_HANDLE } from "slot-arena";
import { compile } from "slot-arena/compile";
import { removeWhere, select } from "slot-arena/kernels";
import { SpatialIndex } from "slot-arena/spatial";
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
  PUSH,
  RANGE,
  RESTING,
  type Recruit,
  type Scene,
  SHOT,
  SLOW_TIME,
  SLOWED,
  SPEED,
  snap,
  TILE,
  TILES,
  WALL,
} from "./scene.js";

const ENEMY = { pos: "vec2", push: "vec2", kind: "u8", hp: "i16", burning: "u8", slowed: "u8", out: "bool" } as const;
const AN_ENEMY = handleTo<typeof ENEMY>();

export function textGame(scene: Scene): Game {
  const enemies = new Arena(ENEMY);
  const towers = new Arena({ pos: "vec2", bomber: "bool", reload: "u8" });
  const healers = new Arena({ pos: "vec2", state: "u8", rest: "u8", ally: AN_ENEMY });
  // A shot pierces two enemies, and stops at the third.
  const shots = new Arena({ pos: "vec2", vel: "vec2", life: "u8", first: AN_ENEMY, second: AN_ENEMY });
  const bombs = new Arena({ pos: "vec2", flight: "u8" });
  const loot = new Arena({ pos: "vec2", value: "u8", life: "u8" });
  const spawn = (recruit: Recruit): unknown => enemies.insert({ pos: recruit, kind: recruit.kind, hp: recruit.hp });
  scene.enemies.forEach(spawn);
  for (const tower of scene.towers) towers.insert({ pos: tower, bomber: tower.bomber, reload: tower.reload });
  for (const pos of scene.healers) healers.insert({ pos, state: RESTING });
  const nearby = new SpatialIndex(enemies, "pos");
  let gold = 0;
  let escaped = 0;

  function aim(): void {
    for (const tower of towers.refs()) {
      if (tower.reload > 0) {
        tower.reload--;
        continue;
      }
      const nearest = nearby.nearest(tower.pos, { within: RANGE });
      if (!nearest) continue;
      const target = enemies.ref(nearest);
      if (tower.bomber) {
        bombs.insert({ pos: target.pos, flight: BOMB.flight });
        tower.reload = BOMB.reload;
      } else {
        const dx = target.pos.x - tower.pos.x;
        const dy = target.pos.y - tower.pos.y;
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        shots.insert({ pos: tower.pos, vel: { x: snap(dx * scale), y: snap(dy * scale) }, life: SHOT.life });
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
      const hit = nearby.nearest(shot.pos, {
        within: SHOT.reach,
        where: (other) => other !== first && other !== second,
      });
      if (hit) {
        const enemy = enemies.ref(hit);
        enemy.hp -= SHOT.damage;
        enemy.slowed = SLOW_TIME;
        if (first === NULL_HANDLE) shot.first = hit;
        else if (second === NULL_HANDLE) shot.second = hit;
        else shot.life = 0;
      }
      if (shot.life === 0) shots.remove(shot);
    }
  }

  function explode(): void {
    for (const bomb of bombs.refs()) {
      if (--bomb.flight > 0) continue;
      for (const hit of nearby.near(bomb.pos, BOMB.reach)) {
        const enemy = enemies.ref(hit);
        enemy.hp -= BOMB.damage;
        enemy.burning = BURN_TIME;
      }
      bombs.remove(bomb);
    }
  }

  function isHurt(handle: Handle<typeof ENEMY>): boolean {
    const { hp, kind } = enemies.ref(handle);
    return hp > 0 && hp < FULL_HP[kind];
  }

  function heal(): void {
    for (const healer of healers.refs()) {
      if (healer.state === RESTING) {
        if (healer.rest > 0) {
          healer.rest--;
          continue;
        }
        healer.rest = HEALER.rest;
        const hurt = nearby.nearest(healer.pos, { within: HEALER.sight, where: isHurt });
        if (!hurt) continue;
        healer.ally = hurt;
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

  const separate = compile(
    enemies,
    { enemies },
    `
    let sum = vec(0, 0);
    for (const other of enemies.near("pos", pos, ${ELBOW_ROOM})) {
      const offset = other.pos - pos;
      sum -= offset * (${ELBOW_ROOM ** 2} - dot(offset, offset));
    }
    push = clamp(sum * ${PUSH}, -${MAX_PUSH}, ${MAX_PUSH});`,
  );

  const march = compile(
    enemies,
    { SPEED, FLOW_X, FLOW_Y, WALL, EXIT },
    `
    const tileAt = (x, y) => floor(y / ${TILE}) * ${TILES} + floor(x / ${TILE});
    const tile = tileAt(pos.x, pos.y);
    const speed = SPEED[kind] * (slowed > 0 ? ${SLOWED} : 1);
    const to = pos + floor((vec(FLOW_X[tile], FLOW_Y[tile]) * speed + push) * 16 + 0.5) / 16;
    // One axis at a time, so that it slides along a wall.
    if (!WALL[tileAt(to.x, pos.y)]) pos.x = to.x;
    if (!WALL[tileAt(pos.x, to.y)]) pos.y = to.y;
    out = EXIT[tileAt(pos.x, pos.y)] != 0;`,
  );

  const suffer = compile(enemies, {}, "if (slowed > 0) slowed--; if (burning > 0) { burning--; hp--; }");

  function replace(): void {
    for (const dead of select(enemies, "hp", "<=", 0)) {
      const { pos, kind } = enemies.ref(dead);
      loot.insert({ pos, value: BOUNTY[kind], life: LOOT_TIME });
      enemies.remove(dead);
    }
    escaped += removeWhere(enemies, "out", "==", true, { keepOrder: false });
    while (enemies.size < scene.enemies.length) spawn(scene.recruit());
  }

  function collect(): void {
    for (const coin of loot.refs()) {
      if (--coin.life > 0) continue;
      gold += coin.value;
      loot.remove(coin);
    }
  }

  return {
    systems: { index: () => nearby.update(), aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: Array.from(enemies.values(), ({ pos, kind, hp }) => ({ ...pos, kind, hp })),
      others: [...shots.values(), ...bombs.values(), ...healers.values(), ...loot.values()].map(({ pos }) => pos),
      gold,
      escaped,
    }),
  };
}
