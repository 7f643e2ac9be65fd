// The game in koota, with the same grid as the plain objects have. Its loops read the stores, which koota documents
// as its fastest way.
import { createQuery, createWorld, type Entity, getStore, trait } from "koota";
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

const NOBODY = -1 as Entity;

const Position = trait({ x: 0, y: 0 });
const Enemy = trait({ kind: 0, hp: 0, pushX: 0, pushY: 0 });
const Burning = trait({ left: 0 });
const Slowed = trait({ left: 0 });
const Tower = trait({ bomber: false, reload: 0 });
const Healer = trait({ state: RESTING, rest: 0, ally: NOBODY });
/** It pierces two enemies, and stops at the third. */
const Shot = trait({ vx: 0, vy: 0, life: SHOT.life as number, first: NOBODY, second: NOBODY });
const Bomb = trait({ flight: BOMB.flight as number });
const Loot = trait({ value: 0, life: LOOT_TIME });

const ENEMIES = createQuery(Enemy);
const BURNING = createQuery(Burning);
const SLOW = createQuery(Slowed);
const TOWERS = createQuery(Tower);
const HEALERS = createQuery(Healer);
const SHOTS = createQuery(Shot);
const BOMBS = createQuery(Bomb);
const LOOT = createQuery(Loot);

export function kootaGame(scene: Scene): Game {
  const world = createWorld();
  const enlist = ({ x, y, kind, hp }: Recruit): Entity => world.spawn(Position({ x, y }), Enemy({ kind, hp }));
  scene.enemies.forEach(enlist);
  for (const { x, y, bomber, reload } of scene.towers) world.spawn(Position({ x, y }), Tower({ bomber, reload }));
  for (const { x, y } of scene.healers) world.spawn(Position({ x, y }), Healer);
  const { x: xs, y: ys } = getStore(world, Position);
  const { kind, hp, pushX, pushY } = getStore(world, Enemy);
  const grid = new Grid(scene.enemies.length);
  /** In the order in which the grid has them. A query copies its list, so this one serves for the whole frame. */
  let enemies: readonly Entity[] = [];
  let gold = 0;
  let escaped = 0;

  function index(): void {
    enemies = world.query(ENEMIES);
    grid.clear();
    for (let i = 0; i < enemies.length; i++) {
      const id = enemies[i].id();
      grid.add(xs[id], ys[id]);
    }
    grid.sort();
  }

  function aim(): void {
    world.query(TOWERS).useStores(([{ bomber, reload }], towers) => {
      for (const tower of towers) {
        const id = tower.id();
        if (reload[id] > 0) {
          reload[id]--;
          continue;
        }
        const nearest = grid.nearest(xs[id], ys[id], RANGE);
        if (nearest < 0) continue;
        const target = enemies[nearest].id();
        if (bomber[id]) {
          world.spawn(Position({ x: xs[target], y: ys[target] }), Bomb);
          reload[id] = BOMB.reload;
        } else {
          const dx = xs[target] - xs[id];
          const dy = ys[target] - ys[id];
          const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
          world.spawn(Position({ x: xs[id], y: ys[id] }), Shot({ vx: snap(dx * scale), vy: snap(dy * scale) }));
          reload[id] = SHOT.reload;
        }
      }
    });
  }

  function afflict(enemy: Entity, spell: typeof Burning, left: number): void {
    if (enemy.has(spell)) enemy.set(spell, { left }, false);
    else enemy.add(spell({ left }));
  }

  function shoot(): void {
    world.query(SHOTS).useStores(([{ vx, vy, life, first, second }], shots) => {
      for (const shot of shots) {
        const id = shot.id();
        xs[id] += vx[id];
        ys[id] += vy[id];
        life[id]--;
        const isNew = (i: number): boolean => enemies[i] !== first[id] && enemies[i] !== second[id];
        const hit = grid.nearest(xs[id], ys[id], SHOT.reach, isNew);
        if (hit >= 0) {
          const enemy = enemies[hit];
          hp[enemy.id()] -= SHOT.damage;
          afflict(enemy, Slowed, SLOW_TIME);
          if (first[id] === NOBODY) first[id] = enemy;
          else if (second[id] === NOBODY) second[id] = enemy;
          else life[id] = 0;
        }
        if (life[id] === 0) shot.destroy();
      }
    });
  }

  function explode(): void {
    world.query(BOMBS).useStores(([{ flight }], bombs) => {
      for (const bomb of bombs) {
        const id = bomb.id();
        if (--flight[id] > 0) continue;
        for (let n = grid.near(xs[id], ys[id], BOMB.reach) - 1; n >= 0; n--) {
          const enemy = enemies[grid.found[n]];
          hp[enemy.id()] -= BOMB.damage;
          afflict(enemy, Burning, BURN_TIME);
        }
        bomb.destroy();
      }
    });
  }

  function isHurt(i: number): boolean {
    const id = enemies[i].id();
    return hp[id] > 0 && hp[id] < FULL_HP[kind[id]];
  }

  function heal(): void {
    world.query(HEALERS).useStores(([{ state, rest, ally }], healers) => {
      for (const healer of healers) {
        const id = healer.id();
        if (state[id] === RESTING) {
          if (rest[id] > 0) {
            rest[id]--;
            continue;
          }
          rest[id] = HEALER.rest;
          const hurt = grid.nearest(xs[id], ys[id], HEALER.sight, isHurt);
          if (hurt < 0) continue;
          ally[id] = enemies[hurt];
          state[id] = CHASING;
        }
        if (!world.has(ally[id])) {
          state[id] = RESTING;
          continue;
        }
        const other = ally[id].id();
        const dx = xs[other] - xs[id];
        const dy = ys[other] - ys[id];
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (distance > HEALER.reach) {
          xs[id] += snap((dx / distance) * HEALER.speed);
          ys[id] += snap((dy / distance) * HEALER.speed);
          state[id] = CHASING;
        } else if (state[id] === CHASING) {
          state[id] = HEALING;
        } else {
          const full = FULL_HP[kind[other]];
          hp[other] = Math.min(hp[other] + HEALER.cure, full);
          if (hp[other] === full) state[id] = RESTING;
        }
      }
    });
  }

  function separate(): void {
    const { foundX, foundY } = grid;
    for (let i = 0; i < enemies.length; i++) {
      const id = enemies[i].id();
      let x = 0;
      let y = 0;
      // The enemy finds itself too, at an offset of zero.
      for (let n = grid.near(xs[id], ys[id], ELBOW_ROOM) - 1; n >= 0; n--) {
        const overlap = ELBOW_ROOM * ELBOW_ROOM - (foundX[n] * foundX[n] + foundY[n] * foundY[n]);
        x -= foundX[n] * overlap;
        y -= foundY[n] * overlap;
      }
      pushX[id] = Math.min(Math.max(x * PUSH, -MAX_PUSH), MAX_PUSH);
      pushY[id] = Math.min(Math.max(y * PUSH, -MAX_PUSH), MAX_PUSH);
    }
  }

  function march(): void {
    for (let i = 0; i < enemies.length; i++) {
      const id = enemies[i].id();
      const x = xs[id];
      const y = ys[id];
      const tile = tileAt(x, y);
      const speed = SPEED[kind[id]] * (enemies[i].has(Slowed) ? SLOWED : 1);
      const toX = x + snap(FLOW_X[tile] * speed + pushX[id]);
      const toY = y + snap(FLOW_Y[tile] * speed + pushY[id]);
      // One axis at a time, so that it slides along a wall.
      const newX = WALL[tileAt(toX, y)] ? x : toX;
      xs[id] = newX;
      if (!WALL[tileAt(newX, toY)]) ys[id] = toY;
    }
  }

  function suffer(): void {
    world.query(SLOW).useStores(([{ left }], slowed) => {
      for (const enemy of slowed) if (--left[enemy.id()] === 0) enemy.remove(Slowed);
    });
    world.query(BURNING).useStores(([{ left }], burning) => {
      for (const enemy of burning) {
        hp[enemy.id()]--;
        if (--left[enemy.id()] === 0) enemy.remove(Burning);
      }
    });
  }

  function replace(): void {
    let gone = 0;
    for (let i = 0; i < enemies.length; i++) {
      const id = enemies[i].id();
      if (hp[id] <= 0) world.spawn(Position({ x: xs[id], y: ys[id] }), Loot({ value: BOUNTY[kind[id]] }));
      else if (EXIT[tileAt(xs[id], ys[id])]) escaped++;
      else continue;
      enemies[i].destroy();
      gone++;
    }
    for (; gone > 0; gone--) enlist(scene.recruit());
  }

  function collect(): void {
    world.query(LOOT).useStores(([{ value, life }], loot) => {
      for (const coin of loot) {
        if (--life[coin.id()] > 0) continue;
        gold += value[coin.id()];
        coin.destroy();
      }
    });
  }

  const pointOf = (entity: Entity): Point => ({ x: xs[entity.id()], y: ys[entity.id()] });
  return {
    systems: { index, aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: world.query(ENEMIES).map((enemy) => ({ ...pointOf(enemy), kind: kind[enemy.id()], hp: hp[enemy.id()] })),
      others: [...world.query(SHOTS), ...world.query(BOMBS), ...world.query(HEALERS), ...world.query(LOOT)].map(
        pointOf,
      ),
      gold,
      escaped,
    }),
  };
}
