// A Map of plain objects, by ids that count up.
import { BOUND, DT, dataFor, picked } from "../../data.js";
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

/** A case over a full Map. `work` returns the timed function. */
function over<E extends Body | VectorBody>(
  make: Make<E>,
  work: (map: Map<number, E>, all: number[]) => () => unknown,
): (size: number) => Case {
  return (size) => {
    const all = Array.from({ length: size }, (_, id) => id);
    const map = new Map(all.map((id) => [id, make(dataFor(size), id)]));
    return { run: work(map, all), xs: () => Array.from(map.values(), share) };
  };
}

function churn(make: Make<Body>): (size: number) => Case {
  return over(make, (map, all) => {
    const data = dataFor(all.length);
    const last = all.length - 1;
    let nextId = all.length;
    return () => {
      for (let i = 0; i <= last; i++) {
        map.delete(all[data.picks[i]]);
        all[data.picks[i]] = all[last];
        all[last] = nextId;
        map.set(nextId++, make(data, i));
      }
    };
  });
}

function access(map: Map<number, Body>, all: number[]): () => void {
  const ids = picked(all);
  return () => {
    for (let i = 0; i < ids.length; i++) {
      const e = map.get(ids[i]);
      if (e === undefined) continue;
      e.x += e.vx;
    }
  };
}

function vectorAccess(map: Map<number, VectorBody>, all: number[]): () => void {
  const ids = picked(all);
  return () => {
    for (let i = 0; i < ids.length; i++) {
      const e = map.get(ids[i]);
      if (e === undefined) continue;
      e.pos.x += e.vel.x;
    }
  };
}

export const cases: Cases = {
  access: over(body, access),
  get: over(body, (map, all) => {
    const ids = picked(all);
    return () => {
      let total = 0;
      for (let i = 0; i < ids.length; i++) {
        const e = map.get(ids[i]);
        if (e === undefined) continue;
        total += e.x + e.vx;
      }
      return total;
    };
  }),
  set: over(body, (map, all) => {
    const { vx, vy } = dataFor(all.length);
    const ids = picked(all);
    return () => {
      for (let i = 0; i < ids.length; i++) {
        const e = map.get(ids[i]);
        if (e === undefined) continue;
        e.x = vx[i];
        e.y = vy[i];
      }
    };
  }),
  churn: churn(body),
  loop: over(body, (map) => () => {
    let count = 0;
    for (const e of map.values()) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
  "vector-access": over(vectorBody, vectorAccess),
  "mixed-access": over(unit, access),
  "mixed-get": over(unit, (map, all) => {
    const ids = picked(all);
    return () => {
      let total = 0;
      for (let i = 0; i < ids.length; i++) {
        const e = map.get(ids[i]);
        if (e === undefined) continue;
        total += e.x + e.hp;
      }
      return total;
    };
  }),
  "mixed-set": over(unit, (map, all) => {
    const { vx } = dataFor(all.length);
    const ids = picked(all);
    return () => {
      for (let i = 0; i < ids.length; i++) {
        const e = map.get(ids[i]);
        if (e === undefined) continue;
        e.x = vx[i];
        e.hp = i & 511;
      }
    };
  }),
  "mixed-churn": churn(unit),
  "mixed-loop": over(unit, (map) => () => {
    let count = 0;
    for (const e of map.values()) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.hp < LOW_HP) count++;
    }
    return count;
  }),
  "mixed-vector-access": over(vectorUnit, vectorAccess),
};
