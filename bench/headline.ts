// What a plain `npm run bench` measures, which is every figure in the README.
import type { Contender } from "./harness/contenders.js";
import type { Section, Way } from "./harness/report/headline.js";

const way = (label: string, contender: Contender, key: string): Way => ({ label, contender, key });
const objects = (key: string): Way => way("plain objects", "objects", key);
const typed = (key: string): Way => way("typed arrays, no handles", "typed", key);

const REFS = way("slot-arena refs", "arena", "towers: refs");
const FUNCTION_KERNELS = way("slot-arena function kernels", "arena", "towers: function kernels");

/** The one that the chart shows. */
export const GAME: Section = {
  work: "Tower-defence game, 10,000 enemies",
  size: 10_000,
  unit: "ms a frame",
  ways: [
    objects("towers"),
    way("bitECS", "bitecs", "towers"),
    way("koota", "koota", "towers"),
    REFS,
    FUNCTION_KERNELS,
    way("slot-arena text kernels", "arena", "towers: text kernels"),
  ],
};

export const HEADLINE: readonly Section[] = [
  GAME,
  {
    work: "Tower-defence game, 1,000 enemies",
    size: 1000,
    unit: "ms a frame",
    ways: [objects("towers"), REFS, FUNCTION_KERNELS],
  },
  {
    work: "Particle frame, 100,000 particles",
    size: 100_000,
    unit: "ms a frame",
    ways: [objects("frame"), typed("frame"), way("slot-arena", "arena", "frame: any order")],
  },
  {
    work: "Memory, four numbers an entity",
    size: 100_000,
    unit: "bytes an entity",
    ways: [
      objects("footprint"),
      typed("footprint"),
      way("slot-arena", "arena", "footprint"),
      way("slot-arena, each with a ref", "arena", "footprint: with refs"),
    ],
  },
  {
    work: "Remove one of 10,000, insert one",
    size: 10_000,
    unit: "ns an entity",
    ways: [way("plain objects, pop and push", "objects", "churn"), way("slot-arena", "arena", "churn: insert({…})")],
  },
  {
    work: "pos += vel * dt, 10,000 entities",
    size: 10_000,
    unit: "ns an entity",
    ways: [
      objects("vector-loop"),
      way("slot-arena refs", "arena", "vector-loop: refs"),
      way("slot-arena function kernel", "arena", "vector-loop: function kernel"),
    ],
  },
];
