// A Map of plain objects, by ids that count up.
import { BOUND, DT, dataFor, picked } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { type Body, body, share } from "./entities.js";

/** A case over a full Map. `work` returns the timed function. */
function over(work: (map: Map<number, Body>, all: number[]) => () => unknown): (size: number) => Case {
  return (size) => {
    const all = Array.from({ length: size }, (_, id) => id);
    const map = new Map(all.map((id) => [id, body(dataFor(size), id)]));
    return { run: work(map, all), xs: () => Array.from(map.values(), share) };
  };
}

export const cases: Cases = {
  access: over((map, all) => {
    const ids = picked(all);
    return () => {
      for (let i = 0; i < ids.length; i++) {
        const e = map.get(ids[i]);
        if (e === undefined) continue;
        e.x += e.vx;
      }
    };
  }),
  get: over((map, all) => {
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
  set: over((map, all) => {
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
  churn: over((map, all) => {
    const data = dataFor(all.length);
    const last = all.length - 1;
    let nextId = all.length;
    return () => {
      for (let i = 0; i <= last; i++) {
        map.delete(all[data.picks[i]]);
        all[data.picks[i]] = all[last];
        all[last] = nextId;
        map.set(nextId++, body(data, i));
      }
    };
  }),
  loop: over((map) => () => {
    let count = 0;
    for (const e of map.values()) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
};
