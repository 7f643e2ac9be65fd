import { Arena, type Handle, type Values } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";
import type { Cases } from "../../harness/case.js";
import { RADIUS, type Scene } from "./scenes.js";
import { casesFor, type Index } from "./work.js";

type Placed = { pos: "vec2" };

function indexOver({ entities }: Scene): Index<Handle<Placed>> {
  const arena = new Arena({ pos: "vec2" });
  for (const pos of entities) arena.insert({ pos });
  const index = new SpatialIndex(arena, "pos");
  return {
    update() {
      // Without a removal, the index would not read the handles again.
      const first = arena.handleAt(0) as Handle<Placed>;
      const { pos } = arena.take(first) as Values<Placed>;
      arena.insert({ pos });
      index.update();
    },
    near: (centre) => index.near(centre, RADIUS),
    nearest: (centre) => index.nearest(centre, { within: RADIUS }),
    positionOf: (handle) => arena.ref(handle).pos,
  };
}

export const cases: Cases = casesFor(indexOver);
