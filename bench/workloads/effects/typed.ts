import { dataFor, orderOf } from "../../data.js";
import type { Cases } from "../../harness/case.js";

export const cases: Cases = {
  total: (size) => {
    const { x, y, vx: charge, life: mass } = dataFor(size);
    const run = (): number => {
      let total = 0;
      for (let i = 0; i < size; i++) if (charge[i] > 0) total += mass[i] * Math.sqrt(x[i] * x[i] + y[i] * y[i]);
      return total;
    };
    return { run };
  },
  trail: (size) => {
    const { x, y, life: scent } = dataFor(size);
    const trail = new Float32Array(512 * 512);
    const run = (): void => {
      for (let i = 0; i < size; i++) trail[(y[i] >> 3) * 512 + (x[i] >> 3)] += scent[i];
    };
    return { run, xs: () => orderOf(trail) };
  },
};
