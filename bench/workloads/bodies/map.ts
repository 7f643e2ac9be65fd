// A Map from ids that count up.
import type { Body } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { type Keyed, keyedCases } from "./keyed.js";

function create<T extends Body>(): Keyed<number, T> {
  const map = new Map<number, T>();
  let nextId = 0;
  return {
    insert(entity) {
      map.set(nextId, entity);
      return nextId++;
    },
    get: (id) => map.get(id),
    remove: (id) => void map.delete(id),
    clear: () => map.clear(),
    values: () => map.values(),
    sweep(step) {
      const { size } = map;
      for (const [id, entity] of map) if (!step(entity)) map.delete(id);
      return size - map.size;
    },
  };
}

export const cases: Cases = keyedCases(create);
