// The game on arrays of plain objects, which point at each other.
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

interface Enemy extends Recruit {
  pushX: number;
  pushY: number;
  burning: number;
  slowed: number;
  gone: boolean;
}

/** It pierces two enemies, and stops at the third. */
interface Shot extends Point {
  vx: number;
  vy: number;
  life: number;
  first: Enemy | null;
  second: Enemy | null;
}

interface Healer extends Point {
  state: number;
  rest: number;
  ally: Enemy | null;
}

function enemyOf({ x, y, kind, hp }: Recruit): Enemy {
  return { x, y, kind, hp, pushX: 0, pushY: 0, burning: 0, slowed: 0, gone: false };
}

function removeAt<T>(list: T[], i: number): void {
  list[i] = list[list.length - 1];
  list.pop();
}

export function objectGame(scene: Scene): Game {
  const enemies = scene.enemies.map(enemyOf);
  const towers = scene.towers.map(({ x, y, bomber, reload }) => ({ x, y, bomber, reload }));
  const healers = scene.healers.map(({ x, y }): Healer => ({ x, y, state: RESTING, rest: 0, ally: null }));
  const shots: Shot[] = [];
  const bombs: (Point & { flight: number })[] = [];
  const loot: (Point & { value: number; life: number })[] = [];
  const grid = new Grid(enemies.length);
  let gold = 0;
  let escaped = 0;

  function index(): void {
    grid.clear();
    for (const enemy of enemies) grid.add(enemy.x, enemy.y);
    grid.sort();
  }

  function aim(): void {
    for (const tower of towers) {
      if (tower.reload > 0) {
        tower.reload--;
        continue;
      }
      const { x, y } = tower;
      const nearest = grid.nearest(x, y, RANGE);
      if (nearest < 0) continue;
      const target = enemies[nearest];
      if (tower.bomber) {
        bombs.push({ x: target.x, y: target.y, flight: BOMB.flight });
        tower.reload = BOMB.reload;
      } else {
        const dx = target.x - x;
        const dy = target.y - y;
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        shots.push({ x, y, vx: snap(dx * scale), vy: snap(dy * scale), life: SHOT.life, first: null, second: null });
        tower.reload = SHOT.reload;
      }
    }
  }

  function shoot(): void {
    for (let i = shots.length - 1; i >= 0; i--) {
      const shot = shots[i];
      shot.x += shot.vx;
      shot.y += shot.vy;
      shot.life--;
      const { first, second } = shot;
      const hit = grid.nearest(shot.x, shot.y, SHOT.reach, (id) => enemies[id] !== first && enemies[id] !== second);
      if (hit >= 0) {
        const enemy = enemies[hit];
        enemy.hp -= SHOT.damage;
        enemy.slowed = SLOW_TIME;
        if (first === null) shot.first = enemy;
        else if (second === null) shot.second = enemy;
        else shot.life = 0;
      }
      if (shot.life === 0) removeAt(shots, i);
    }
  }

  function explode(): void {
    for (let i = bombs.length - 1; i >= 0; i--) {
      const bomb = bombs[i];
      if (--bomb.flight > 0) continue;
      for (let n = grid.near(bomb.x, bomb.y, BOMB.reach) - 1; n >= 0; n--) {
        const enemy = enemies[grid.found[n]];
        enemy.hp -= BOMB.damage;
        enemy.burning = BURN_TIME;
      }
      removeAt(bombs, i);
    }
  }

  function isHurt(id: number): boolean {
    const enemy = enemies[id];
    return enemy.hp > 0 && enemy.hp < FULL_HP[enemy.kind];
  }

  function heal(): void {
    for (const healer of healers) {
      if (healer.state === RESTING) {
        if (healer.rest > 0) {
          healer.rest--;
          continue;
        }
        healer.rest = HEALER.rest;
        const hurt = grid.nearest(healer.x, healer.y, HEALER.sight, isHurt);
        if (hurt < 0) continue;
        healer.ally = enemies[hurt];
        healer.state = CHASING;
      }
      const { ally } = healer;
      if (ally === null || ally.gone) {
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
    for (const enemy of enemies) {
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
    for (const enemy of enemies) {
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
    for (const enemy of enemies) {
      if (enemy.slowed > 0) enemy.slowed--;
      if (enemy.burning > 0) {
        enemy.burning--;
        enemy.hp--;
      }
    }
  }

  function replace(): void {
    for (let i = enemies.length - 1; i >= 0; i--) {
      const enemy = enemies[i];
      if (enemy.hp <= 0) loot.push({ x: enemy.x, y: enemy.y, value: BOUNTY[enemy.kind], life: LOOT_TIME });
      else if (EXIT[tileAt(enemy.x, enemy.y)]) escaped++;
      else continue;
      enemy.gone = true;
      removeAt(enemies, i);
    }
    while (enemies.length < scene.enemies.length) enemies.push(enemyOf(scene.recruit()));
  }

  function collect(): void {
    for (let i = loot.length - 1; i >= 0; i--) {
      const coin = loot[i];
      if (--coin.life > 0) continue;
      gold += coin.value;
      removeAt(loot, i);
    }
  }

  return {
    systems: { index, aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({ enemies, others: [...shots, ...bombs, ...healers, ...loot], gold, escaped }),
  };
}
