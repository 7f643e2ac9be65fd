// The work of each workload, for any index. A process runs one contender, so each call here has one target.
import type { Case, Cases } from "../../harness/case.js";
import { type Scene, type Spot, sceneOf } from "./scenes.js";

/** An index that is already built. `Found` is whatever it answers in: a handle, an object or a place in an array. */
export interface Index<Found> {
  /** Removes one entity and adds one, as any frame of a game does, and then indexes them all. */
  update(): void;
  /** A new array of those within RADIUS. */
  near(centre: Spot): Found[];
  /** The nearest within RADIUS. */
  nearest(centre: Spot): Found | undefined;
  /** Untimed. */
  positionOf(found: Found): { readonly x: number; readonly y: number };
}

/** For the checksum: the squared distance of all that is found, which is the same however a tie is broken. */
function* squares<Found>({ centres }: Scene, index: Index<Found>, ask: (centre: Spot) => Found[]): Iterable<number> {
  for (const centre of centres) {
    for (const found of ask(centre)) {
      const { x, y } = index.positionOf(found);
      yield (x - centre.x) ** 2 + (y - centre.y) ** 2;
    }
  }
}

function near<Found>(scene: Scene, index: Index<Found>): Case {
  const { centres } = scene;
  return {
    run() {
      let count = 0;
      for (let i = 0; i < centres.length; i++) count += index.near(centres[i]).length;
      return count;
    },
    xs: () => squares(scene, index, (centre) => index.near(centre)),
  };
}

function update<Found>(scene: Scene, index: Index<Found>): Case {
  return { ...near(scene, index), run: () => index.update() };
}

function frame<Found>(scene: Scene, index: Index<Found>): Case {
  const queries = near(scene, index);
  return {
    ...queries,
    run() {
      index.update();
      return queries.run();
    },
  };
}

function nearest<Found>(scene: Scene, index: Index<Found>): Case {
  const { centres } = scene;
  return {
    run() {
      let count = 0;
      for (let i = 0; i < centres.length; i++) if (index.nearest(centres[i]) !== undefined) count++;
      return count;
    },
    xs: () => squares(scene, index, (centre) => [index.nearest(centre)].filter((found) => found !== undefined)),
  };
}

export function casesFor<Found>(indexOver: (scene: Scene) => Index<Found>): Cases {
  const caseOf = (work: (scene: Scene, index: Index<Found>) => Case) => (size: number) => {
    const scene = sceneOf(size);
    return work(scene, indexOver(scene));
  };
  return {
    "index-update": caseOf(update),
    "index-frame": caseOf(frame),
    "index-near": caseOf(near),
    "index-nearest": caseOf(nearest),
  };
}
