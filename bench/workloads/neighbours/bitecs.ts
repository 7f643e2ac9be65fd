// The demo's game with bitECS. It reuses ids, so a missile notes how many birds have had its target's.
import { addComponent, addEntity, asBuffer, createWorld, query, removeEntity } from "bitecs";
import { AGILITY, BLAST, FASTEST, FUEL, SLOWEST, THRUST } from "../../../examples/demo/flock/game/constants.js";
import { createGrid } from "../../../examples/demo/flock/game/grid.js";
import { type Game, Spawner } from "../../../examples/demo/flock/game/spawner.js";
import type { Cases } from "../../harness/case.js";
import { played } from "./scenes.js";

type Ids = Readonly<Uint32Array>;

function bitecsGame(entities: number): Game {
  const spawner = new Spawner(entities);
  const { width, height } = spawner;
  const grid = createGrid(spawner.birds, width, height);
  const { places, cellAt, x: sortedX, y: sortedY, vx: sortedVx, vy: sortedVy, ax, ay } = grid;
  const world = createWorld();
  const [x, y, vx, vy, fuel] = Array.from({ length: 5 }, () => new Float32Array(entities + 1));
  const [target, targetBirth, birth] = Array.from({ length: 3 }, () => new Int32Array(entities + 1));
  const hit = new Uint8Array(entities + 1);
  const Body = { x, y, vx, vy };
  const Bird = { birth };
  const Missile = { target, targetBirth, fuel, hit };
  const allBirds = (): Ids => query(world, [Body, Bird], asBuffer) as Ids;
  const allMissiles = (): Ids => query(world, [Body, Missile], asBuffer) as Ids;
  const hasTarget = (missile: number): boolean => birth[target[missile]] === targetBirth[missile];

  function steer(birds: Ids): void {
    for (let i = 0; i < birds.length; i++) places[i] = cellAt(x[birds[i]], y[birds[i]]);
    grid.sort(birds.length);
    for (let i = 0; i < birds.length; i++) {
      const id = birds[i];
      const place = places[i];
      sortedX[place] = x[id];
      sortedY[place] = y[id];
      sortedVx[place] = vx[id];
      sortedVy[place] = vy[id];
    }
    grid.steer();
  }

  function fly(birds: Ids, dt: number): void {
    for (let i = 0; i < birds.length; i++) {
      const id = birds[i];
      let speedX = vx[id] + ax[places[i]] * dt;
      let speedY = vy[id] + ay[places[i]] * dt;
      const speed = Math.sqrt(speedX * speedX + speedY * speedY);
      if (speed > FASTEST || (speed < SLOWEST && speed > 0)) {
        const scale = (speed > FASTEST ? FASTEST : SLOWEST) / speed;
        speedX *= scale;
        speedY *= scale;
      }
      let atX = x[id] + speedX * dt;
      let atY = y[id] + speedY * dt;
      if (atX < 0 || atX > width) {
        atX = atX < 0 ? 0 : width;
        speedX = -speedX;
      }
      if (atY < 0 || atY > height) {
        atY = atY < 0 ? 0 : height;
        speedY = -speedY;
      }
      x[id] = atX;
      y[id] = atY;
      vx[id] = speedX;
      vy[id] = speedY;
    }
  }

  function home(missiles: Ids, dt: number): void {
    for (let i = 0; i < missiles.length; i++) {
      const id = missiles[i];
      if (!hasTarget(id)) {
        fuel[id] = 0;
        continue;
      }
      const bird = target[id];
      const dx = x[bird] - x[id];
      const dy = y[bird] - y[id];
      const scale = THRUST / (Math.sqrt(dx * dx + dy * dy) || 1);
      vx[id] += (dx * scale - vx[id]) * (AGILITY * dt);
      vy[id] += (dy * scale - vy[id]) * (AGILITY * dt);
      x[id] += vx[id] * dt;
      y[id] += vy[id] * dt;
      hit[id] = (x[bird] - x[id]) ** 2 + (y[bird] - y[id]) ** 2 < BLAST * BLAST ? 1 : 0;
      fuel[id] = hit[id] ? 0 : fuel[id] - dt;
    }
  }

  function remove(missiles: Ids): void {
    // Backwards, since bitECS closes the gaps in the opposite order, and the contenders' rows must agree.
    for (let i = missiles.length - 1; i >= 0; i--) {
      const id = missiles[i];
      if (hit[id] && hasTarget(id)) {
        birth[target[id]]++;
        removeEntity(world, target[id]);
      }
      if (fuel[id] <= 0) removeEntity(world, id);
    }
  }

  function add(kind: object, start: Spawner): number {
    const id = addEntity(world);
    addComponent(world, id, Body);
    addComponent(world, id, kind);
    ({ x: x[id], y: y[id], vx: vx[id], vy: vy[id] } = start);
    return id;
  }

  function spawn(): void {
    const missiles = allMissiles().length;
    for (let count = allBirds().length; count < spawner.birds; count++) add(Bird, spawner.bird());
    const birds = allBirds();
    for (let count = missiles; count < spawner.missiles; count++) {
      const bird = birds[spawner.victim()];
      const id = add(Missile, spawner.missile(x[bird], y[bird]));
      target[id] = bird;
      targetBirth[id] = birth[bird];
      fuel[id] = FUEL;
      hit[id] = 0;
    }
  }

  spawn();
  return {
    frame(dt) {
      const birds = allBirds();
      steer(birds);
      fly(birds, dt);
      home(allMissiles(), dt);
      remove(allMissiles());
      spawn();
    },
    restart() {
      for (const id of [...allBirds(), ...allMissiles()]) removeEntity(world, id);
      spawner.rewind();
      spawn();
    },
    *values() {
      for (const id of [...allBirds(), ...allMissiles()]) yield* [x[id], y[id], vx[id], vy[id]];
    },
  };
}

export const cases: Cases = { game: (size) => played(bitecsGame(size)) };
