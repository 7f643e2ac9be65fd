import { type Quadtree, type QuadtreeLeaf, quadtree } from "d3-quadtree";
import type { Cases } from "../../harness/case.js";
import { RADIUS, replaceFirst, type Scene, type Spot } from "./scenes.js";
import { casesFor, type Index } from "./work.js";

const xOf = ({ x }: Spot): number => x;
const yOf = ({ y }: Spot): number => y;

function near(tree: Quadtree<Spot>, { x, y }: Spot): Spot[] {
  const found: Spot[] = [];
  tree.visit((node, left, top, right, bottom) => {
    if (node.length) return left > x + RADIUS || top > y + RADIUS || right < x - RADIUS || bottom < y - RADIUS;
    for (let leaf: QuadtreeLeaf<Spot> | undefined = node; leaf; leaf = leaf.next) {
      const dx = leaf.data.x - x;
      const dy = leaf.data.y - y;
      if (dx * dx + dy * dy <= RADIUS * RADIUS) found.push(leaf.data);
    }
    return true;
  });
  return found;
}

function indexOver({ entities }: Scene): Index<Spot> {
  let tree = quadtree(entities, xOf, yOf);
  return {
    // A point may not move while it is in the tree, so each frame makes a new one.
    update() {
      replaceFirst(entities);
      tree = quadtree(entities, xOf, yOf);
    },
    near: (centre) => near(tree, centre),
    nearest: ({ x, y }) => tree.find(x, y, RADIUS),
    positionOf: (entity) => entity,
  };
}

export const cases: Cases = casesFor(indexOver);
