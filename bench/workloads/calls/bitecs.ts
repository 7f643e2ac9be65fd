import { removeEntity } from "bitecs";
import type { Cases } from "../../harness/case.js";
import { over } from "../bodies/bitecs.js";

export const cases: Cases = {
  churn: over((scene, data) => () => {
    const { ids, world } = scene;
    const last = ids.length - 1;
    for (let i = 0; i <= last; i++) {
      removeEntity(world, ids[data.picks[i]]);
      ids[data.picks[i]] = ids[last];
      ids[last] = scene.spawn(data, i);
    }
  }),
};
