import { Arena, type Handle } from "slot-arena";
import { dataFor, orderOf } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { useOtherVectors } from "../../harness/other-schemas.js";
import { vectorBody } from "../calls/entities.js";

const SHIP = { pos: "vec2", vel: "vec2", depth: "f32" } as const;
type Ships = Arena<typeof SHIP>;

interface Work {
  /** Untimed, once the arena is back as it was saved. */
  prepare?(arena: Ships, shuffled: Handle<typeof SHIP>[]): void;
  run(arena: Ships, shuffled: Handle<typeof SHIP>[], saved: Ships): unknown;
}

function takeRefs(arena: Ships): number {
  let total = 0;
  for (const handle of arena) {
    const ship = arena.ref(handle);
    total += ship.pos.x + ship.vel.x;
  }
  return total;
}

/** With refs, every entity has its ref and both vectors when a run starts. */
function over({ prepare, run }: Work, { withRefs = false } = {}): (size: number) => Case {
  return (size) => {
    useOtherVectors();
    const data = dataFor(size);
    const saved = new Arena(SHIP, { capacity: size });
    for (let i = 0; i < size; i++) saved.insert({ ...vectorBody(data, i), depth: data.y[i] });
    const arena = saved.clone();
    arena.sort("depth");
    const shuffled = [...arena];
    return {
      reset() {
        arena.copyFrom(saved);
        prepare?.(arena, shuffled);
        if (withRefs) takeRefs(arena);
      },
      run: () => run(arena, shuffled, saved),
      xs: () => orderOf(arena.column("depth")),
    };
  };
}

const remove: Work = {
  run(arena, shuffled) {
    for (let i = 0; i < shuffled.length; i++) arena.remove(shuffled[i]);
  },
};

const sort: Work = { run: (arena) => arena.sort("depth") };

const rollback: Work = {
  prepare: (arena, shuffled) => arena.insertMany(arena.removeMany(shuffled.slice(0, arena.size / 100))),
  run: (arena, _, saved) => arena.copyFrom(saved),
};

export const cases: Cases = {
  "refs-first": over({
    prepare(arena, { length }) {
      arena.clear();
      arena.insertMany(length, { pos: { x: 1, y: 2 } });
    },
    run: takeRefs,
  }),
  "refs-remove: no refs": over(remove),
  "refs-remove: with refs": over(remove, { withRefs: true }),
  "refs-sort: no refs": over(sort),
  "refs-sort: with refs": over(sort, { withRefs: true }),
  "refs-rollback: no refs": over(rollback),
  "refs-rollback: with refs": over(rollback, { withRefs: true }),
};
