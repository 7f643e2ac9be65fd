/** The name that the tables give each. */
export const CONTENDERS = {
  arena: "slot-arena",
  // The same cases, in a process or page that has imported "slot-arena/jit".
  jit: "with the jit",
  // The same cases, which the hosts bundle with the package of another commit.
  baseline: "baseline",
  "baseline-jit": "baseline with the jit",
  objects: "plain objects",
  typed: "typed arrays",
  map: "Map",
  bitecs: "bitECS",
  koota: "koota",
  miniplex: "miniplex",
  grid: "hand-written grid",
  kdbush: "kdbush",
  flatbush: "flatbush",
  quadtree: "d3-quadtree",
} as const;

export type Contender = keyof typeof CONTENDERS;

export function isBaseline(contender: Contender): boolean {
  return contender === "baseline" || contender === "baseline-jit";
}

/** Whether the contender is slot-arena in some form, and so runs the cases of "arena". */
export function isArena(contender: Contender): boolean {
  return contender === "arena" || contender === "jit" || isBaseline(contender);
}
