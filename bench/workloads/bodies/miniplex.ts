// An entity is its object. Loops go over the world's own array, which is faster than a query's iterator.
import { World } from "miniplex";
import type { Body } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { type Keyed, keyedCases } from "./keyed.js";

export function create<T extends Body>(): Keyed<Body, T> {
  const world = new World<T>();
  return {
    insert: (entity) => world.add(entity),
    // Unchecked, as its users write it.
    get: (entity) => entity as T,
    remove: (entity) => void world.remove(entity as T),
    clear: () => world.clear(),
    values: () => world.entities,
    sweep(step) {
      const { entities, size } = world;
      for (let i = size - 1; i >= 0; i--) if (!step(entities[i])) world.remove(entities[i]);
      return size - world.size;
    },
  };
}

export const cases: Cases = keyedCases(create);
