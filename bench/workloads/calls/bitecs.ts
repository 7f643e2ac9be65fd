import { removeEntity } from "bitecs";
import { over } from "../bodies/bitecs.js";
import type { Cases } from "../index.js";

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
