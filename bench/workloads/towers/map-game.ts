// The game on a Map of plain objects for each kind of entity, which know each other by ids that count up.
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

const NOBODY = 0;

interface Enemy extends Recruit {
  pushX: number;
  pushY: number;
  burning: number;
  slowed: number;
}

/** It pierces two enemies, and stops at the third. */
interface Shot extends Point {
  vx: number;
  vy: number;
  life: number;
  first: number;
  second: number;
}

interface Healer extends Point {
  state: number;
  rest: number;
  ally: number;
}

function enemyOf({ x, y, kind, hp }: Recruit): Enemy {
  return { x, y, kind, hp, pushX: 0, pushY: 0, burning: 0, slowed: 0 };
}

export function mapGame(scene: Scene): Game {
  const enemies = new Map<number, Enemy>();
  const towers = new Map<number, Point & { bomber: boolean; reload: number }>();
  const healers = new Map<number, Healer>();
  const shots = new Map<number, Shot>();
  const bombs = new Map<number, Point & { flight: number }>();
  const loot = new Map<number, Point & { value: number; life: number }>();
  let nextId = NOBODY + 1;
  for (const recruit of scene.enemies) enemies.set(nextId++, enemyOf(recruit));
  for (const { x, y, bomber, reload } of scene.towers) towers.set(nextId++, { x, y, bomber, reload });
  for (const { x, y } of scene.healers) healers.set(nextId++, { x, y, state: RESTING, rest: 0, ally: NOBODY });
  /** The enemy's id for each of the grid's numbers. */
  const members: number[] = [];
  const grid = new Grid(enemies.size);
  let gold = 0;
  let escaped = 0;

  function index(): void {
    grid.clear();
    for (const [id, enemy] of enemies) members[grid.add(enemy.x, enemy.y)] = id;
    grid.sort();
  }

  function aim(): void {
    for (const tower of towers.values()) {
      if (tower.reload > 0) {
        tower.reload--;
        continue;
      }
      const { x, y } = tower;
      const nearest = grid.nearest(x, y, RANGE);
      if (nearest < 0) continue;
      const target = enemies.get(members[nearest]) as Enemy;
      if (tower.bomber) {
        bombs.set(nextId++, { x: target.x, y: target.y, flight: BOMB.flight });
        tower.reload = BOMB.reload;
      } else {
        const dx = target.x - x;
        const dy = target.y - y;
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        shots.set(nextId++, {
          x,
          y,
          vx: snap(dx * scale),
          vy: snap(dy * scale),
          life: SHOT.life,
          first: NOBODY,
          second: NOBODY,
        });
        tower.reload = SHOT.reload;
      }
    }
  }

  function shoot(): void {
    for (const [id, shot] of shots) {
      shot.x += shot.vx;
      shot.y += shot.vy;
      shot.life--;
      const { first, second } = shot;
      const hit = grid.nearest(shot.x, shot.y, SHOT.reach, (n) => members[n] !== first && members[n] !== second);
      if (hit >= 0) {
        const enemy = enemies.get(members[hit]) as Enemy;
        enemy.hp -= SHOT.damage;
        enemy.slowed = SLOW_TIME;
        if (first === NOBODY) shot.first = members[hit];
        else if (second === NOBODY) shot.second = members[hit];
        else shot.life = 0;
      }
      if (shot.life === 0) shots.delete(id);
    }
  }

  function explode(): void {
    for (const [id, bomb] of bombs) {
      if (--bomb.flight > 0) continue;
      for (let n = grid.near(bomb.x, bomb.y, BOMB.reach) - 1; n >= 0; n--) {
        const enemy = enemies.get(members[grid.found[n]]) as Enemy;
        enemy.hp -= BOMB.damage;
        enemy.burning = BURN_TIME;
      }
      bombs.delete(id);
    }
  }

  function isHurt(n: number): boolean {
    const enemy = enemies.get(members[n]) as Enemy;
    return enemy.hp > 0 && enemy.hp < FULL_HP[enemy.kind];
  }

  function heal(): void {
    for (const healer of healers.values()) {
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
      const ally = enemies.get(healer.ally);
      if (ally === undefined) {
        healer.state = RESTING;
        continue;
      }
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
    for (const enemy of enemies.values()) {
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
    for (const enemy of enemies.values()) {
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
    for (const enemy of enemies.values()) {
      if (enemy.slowed > 0) enemy.slowed--;
      if (enemy.burning > 0) {
        enemy.burning--;
        enemy.hp--;
      }
    }
  }

  function replace(): void {
    for (const [id, enemy] of enemies) {
      if (enemy.hp <= 0) loot.set(nextId++, { x: enemy.x, y: enemy.y, value: BOUNTY[enemy.kind], life: LOOT_TIME });
      else if (EXIT[tileAt(enemy.x, enemy.y)]) escaped++;
      else continue;
      enemies.delete(id);
    }
    while (enemies.size < scene.enemies.length) enemies.set(nextId++, enemyOf(scene.recruit()));
  }

  function collect(): void {
    for (const [id, coin] of loot) {
      if (--coin.life > 0) continue;
      gold += coin.value;
      loot.delete(id);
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
