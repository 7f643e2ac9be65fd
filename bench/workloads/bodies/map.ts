// A Map from ids that count up.
import { Body, DT, dataFor, picked, xsOf } from "../../data.js";
import type { Cases } from "../../harness/case.js";

function filled(size: number): Map<number, Body> {
  const map = new Map<number, Body>();
  for (let id = 0; id < size; id++) map.set(id, new Body(dataFor(size), id));
  return map;
}

export const cases: Cases = {
  footprint: (size) => {
    const map = filled(size);
    return {
      run() {
        for (const body of map.values()) body.x += body.vx * DT;
      },
    };
  },
  read: (size) => {
    const map = filled(size);
    const ids = picked([...map.keys()]);
    return {
      run() {
        let total = 0;
        for (let i = 0; i < ids.length; i++) {
          const body = map.get(ids[i]);
          if (body !== undefined) total += body.x;
        }
        return total;
      },
      xs: () => xsOf(map.values()),
    };
  },
};
