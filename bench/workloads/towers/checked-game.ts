// The game on checked calls alone: no kernel, no column, and nothing that 0.2.0 lacks.
import { Arena, type Handle, NULL_HANDLE } from "slot-arena";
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

const POINT = { x: "f32", y: "f32" } as const;
const ENEMY = { ...POINT, kind: "u8", hp: "i16", pushX: "f32", pushY: "f32", burning: "u8", slowed: "u8" } as const;
type Enemy = Handle<typeof ENEMY>;

export function checkedGame(scene: Scene): Game {
  const enemies = new Arena(ENEMY);
  const towers = new Arena({ ...POINT, bomber: "bool", reload: "u8" });
  const healers = new Arena({ ...POINT, state: "u8", rest: "u8", ally: "handle" });
  // A shot pierces two enemies, and stops at the third.
  const shots = new Arena({ ...POINT, vx: "f32", vy: "f32", life: "u8", first: "handle", second: "handle" });
  const bombs = new Arena({ ...POINT, flight: "u8" });
  const loot = new Arena({ ...POINT, value: "u8", life: "u8" });
  for (const { x, y, kind, hp } of scene.enemies) enemies.insert({ x, y, kind, hp });
  for (const tower of scene.towers) towers.insert(tower);
  for (const { x, y } of scene.healers) healers.insert({ x, y, state: RESTING });
  /** The enemy for each of the grid's numbers. */
  const members: Enemy[] = [];
  const grid = new Grid(enemies.size);
  let gold = 0;
  let escaped = 0;

  function index(): void {
    grid.clear();
    for (const handle of enemies) {
      const enemy = enemies.ref(handle);
      members[grid.add(enemy.x, enemy.y)] = handle;
    }
    grid.sort();
  }

  function aim(): void {
    for (const handle of towers) {
      const tower = towers.ref(handle);
      if (tower.reload > 0) {
        tower.reload--;
        continue;
      }
      const { x, y } = tower;
      const nearest = grid.nearest(x, y, RANGE);
      if (nearest < 0) continue;
      const target = enemies.ref(members[nearest]);
      if (tower.bomber) {
        bombs.insert({ x: target.x, y: target.y, flight: BOMB.flight });
        tower.reload = BOMB.reload;
      } else {
        const dx = target.x - x;
        const dy = target.y - y;
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        shots.insert({ x, y, vx: snap(dx * scale), vy: snap(dy * scale), life: SHOT.life });
        tower.reload = SHOT.reload;
      }
    }
  }

  function shoot(): void {
    for (const handle of shots) {
      const shot = shots.ref(handle);
      shot.x += shot.vx;
      shot.y += shot.vy;
      shot.life--;
      const { first, second } = shot;
      const hit = grid.nearest(shot.x, shot.y, SHOT.reach, (id) => members[id] !== first && members[id] !== second);
      if (hit >= 0) {
        const enemy = enemies.ref(members[hit]);
        enemy.hp -= SHOT.damage;
        enemy.slowed = SLOW_TIME;
        if (first === NULL_HANDLE) shot.first = members[hit];
        else if (second === NULL_HANDLE) shot.second = members[hit];
        else shot.life = 0;
      }
      if (shot.life === 0) shots.remove(handle);
    }
  }

  function explode(): void {
    for (const handle of bombs) {
      const bomb = bombs.ref(handle);
      if (--bomb.flight > 0) continue;
      for (let n = grid.near(bomb.x, bomb.y, BOMB.reach) - 1; n >= 0; n--) {
        const enemy = enemies.ref(members[grid.found[n]]);
        enemy.hp -= BOMB.damage;
        enemy.burning = BURN_TIME;
      }
      bombs.remove(handle);
    }
  }

  function isHurt(id: number): boolean {
    const enemy = enemies.ref(members[id]);
    return enemy.hp > 0 && enemy.hp < FULL_HP[enemy.kind];
  }

  function heal(): void {
    for (const handle of healers) {
      const healer = healers.ref(handle);
      if (healer.state === RESTING) {
        if (healer.rest > 0) {
          healer.rest--;
          continue;
        }
        healer.rest = HEALER.rest;
        const hurt = grid.nearest(healer.x, healer.y, HEALER.sight, isHurt);
        if (hurt < 0) continue;
        healer.ally = members[hurt];
        healer.state = CHASING;
      }
      const allyHandle = healer.ally as Enemy;
      if (!enemies.has(allyHandle)) {
        healer.state = RESTING;
        continue;
      }
      const ally = enemies.ref(allyHandle);
      const dx = ally.x - healer.x;
      const dy = ally.y - healer.y;
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance > HEALER.reach) {
        healer.x += snap((dx / distance) * HEALER.speed);
        healer.y += snap((dy / distance) * HEALER.speed);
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
    for (const handle of enemies) {
      const enemy = enemies.ref(handle);
      let pushX = 0;
      let pushY = 0;
      // The enemy finds itself too, at an offset of zero.
      for (let n = grid.near(enemy.x, enemy.y, ELBOW_ROOM) - 1; n >= 0; n--) {
        const overlap = ELBOW_ROOM * ELBOW_ROOM - (foundX[n] * foundX[n] + foundY[n] * foundY[n]);
        pushX -= foundX[n] * overlap;
        pushY -= foundY[n] * overlap;
      }
      enemy.pushX = Math.min(Math.max(pushX * PUSH, -MAX_PUSH), MAX_PUSH);
      enemy.pushY = Math.min(Math.max(pushY * PUSH, -MAX_PUSH), MAX_PUSH);
    }
  }

  function march(): void {
    for (const handle of enemies) {
      const enemy = enemies.ref(handle);
      const { x, y } = enemy;
      const tile = tileAt(x, y);
      const speed = SPEED[enemy.kind] * (enemy.slowed > 0 ? SLOWED : 1);
      const toX = x + snap(FLOW_X[tile] * speed + enemy.pushX);
      const toY = y + snap(FLOW_Y[tile] * speed + enemy.pushY);
      // One axis at a time, so that it slides along a wall.
      const newX = WALL[tileAt(toX, y)] ? x : toX;
      enemy.x = newX;
      if (!WALL[tileAt(newX, toY)]) enemy.y = toY;
    }
  }

  function suffer(): void {
    for (const handle of enemies) {
      const enemy = enemies.ref(handle);
      if (enemy.slowed > 0) enemy.slowed--;
      if (enemy.burning > 0) {
        enemy.burning--;
        enemy.hp--;
      }
    }
  }

  function replace(): void {
    for (const handle of enemies) {
      const enemy = enemies.ref(handle);
      if (enemy.hp <= 0) loot.insert({ x: enemy.x, y: enemy.y, value: BOUNTY[enemy.kind], life: LOOT_TIME });
      else if (EXIT[tileAt(enemy.x, enemy.y)]) escaped++;
      else continue;
      enemies.remove(handle);
    }
    while (enemies.size < scene.enemies.length) enemies.insert(scene.recruit());
  }

  function collect(): void {
    for (const handle of loot) {
      const coin = loot.ref(handle);
      if (--coin.life > 0) continue;
      gold += coin.value;
      loot.remove(handle);
    }
  }

  return {
    systems: { index, aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: [...enemies.values()],
      others: [...shots.values(), ...bombs.values(), ...healers.values(), ...loot.values()],
      gold,
      escaped,
    }),
  };
}
