import type { Cases } from "../../harness/case.js";
import { over } from "../bodies/typed.js";

export const cases: Cases = {
  churn: over((bodies, data) => () => {
    for (let i = 0; i < data.picks.length; i++) {
      bodies.copy(data.picks[i], --bodies.size);
      bodies.push(data, i);
    }
  }),
  access: over((bodies, { picks }) => () => {
    const { x, vx } = bodies;
    for (let i = 0; i < picks.length; i++) x[picks[i]] += vx[picks[i]];
  }),
};
