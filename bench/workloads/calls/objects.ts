// An array of plain objects. An entity is its index, which nothing checks and any removal may change.
import { BOUND, DT, dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import {
  type Body,
  body,
  LOW_HP,
  type Make,
  share,
  unit,
  type VectorBody,
  vectorBody,
  vectorUnit,
} from "./entities.js";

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

function churn(make: Make<Body>): (size: number) => Case {
  return over(make, (entities) => {
    const data = dataFor(entities.length);
    return () => {
      for (let i = 0; i < data.picks.length; i++) {
        entities[data.picks[i]] = entities[entities.length - 1];
        entities.pop();
        entities.push(make(data, i));
      }
    };
  });
}

function access(entities: Body[]): () => void {
  const { picks } = dataFor(entities.length);
  return () => {
    for (let i = 0; i < picks.length; i++) {
      const e = entities[picks[i]];
      e.x += e.vx;
    }
  };
}

function vectorAccess(entities: VectorBody[]): () => void {
  const { picks } = dataFor(entities.length);
  return () => {
    for (let i = 0; i < picks.length; i++) {
      const e = entities[picks[i]];
      e.pos.x += e.vel.x;
    }
  };
}

export const cases: Cases = {
  access: over(body, access),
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
  churn: churn(body),
  loop: over(body, (entities) => () => {
    let count = 0;
    for (const e of entities) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
  "vector-access": over(vectorBody, vectorAccess),
  "vector-loop": over(vectorBody, (entities) => () => {
    for (const e of entities) {
      e.pos.x += e.vel.x * DT;
      e.pos.y += e.vel.y * DT;
    }
  }),
  "mixed-access": over(unit, access),
  "mixed-get": over(unit, (entities) => {
    const { picks } = dataFor(entities.length);
    return () => {
      let total = 0;
      for (let i = 0; i < picks.length; i++) {
        const e = entities[picks[i]];
        total += e.x + e.hp;
      }
      return total;
    };
  }),
  "mixed-set": over(unit, (entities) => {
    const { vx, picks } = dataFor(entities.length);
    return () => {
      for (let i = 0; i < picks.length; i++) {
        const e = entities[picks[i]];
        e.x = vx[i];
        e.hp = i & 511;
      }
    };
  }),
  "mixed-churn": churn(unit),
  "mixed-loop": over(unit, (entities) => () => {
    let count = 0;
    for (const e of entities) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.hp < LOW_HP) count++;
    }
    return count;
  }),
  "mixed-vector-access": over(vectorUnit, vectorAccess),
};
