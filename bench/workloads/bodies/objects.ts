// An array of class objects. An entity is its index, which nothing checks and any removal may change.

import { Body, DT, dataFor, LIFE, orderOf, Particle, xsOf } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

function filled(size: number): Body[] {
  const data = dataFor(size);
  const bodies: Body[] = [];
  for (let i = 0; i < size; i++) bodies.push(new Body(data, i));
  return bodies;
}

function over(make: (bodies: Body[], size: number) => () => unknown): (size: number) => Case {
  return (size) => {
    const bodies = filled(size);
    return { run: make(bodies, size), xs: () => xsOf(bodies) };
  };
}

const update = over((bodies) => () => {
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i];
    body.x += body.vx * DT;
    body.y += body.vy * DT;
  }
});

export const cases: Cases = {
  footprint: update,
  update,
  read: over((bodies, size) => {
    const { picks } = dataFor(size);
    return () => {
      let total = 0;
      for (let i = 0; i < picks.length; i++) total += bodies[picks[i]].x;
      return total;
    };
  }),
  frame: (size) => {
    const data = dataFor(size);
    const particles = Array.from(data.life, (life, i) => new Particle(data, i, life));
    return {
      run() {
        for (let i = particles.length - 1; i >= 0; i--) {
          const particle = particles[i];
          particle.x += particle.vx * DT;
          particle.y += particle.vy * DT;
          if (--particle.life > 0) continue;
          particles[i] = particles[particles.length - 1];
          particles.pop();
        }
        for (let i = 0; particles.length < size; i++) particles.push(new Particle(data, i, LIFE));
      },
      xs: () => xsOf(particles),
    };
  },
  iterate: over((bodies) => () => {
    for (const body of bodies) body.x += body.vx;
  }),
  sort: (size) => {
    const original = filled(size);
    let bodies: Body[];
    return {
      reset: () => {
        bodies = original.slice();
      },
      run: () => void bodies.sort((a, b) => a.x - b.x),
      xs: () => orderOf(xsOf(bodies)),
    };
  },
  "save: JSON": (size) => {
    const bodies = filled(size);
    let copy: Body[];
    return {
      run: () => {
        copy = JSON.parse(JSON.stringify(bodies));
      },
      xs: () => xsOf(copy),
    };
  },
};
