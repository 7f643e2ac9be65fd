// An entity is its object. Loops go over the world's own array, which is faster than a query's iterator.
import { World } from "miniplex";
import { Body, DT, dataFor, LIFE, Particle, xsOf } from "../../data.js";
import type { Cases } from "../../harness/case.js";

export const cases: Cases = {
  footprint: (size) => {
    const world = new World<Body>();
    for (let i = 0; i < size; i++) world.add(new Body(dataFor(size), i));
    return {
      run() {
        for (const body of world.entities) body.x += body.vx * DT;
      },
    };
  },
  frame: (size) => {
    const data = dataFor(size);
    const world = new World<Particle>();
    for (let i = 0; i < size; i++) world.add(new Particle(data, i, data.life[i]));
    return {
      run() {
        const { entities } = world;
        for (let i = entities.length - 1; i >= 0; i--) {
          const particle = entities[i];
          particle.x += particle.vx * DT;
          particle.y += particle.vy * DT;
          if (--particle.life <= 0) world.remove(particle);
        }
        for (let i = 0; entities.length < size; i++) world.add(new Particle(data, i, LIFE));
      },
      xs: () => xsOf(world.entities),
    };
  },
};
