import { Arena, type Handle, type Values } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";
import type { Case, Cases } from "../../harness/case.js";
import { even, halfAtNaN, inTwoClusters, K, RADIUS, type Scene, withStray } from "./scenes.js";
import { caseOf, frame, type KNearestIndex, kNearest, radiusCases } from "./work.js";

type Placed = { pos: "vec2" };

function indexOver({ dimensions, entities }: Scene): KNearestIndex<Handle<Placed>> {
  // Nothing here names an axis, so the types of 2D serve for 3D.
  const arena = new Arena({ pos: `vec${dimensions}` } as Placed);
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
    kNearest: (centre) => index.kNearest(centre, K),
    positionOf: (handle) => arena.ref(handle).pos,
  };
}

function hardFrame(harden: (scene: Scene) => Scene): (size: number) => Case {
  return (size) => {
    const scene = harden(even(size, 2));
    return frame(scene, indexOver(scene));
  };
}

export const cases: Cases = {
  ...radiusCases(indexOver, 2),
  ...radiusCases(indexOver, 3),
  "index-k-nearest": caseOf(kNearest, indexOver, 2),
  "index-k-nearest-3d": caseOf(kNearest, indexOver, 3),
  "index-frame: half at NaN": hardFrame(halfAtNaN),
  "index-frame: with a stray": hardFrame(withStray),
  "index-frame: two clusters": hardFrame(inTwoClusters),
};
