// The game as the guide says to write it: functions as kernels for the crowd; refs, a query and the index for the few.
import { Arena, type Handle, handleTo, NULL_HANDLE, optional, query } from "slot-arena";
import { compile } from "slot-arena/compile";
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
  tileAt,
  WALL,
} from "./scene.js";

/** A function, so that this file loads on a baseline that has no optional fields. */
export function enemySchema() {
  const spell = optional({ left: "u8" });
  return { pos: "vec2", push: "vec2", kind: "u8", hp: "i16", burning: spell, slowed: spell } as const;
}
type Enemy = ReturnType<typeof enemySchema>;
const AN_ENEMY = handleTo<Enemy>();

type Kernels = Record<"separate" | "march" | "suffer" | "leave", () => void>;

export function crowdKernels(enemies: Arena<Enemy>, score: { escaped: number }): Kernels {
  const separate = compile(
    enemies,
    { enemies, ELBOW_ROOM, PUSH, MAX_PUSH },
    ({ pos, push }, { enemies, ELBOW_ROOM, PUSH, MAX_PUSH }) => {
      let x = 0;
      let y = 0;
      for (const other of enemies.near("pos", pos, ELBOW_ROOM)) {
        const dx = other.pos.x - pos.x;
        const dy = other.pos.y - pos.y;
        const overlap = ELBOW_ROOM * ELBOW_ROOM - (dx * dx + dy * dy);
        x -= dx * overlap;
        y -= dy * overlap;
      }
      push.x = Math.min(Math.max(x * PUSH, -MAX_PUSH), MAX_PUSH);
      push.y = Math.min(Math.max(y * PUSH, -MAX_PUSH), MAX_PUSH);
    },
  );

  const march = compile(
    enemies,
    { SPEED, SLOWED, FLOW_X, FLOW_Y, WALL, snap, tileAt },
    ({ pos, push, kind, slowed }, { SPEED, SLOWED, FLOW_X, FLOW_Y, WALL, snap, tileAt }) => {
      const tile = tileAt(pos.x, pos.y);
      const speed = SPEED[kind] * (slowed ? SLOWED : 1);
      const toX = pos.x + snap(FLOW_X[tile] * speed + push.x);
      const toY = pos.y + snap(FLOW_Y[tile] * speed + push.y);
      // One axis at a time, so that it slides along a wall.
      if (!WALL[tileAt(toX, pos.y)]) pos.x = toX;
      if (!WALL[tileAt(pos.x, toY)]) pos.y = toY;
    },
  );

  const suffer = compile(enemies, {}, (enemy) => {
    if (enemy.slowed && --enemy.slowed.left === 0) enemy.slowed = null;
    if (!enemy.burning) return;
    enemy.hp--;
    if (--enemy.burning.left === 0) enemy.burning = null;
  });

  const leave = compile(enemies, { enemies, score, EXIT, tileAt }, (enemy, { enemies, score, EXIT, tileAt }) => {
    if (!EXIT[tileAt(enemy.pos.x, enemy.pos.y)]) return;
    score.escaped++;
    enemies.remove(enemy);
  });

  return { separate, march, suffer, leave };
}

export function functionGame(scene: Scene): Game {
  const enemies = new Arena(enemySchema());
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
  const dead = query(enemies, { hp: { "<=": 0 } });
  const score = { gold: 0, escaped: 0 };
  const { separate, march, suffer, leave } = crowdKernels(enemies, score);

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
        enemy.slowed = { left: SLOW_TIME };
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
        enemy.burning = { left: BURN_TIME };
      }
      bombs.remove(bomb);
    }
  }

  function isHurt(handle: Handle<Enemy>): boolean {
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

  function replace(): void {
    for (const enemy of dead.refs()) {
      loot.insert({ pos: enemy.pos, value: BOUNTY[enemy.kind], life: LOOT_TIME });
      enemies.remove(enemy);
    }
    leave();
    while (enemies.size < scene.enemies.length) spawn(scene.recruit());
  }

  function collect(): void {
    for (const coin of loot.refs()) {
      if (--coin.life > 0) continue;
      score.gold += coin.value;
      loot.remove(coin);
    }
  }

  return {
    systems: { index: () => nearby.update(), aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: Array.from(enemies.values(), ({ pos, kind, hp }) => ({ ...pos, kind, hp })),
      others: [...shots.values(), ...bombs.values(), ...healers.values(), ...loot.values()].map(({ pos }) => pos),
      ...score,
    }),
  };
}
