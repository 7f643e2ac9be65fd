// The game in bitECS, with components of typed arrays, and the same grid as the plain objects have.
import { addComponent, addEntity, asBuffer, createWorld, query, removeComponent, removeEntity } from "bitecs";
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

export function bitecsGame(scene: Scene): Game {
  const world = createWorld();
  const room = 2 * scene.enemies.length + 1000;
  const floats = (): Float32Array => new Float32Array(room);
  const ints = (): Int32Array => new Int32Array(room);
  const Position = { x: floats(), y: floats() };
  // An id is soon reused, so whatever points at an enemy keeps its serial number. That is 0 once the enemy is gone.
  const Enemy = { serial: ints(), kind: new Uint8Array(room), hp: ints(), pushX: floats(), pushY: floats() };
  const Burning = { left: new Uint8Array(room) };
  const Slowed = { left: new Uint8Array(room) };
  const Tower = { bomber: new Uint8Array(room), reload: ints() };
  const Healer = { state: new Uint8Array(room), rest: ints(), ally: ints(), allySerial: ints() };
  // A shot pierces two enemies, and stops at the third.
  const Shot = { vx: floats(), vy: floats(), life: ints(), first: ints(), second: ints() };
  const Bomb = { flight: ints() };
  const Loot = { value: ints(), life: ints() };
  const { x: xs, y: ys } = Position;
  const all = (component: object) => query(world, [component], asBuffer) as Readonly<Uint32Array>;
  const grid = new Grid(scene.enemies.length);
  /** The enemies' ids, in the order in which the grid has them. It holds until one comes or goes. */
  let enemies: Readonly<Uint32Array>;
  let serials = 0;
  let gold = 0;
  let escaped = 0;

  function spawn(component: object, x: number, y: number): number {
    const id = addEntity(world);
    addComponent(world, id, Position);
    addComponent(world, id, component);
    xs[id] = x;
    ys[id] = y;
    return id;
  }

  function enlist({ x, y, kind, hp }: Recruit): void {
    const id = spawn(Enemy, x, y);
    Enemy.serial[id] = ++serials;
    Enemy.kind[id] = kind;
    Enemy.hp[id] = hp;
    Slowed.left[id] = 0;
  }

  scene.enemies.forEach(enlist);
  for (const { x, y, bomber, reload } of scene.towers) {
    const id = spawn(Tower, x, y);
    Tower.bomber[id] = Number(bomber);
    Tower.reload[id] = reload;
  }
  for (const { x, y } of scene.healers) Healer.state[spawn(Healer, x, y)] = RESTING;

  function index(): void {
    enemies = all(Enemy);
    grid.clear();
    for (let i = 0; i < enemies.length; i++) grid.add(xs[enemies[i]], ys[enemies[i]]);
    grid.sort();
  }

  function aim(): void {
    for (const tower of all(Tower)) {
      if (Tower.reload[tower] > 0) {
        Tower.reload[tower]--;
        continue;
      }
      const nearest = grid.nearest(xs[tower], ys[tower], RANGE);
      if (nearest < 0) continue;
      const target = enemies[nearest];
      if (Tower.bomber[tower]) {
        Bomb.flight[spawn(Bomb, xs[target], ys[target])] = BOMB.flight;
        Tower.reload[tower] = BOMB.reload;
      } else {
        const dx = xs[target] - xs[tower];
        const dy = ys[target] - ys[tower];
        const scale = SHOT.speed / (Math.sqrt(dx * dx + dy * dy) || 1);
        const shot = spawn(Shot, xs[tower], ys[tower]);
        Shot.vx[shot] = snap(dx * scale);
        Shot.vy[shot] = snap(dy * scale);
        Shot.life[shot] = SHOT.life;
        Shot.first[shot] = Shot.second[shot] = 0;
        Tower.reload[tower] = SHOT.reload;
      }
    }
  }

  function shoot(): void {
    const { serial } = Enemy;
    for (const shot of all(Shot)) {
      xs[shot] += Shot.vx[shot];
      ys[shot] += Shot.vy[shot];
      Shot.life[shot]--;
      const first = Shot.first[shot];
      const second = Shot.second[shot];
      const isNew = (i: number): boolean => serial[enemies[i]] !== first && serial[enemies[i]] !== second;
      const hit = grid.nearest(xs[shot], ys[shot], SHOT.reach, isNew);
      if (hit >= 0) {
        const enemy = enemies[hit];
        Enemy.hp[enemy] -= SHOT.damage;
        addComponent(world, enemy, Slowed);
        Slowed.left[enemy] = SLOW_TIME;
        if (first === 0) Shot.first[shot] = serial[enemy];
        else if (second === 0) Shot.second[shot] = serial[enemy];
        else Shot.life[shot] = 0;
      }
      if (Shot.life[shot] === 0) removeEntity(world, shot);
    }
  }

  function explode(): void {
    for (const bomb of all(Bomb)) {
      if (--Bomb.flight[bomb] > 0) continue;
      for (let n = grid.near(xs[bomb], ys[bomb], BOMB.reach) - 1; n >= 0; n--) {
        const enemy = enemies[grid.found[n]];
        Enemy.hp[enemy] -= BOMB.damage;
        addComponent(world, enemy, Burning);
        Burning.left[enemy] = BURN_TIME;
      }
      removeEntity(world, bomb);
    }
  }

  function isHurt(i: number): boolean {
    const hp = Enemy.hp[enemies[i]];
    return hp > 0 && hp < FULL_HP[Enemy.kind[enemies[i]]];
  }

  function heal(): void {
    const { state, rest } = Healer;
    for (const healer of all(Healer)) {
      if (state[healer] === RESTING) {
        if (rest[healer] > 0) {
          rest[healer]--;
          continue;
        }
        rest[healer] = HEALER.rest;
        const hurt = grid.nearest(xs[healer], ys[healer], HEALER.sight, isHurt);
        if (hurt < 0) continue;
        Healer.ally[healer] = enemies[hurt];
        Healer.allySerial[healer] = Enemy.serial[enemies[hurt]];
        state[healer] = CHASING;
      }
      const ally = Healer.ally[healer];
      if (Enemy.serial[ally] !== Healer.allySerial[healer]) {
        state[healer] = RESTING;
        continue;
      }
      const dx = xs[ally] - xs[healer];
      const dy = ys[ally] - ys[healer];
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance > HEALER.reach) {
        xs[healer] += snap((dx / distance) * HEALER.speed);
        ys[healer] += snap((dy / distance) * HEALER.speed);
        state[healer] = CHASING;
      } else if (state[healer] === CHASING) {
        state[healer] = HEALING;
      } else {
        const full = FULL_HP[Enemy.kind[ally]];
        Enemy.hp[ally] = Math.min(Enemy.hp[ally] + HEALER.cure, full);
        if (Enemy.hp[ally] === full) state[healer] = RESTING;
      }
    }
  }

  function separate(): void {
    const { foundX, foundY } = grid;
    const ids = all(Enemy);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      let pushX = 0;
      let pushY = 0;
      // The enemy finds itself too, at an offset of zero.
      for (let n = grid.near(xs[id], ys[id], ELBOW_ROOM) - 1; n >= 0; n--) {
        const overlap = ELBOW_ROOM * ELBOW_ROOM - (foundX[n] * foundX[n] + foundY[n] * foundY[n]);
        pushX -= foundX[n] * overlap;
        pushY -= foundY[n] * overlap;
      }
      Enemy.pushX[id] = Math.min(Math.max(pushX * PUSH, -MAX_PUSH), MAX_PUSH);
      Enemy.pushY[id] = Math.min(Math.max(pushY * PUSH, -MAX_PUSH), MAX_PUSH);
    }
  }

  function march(): void {
    const { kind, pushX, pushY } = Enemy;
    const ids = all(Enemy);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      const x = xs[id];
      const y = ys[id];
      const tile = tileAt(x, y);
      // Reading the timer is quicker than `hasComponent`.
      const speed = SPEED[kind[id]] * (Slowed.left[id] > 0 ? SLOWED : 1);
      const toX = x + snap(FLOW_X[tile] * speed + pushX[id]);
      const toY = y + snap(FLOW_Y[tile] * speed + pushY[id]);
      // One axis at a time, so that it slides along a wall.
      const newX = WALL[tileAt(toX, y)] ? x : toX;
      xs[id] = newX;
      if (!WALL[tileAt(newX, toY)]) ys[id] = toY;
    }
  }

  function suffer(): void {
    for (const id of all(Slowed)) if (--Slowed.left[id] === 0) removeComponent(world, id, Slowed);
    for (const id of all(Burning)) {
      Enemy.hp[id]--;
      if (--Burning.left[id] === 0) removeComponent(world, id, Burning);
    }
  }

  function replace(): void {
    const ids = all(Enemy);
    let gone = 0;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (Enemy.hp[id] <= 0) {
        const coin = spawn(Loot, xs[id], ys[id]);
        Loot.value[coin] = BOUNTY[Enemy.kind[id]];
        Loot.life[coin] = LOOT_TIME;
      } else if (EXIT[tileAt(xs[id], ys[id])]) escaped++;
      else continue;
      Enemy.serial[id] = 0;
      removeEntity(world, id);
      gone++;
    }
    for (; gone > 0; gone--) enlist(scene.recruit());
  }

  function collect(): void {
    for (const coin of all(Loot)) {
      if (--Loot.life[coin] > 0) continue;
      gold += Loot.value[coin];
      removeEntity(world, coin);
    }
  }

  const pointOf = (id: number): Point => ({ x: xs[id], y: ys[id] });
  return {
    systems: { index, aim, shoot, explode, heal, separate, march, suffer, replace, collect },
    state: () => ({
      enemies: Array.from(all(Enemy), (id) => ({ ...pointOf(id), kind: Enemy.kind[id], hp: Enemy.hp[id] })),
      others: [Shot, Bomb, Healer, Loot].flatMap((component) => Array.from(all(component), pointOf)),
      gold,
      escaped,
    }),
  };
}
