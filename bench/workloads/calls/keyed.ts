import { Body, dataFor, picked } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { type Create, casesOver } from "../bodies/keyed.js";

export function keyedCases<Key>(create: Create<Key>): Cases {
  const over = casesOver(create);
  return {
    churn: over((store, keys) => {
      const data = dataFor(keys.length);
      const last = keys.length - 1;
      return () => {
        for (let i = 0; i <= last; i++) {
          store.remove(keys[data.picks[i]]);
          keys[data.picks[i]] = keys[last];
          keys[last] = store.insert(new Body(data, i));
        }
      };
    }),
    access: over((store, all) => {
      const keys = picked(all);
      return () => {
        for (let i = 0; i < keys.length; i++) {
          const body = store.get(keys[i]);
          if (body !== undefined) body.x += body.vx;
        }
      };
    }),
  };
}
