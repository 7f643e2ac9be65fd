// An array of plain objects. An entity is its index, which nothing checks and any removal may change.
import { BOUND, DT, dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { type Body, body, type Make, share, type VectorBody, vectorBody } from "./entities.js";

/** A case over a full array. `work` returns the timed function. */
function over<E extends Body | VectorBody>(
  make: Make<E>,
  work: (entities: E[]) => () => unknown,
): (size: number) => Case {
  return (size) => {
    const entities = Array.from({ length: size }, (_, i) => make(dataFor(size), i));
    return { run: work(entities), xs: () => entities.map(share) };
  };
}

export const cases: Cases = {
  access: over(body, (entities) => {
    const { picks } = dataFor(entities.length);
    return () => {
      for (let i = 0; i < picks.length; i++) {
        const e = entities[picks[i]];
        e.x += e.vx;
      }
    };
  }),
  get: over(body, (entities) => {
    const { picks } = dataFor(entities.length);
    return () => {
      let total = 0;
      for (let i = 0; i < picks.length; i++) {
        const e = entities[picks[i]];
        total += e.x + e.vx;
      }
      return total;
    };
  }),
  set: over(body, (entities) => {
    const { vx, vy, picks } = dataFor(entities.length);
    return () => {
      for (let i = 0; i < picks.length; i++) {
        const e = entities[picks[i]];
        e.x = vx[i];
        e.y = vy[i];
      }
    };
  }),
  churn: over(body, (entities) => {
    const data = dataFor(entities.length);
    return () => {
      for (let i = 0; i < data.picks.length; i++) {
        entities[data.picks[i]] = entities[entities.length - 1];
        entities.pop();
        entities.push(body(data, i));
      }
    };
  }),
  loop: over(body, (entities) => () => {
    let count = 0;
    for (const e of entities) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
  "vector-loop": over(vectorBody, (entities) => () => {
    for (const e of entities) {
      e.pos.x += e.vel.x * DT;
      e.pos.y += e.vel.y * DT;
    }
  }),
};
