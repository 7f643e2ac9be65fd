import Flatbush from "flatbush";
import type { Cases } from "../../harness/case.js";
import { RADIUS, replaceFirst, type Scene, type Spot } from "./scenes.js";
import { casesFor, type Index } from "./work.js";

/** The tree is static, so each frame makes a new one. */
function treeOf(entities: readonly Spot[]): Flatbush {
  const tree = new Flatbush(entities.length, 16, Float32Array);
  for (const { x, y } of entities) tree.add(x, y);
  tree.finish();
  return tree;
}

function indexOver({ entities }: Scene): Index<number> {
  let tree = treeOf(entities);
  return {
    update() {
      replaceFirst(entities);
      tree = treeOf(entities);
    },
    // A box and a filter, since `neighbors` would also sort what it finds.
    near: ({ x, y }) =>
      tree.search(
        x - RADIUS,
        y - RADIUS,
        x + RADIUS,
        y + RADIUS,
        (_, atX, atY) => (atX - x) * (atX - x) + (atY - y) * (atY - y) <= RADIUS * RADIUS,
      ),
    nearest: ({ x, y }) => tree.neighbors(x, y, 1, RADIUS)[0],
    positionOf: (i) => entities[i],
  };
}

export const cases: Cases = casesFor(indexOver);
