export const CONTENDERS = {
  arena: { label: "slot-arena", detectsStale: "yes" },
  // The same cases, in a process or page that has imported "slot-arena/jit".
  jit: { label: "with the jit", detectsStale: "yes" },
  // The same cases, which the hosts bundle with the package of another commit.
  baseline: { label: "baseline", detectsStale: "yes" },
  "baseline-jit": { label: "baseline with the jit", detectsStale: "yes" },
  objects: { label: "array of objects", detectsStale: "no" },
  typed: { label: "typed arrays", detectsStale: "no" },
  map: { label: "Map", detectsStale: "yes" },
  slotmap: { label: "JS slot map", detectsStale: "yes" },
  bitecs: { label: "bitECS", detectsStale: "no" },
  koota: { label: "koota", detectsStale: "for 255 reuses" },
  miniplex: { label: "miniplex", detectsStale: "by world.has" },
  grid: { label: "hand-written grid", detectsStale: "no" },
  kdbush: { label: "kdbush", detectsStale: "no" },
  flatbush: { label: "flatbush", detectsStale: "no" },
  quadtree: { label: "d3-quadtree", detectsStale: "no" },
} as const;

export type Contender = keyof typeof CONTENDERS;

export function isBaseline(contender: Contender): boolean {
  return contender === "baseline" || contender === "baseline-jit";
}

/** Whether the contender is slot-arena in some form, and so runs the cases of "arena". */
export function isArena(contender: Contender): boolean {
  return contender === "arena" || contender === "jit" || isBaseline(contender);
}
