// What each contender must do. Entities have x, y, vx and vy; in `frame` they have `life` too.
export const WORKLOADS = {
  update: "x += vx * dt; y += vy * dt",
  read: "read x of entities picked at random",
  churn: "remove one at random, insert one",
  spawn: "insert all from arrays, then remove all",
  grow: "insert one by one into a new, empty store",
  frame: "move, age, remove the expired 1%, spawn as many",
  filter: "remove the 10% with x below a bound",
  sum: "sum of x",
  min: "least x",
  max: "greatest x",
  count: "count the 10% with x below a bound",
  iterate: "x += vx on each entity in turn",
  access: "x += vx on entities picked at random",
  sort: "sort shuffled entities by x",
  copy: "overwrite a store with another",
  clone: "make an independent copy",
  save: "save to bytes or text, and load",
} as const;

export type Workload = keyof typeof WORKLOADS;

export interface Case {
  /** The timed work, which covers as many entities as the case was made for. It returns what it computed, if anything. */
  run(): unknown;
  /** Untimed, before each run. */
  reset?(): void;
  /** The values of x, for a case that changes them. */
  xs?(): Iterable<number>;
  /** WebAssembly memory, which the engine's own figures leave out. */
  wasmBytes?(): number;
}

/** A contender's cases. A key is a workload, or a workload and the idiom used: "update: addScaled". */
export type Cases = { readonly [key in Workload | `${Workload}: ${string}`]?: (size: number) => Case };

export const CONTENDERS = {
  arena: { label: "slot-arena", detectsStale: "yes", load: () => import("./contenders/arena.js") },
  objects: { label: "array of objects", detectsStale: "no", load: () => import("./contenders/objects.js") },
  typed: { label: "typed arrays", detectsStale: "no", load: () => import("./contenders/typed.js") },
  map: { label: "Map", detectsStale: "yes", load: () => import("./contenders/map.js") },
  slotmap: { label: "JS slot map", detectsStale: "yes", load: () => import("./contenders/slotmap.js") },
  bitecs: { label: "bitECS", detectsStale: "no", load: () => import("./contenders/bitecs.js") },
  koota: { label: "koota", detectsStale: "for 255 reuses", load: () => import("./contenders/koota.js") },
  miniplex: { label: "miniplex", detectsStale: "by world.has", load: () => import("./contenders/miniplex.js") },
} as const;

export type Contender = keyof typeof CONTENDERS;
