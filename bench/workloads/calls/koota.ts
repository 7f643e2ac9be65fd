import type { Cases } from "../../harness/case.js";
import { over, spawnBody } from "../bodies/koota.js";

export const cases: Cases = {
  churn: over((world, entities, data) => () => {
    const last = entities.length - 1;
    for (let i = 0; i <= last; i++) {
      entities[data.picks[i]].destroy();
      entities[data.picks[i]] = entities[last];
      entities[last] = spawnBody(world, data, i);
    }
  }),
};
