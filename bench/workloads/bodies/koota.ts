// One trait, a cached query, and `useStores`, which koota documents as its fastest loop. Each `world.query` copies
// the list of entities, and a large array takes fresh pages in Node, so one case keeps a list of its own.
import { createQuery, createWorld, type Entity, getStore, trait, type World } from "koota";
import { type Data, DT, dataFor, LIFE } from "../../data.js";
import type { Cases } from "../../harness/case.js";

const Body = trait({ x: 0, y: 0, vx: 0, vy: 0 });
const Particle = trait({ x: 0, y: 0, vx: 0, vy: 0, life: 0 });
const bodies = createQuery(Body);
const particles = createQuery(Particle);

function spawnParticle(world: World, { x, y, vx, vy }: Data, i: number, life: number): Entity {
  return world.spawn(Particle({ x: x[i], y: y[i], vx: vx[i], vy: vy[i], life }));
}

function move([{ x, y, vx, vy }]: [Record<"x" | "y" | "vx" | "vy", number[]>], entities: readonly Entity[]): void {
  for (let i = 0; i < entities.length; i++) {
    const id = entities[i].id();
    x[id] += vx[id] * DT;
    y[id] += vy[id] * DT;
  }
}

export const cases: Cases = {
  footprint: (size) => {
    const world = createWorld();
    const { x, y, vx, vy } = dataFor(size);
    for (let i = 0; i < size; i++) world.spawn(Body({ x: x[i], y: y[i], vx: vx[i], vy: vy[i] }));
    return { run: () => void world.query(bodies).useStores(move) };
  },
  "frame: own list": (size) => {
    const world = createWorld();
    const data = dataFor(size);
    const entities = Array.from(data.life, (life, i) => spawnParticle(world, data, i, life));
    return {
      run() {
        const { x, y, vx, vy, life } = getStore(world, Particle);
        for (let i = entities.length - 1; i >= 0; i--) {
          const id = entities[i].id();
          x[id] += vx[id] * DT;
          y[id] += vy[id] * DT;
          if (--life[id] > 0) continue;
          entities[i].destroy();
          entities[i] = entities[entities.length - 1];
          entities.pop();
        }
        for (let i = 0; entities.length < size; i++) entities.push(spawnParticle(world, data, i, LIFE));
      },
      xs: () => Array.from(world.query(particles), (entity) => getStore(world, Particle).x[entity.id()]),
    };
  },
  "frame: query": (size) => {
    const world = createWorld();
    const data = dataFor(size);
    for (let i = 0; i < size; i++) spawnParticle(world, data, i, data.life[i]);
    return {
      run() {
        const expired: Entity[] = [];
        world.query(particles).useStores(([{ x, y, vx, vy, life }], entities) => {
          for (let i = 0; i < entities.length; i++) {
            const id = entities[i].id();
            x[id] += vx[id] * DT;
            y[id] += vy[id] * DT;
            if (--life[id] <= 0) expired.push(entities[i]);
          }
        });
        for (const entity of expired) entity.destroy();
        for (let i = 0; i < expired.length; i++) spawnParticle(world, data, i, LIFE);
      },
      xs: () => Array.from(world.query(particles), (entity) => getStore(world, Particle).x[entity.id()]),
    };
  },
};
