// One trait, a cached query, and `useStores`, which koota documents as its fastest loop.
import { createQuery, createWorld, type Entity, getStore, trait, type World } from "koota";
import { type Data, DT, dataFor, LIFE } from "../data.js";
import type { Case, Cases } from "../workloads.js";

const Body = trait({ x: 0, y: 0, vx: 0, vy: 0 });
const Particle = trait({ x: 0, y: 0, vx: 0, vy: 0, life: 0 });
const bodies = createQuery(Body);
const particles = createQuery(Particle);

function spawnBody(world: World, { x, y, vx, vy }: Data, i: number): Entity {
  return world.spawn(Body({ x: x[i], y: y[i], vx: vx[i], vy: vy[i] }));
}

function spawnParticle(world: World, { x, y, vx, vy }: Data, i: number, life: number): void {
  world.spawn(Particle({ x: x[i], y: y[i], vx: vx[i], vy: vy[i], life }));
}

function over(make: (world: World, entities: Entity[], data: Data) => () => unknown): (size: number) => Case {
  return (size) => {
    const world = createWorld();
    const data = dataFor(size);
    const entities = Array.from({ length: size }, (_, i) => spawnBody(world, data, i));
    return {
      run: make(world, entities, data),
      xs: () => Array.from(world.query(bodies), (entity) => getStore(world, Body).x[entity.id()]),
    };
  };
}

export const cases: Cases = {
  update: over((world) => () => {
    world.query(bodies).useStores(([{ x, y, vx, vy }], entities) => {
      for (let i = 0; i < entities.length; i++) {
        const id = entities[i].id();
        x[id] += vx[id] * DT;
        y[id] += vy[id] * DT;
      }
    });
  }),
  read: over((world, all, { picks }) => {
    const entities = Array.from(picks, (i) => all[i]);
    return () => {
      const { x } = getStore(world, Body);
      let total = 0;
      for (let i = 0; i < entities.length; i++) if (world.has(entities[i])) total += x[entities[i].id()];
      return total;
    };
  }),
  churn: over((world, entities, data) => () => {
    const last = entities.length - 1;
    for (let i = 0; i <= last; i++) {
      entities[data.picks[i]].destroy();
      entities[data.picks[i]] = entities[last];
      entities[last] = spawnBody(world, data, i);
    }
  }),
  frame: (size) => {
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
