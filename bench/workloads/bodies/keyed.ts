// The cases of the contenders that keep objects under keys. Each process loads one of them, so no call is shared.
import { BOUND, Body, DT, dataFor, LIFE, Particle, picked, xsOf } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

export interface Keyed<Key, T extends Body> {
  insert(entity: T): Key;
  get(key: Key): T | undefined;
  remove(key: Key): void;
  clear(): void;
  values(): Iterable<T>;
  /** Removes those for which `step` returns false, and returns their number. */
  sweep(step: (entity: T) => boolean): number;
}

export type Create<Key> = <T extends Body>() => Keyed<Key, T>;

/** Makes cases over a full store. `make` returns the timed function. */
export function casesOver<Key>(create: Create<Key>) {
  return (make: (store: Keyed<Key, Body>, keys: Key[]) => () => unknown) =>
    (size: number): Case => {
      const store = create();
      const data = dataFor(size);
      const keys = Array.from({ length: size }, (_, i) => store.insert(new Body(data, i)));
      return { run: make(store, keys), xs: () => xsOf(store.values()) };
    };
}

export function keyedCases<Key>(create: Create<Key>): Cases {
  const insertAll = (store: Keyed<Key, Body>, size: number): Key => {
    const data = dataFor(size);
    for (let i = 0; i < size - 1; i++) store.insert(new Body(data, i));
    return store.insert(new Body(data, size - 1));
  };
  const over = casesOver(create);

  return {
    update: over((store) => () => {
      for (const body of store.values()) {
        body.x += body.vx * DT;
        body.y += body.vy * DT;
      }
    }),
    read: over((store, all) => {
      const keys = picked(all);
      return () => {
        let total = 0;
        for (let i = 0; i < keys.length; i++) {
          const body = store.get(keys[i]);
          if (body !== undefined) total += body.x;
        }
        return total;
      };
    }),
    spawn: (size) => {
      const store = create();
      return {
        run() {
          const last = store.get(insertAll(store, size))?.x;
          store.clear();
          return last;
        },
      };
    },
    grow: (size) => {
      let store: Keyed<Key, Body>;
      return {
        run() {
          store = create();
          insertAll(store, size);
        },
        xs: () => xsOf(store.values()),
      };
    },
    frame: (size) => {
      const data = dataFor(size);
      const store = create<Particle>();
      for (let i = 0; i < size; i++) store.insert(new Particle(data, i, data.life[i]));
      const step = (particle: Particle): boolean => {
        particle.x += particle.vx * DT;
        particle.y += particle.vy * DT;
        return --particle.life > 0;
      };
      return {
        run() {
          const expired = store.sweep(step);
          for (let i = 0; i < expired; i++) store.insert(new Particle(data, i, LIFE));
        },
        xs: () => xsOf(store.values()),
      };
    },
    filter: (size) => {
      let store: Keyed<Key, Body>;
      const keep = (body: Body): boolean => body.x >= BOUND;
      return {
        reset() {
          store = create();
          insertAll(store, size);
        },
        run: () => void store.sweep(keep),
        xs: () => xsOf(store.values()),
      };
    },
    iterate: over((store) => () => {
      for (const body of store.values()) body.x += body.vx;
    }),
  };
}
