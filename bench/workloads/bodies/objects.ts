// An array of class objects. An entity is its index, which nothing checks and any removal may change.

import { BOUND, Body, DT, dataFor, LIFE, orderOf, Particle, xsOf } from "../../data.js";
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

/** A case that makes a new array from a full one. */
function derived(make: (bodies: Body[]) => Body[]): (size: number) => Case {
  return (size) => {
    const bodies = filled(size);
    let result: Body[];
    return {
      run: () => {
        result = make(bodies);
      },
      xs: () => xsOf(result),
    };
  };
}

export const cases: Cases = {
  update: over((bodies) => () => {
    for (let i = 0; i < bodies.length; i++) {
      const body = bodies[i];
      body.x += body.vx * DT;
      body.y += body.vy * DT;
    }
  }),
  read: over((bodies, size) => {
    const { picks } = dataFor(size);
    return () => {
      let total = 0;
      for (let i = 0; i < picks.length; i++) total += bodies[picks[i]].x;
      return total;
    };
  }),
  spawn: (size) => {
    const data = dataFor(size);
    const bodies: Body[] = [];
    return {
      run() {
        for (let i = 0; i < size; i++) bodies.push(new Body(data, i));
        const last = bodies[size - 1].x;
        bodies.length = 0;
        return last;
      },
    };
  },
  grow: (size) => {
    let bodies: Body[];
    return {
      run: () => {
        bodies = filled(size);
      },
      xs: () => xsOf(bodies),
    };
  },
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
  "filter: filter": derived((bodies) => bodies.filter((body) => body.x >= BOUND)),
  sum: over((bodies) => () => {
    let total = 0;
    for (let i = 0; i < bodies.length; i++) total += bodies[i].x;
    return total;
  }),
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
  "clone: structuredClone": derived((bodies) => structuredClone(bodies)),
  "save: JSON": derived((bodies) => JSON.parse(JSON.stringify(bodies))),
};
