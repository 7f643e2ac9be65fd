import KDBush from "kdbush";
import type { Cases } from "../../harness/case.js";
import { RADIUS, replaceFirst, type Scene, type Spot } from "./scenes.js";
import { casesFor, type Index } from "./work.js";

/** The tree is static, so each frame makes a new one. */
function treeOf(entities: readonly Spot[]): KDBush {
  const tree = new KDBush(entities.length, 64, Float32Array);
  for (const { x, y } of entities) tree.add(x, y);
  return tree.finish();
}

function indexOver({ entities }: Scene): Index<number> {
  let tree = treeOf(entities);
  return {
    update() {
      replaceFirst(entities);
      tree = treeOf(entities);
    },
    near: ({ x, y }) => tree.within(x, y, RADIUS),
    nearest({ x, y }) {
      let best: number | undefined;
      let least = Infinity;
      for (const i of tree.within(x, y, RADIUS)) {
        const dx = entities[i].x - x;
        const dy = entities[i].y - y;
        const square = dx * dx + dy * dy;
        if (square >= least) continue;
        best = i;
        least = square;
      }
      return best;
    },
    positionOf: (i) => entities[i],
  };
}

export const cases: Cases = casesFor(indexOver);
