// A binary tree of bounding boxes over the sorted entities, by which a search skips the parts of a crowd that are out
// of reach: those in the next cell, and those far away that only share a bucket. It is built when a crowd is first met.
// Node 1 is the root, and the children of node n are 2n and 2n + 1. Each leaf has LEAF entities, in their sorted order.

import { countSteps } from "../work";
import { gapSquared } from "./filter";
import {
  CENTRES,
  DIMENSIONS,
  LEAF,
  NODE_BYTES,
  RECORD_BYTES,
  RECORDS,
  SQUARE,
  TABLE,
  TABLE_BITS,
  TREE,
  TREE_LEAVES,
} from "./layout";

export const ROOT: usize = 1;
/** How far the offsets of one leaf's entities extend. */
const LEAF_BYTES: usize = LEAF * 4;

function addressOf(grid: usize, node: usize): usize {
  return load<usize>(grid, TREE) + node * NODE_BYTES;
}

/**
 * Does nothing if the tree is built. The leaves are a power of two, and those past the last entity are near nothing.
 */
export function buildTree(grid: usize): void {
  if (load<usize>(grid, TREE_LEAVES) !== 0) return;
  // The bucket past the last has the positions that are not finite, so it starts where the others end.
  const count = load<usize>(load<usize>(grid, TABLE) + <usize>(4 << load<i32>(grid, TABLE_BITS)));
  const recordBytes = load<usize>(grid, RECORD_BYTES);
  let leaves: usize = 1;
  while (leaves * LEAF < count) leaves *= 2;
  store<usize>(grid, leaves, TREE_LEAVES);
  for (let leaf: usize = 0; leaf < leaves; leaf++) {
    let low = f32x4.splat(Infinity);
    let high = f32x4.splat(-Infinity);
    for (let i = leaf * LEAF, end = min(i + LEAF, count); i < end; i++) {
      // The lanes past the position hold other fields, and are never used.
      const position = v128.load(load<usize>(grid, RECORDS) + i * recordBytes);
      low = f32x4.pmin(low, position);
      high = f32x4.pmax(high, position);
    }
    v128.store(addressOf(grid, leaves + leaf), low);
    v128.store(addressOf(grid, leaves + leaf), high, 16);
  }
  for (let node = leaves - 1; node >= ROOT; node--) {
    const left = addressOf(grid, node * 2);
    const right = left + NODE_BYTES;
    v128.store(addressOf(grid, node), f32x4.pmin(v128.load(left), v128.load(right)));
    v128.store(addressOf(grid, node), f32x4.pmax(v128.load(left, 16), v128.load(right, 16)), 16);
  }
}

function gapAlong(axis: usize, grid: usize, box: usize): v128 {
  const low = v128.load32_splat(box + axis * 4);
  const high = v128.load32_splat(box + axis * 4, 16);
  return inline.always(gapSquared(v128.load(grid + axis * 16, CENTRES), low, high));
}

/** Whether a node's box is within the radius of any lane's own centre. A box round all the centres would skip less. */
export function isInReach(grid: usize, node: usize, lanes: i32): bool {
  countSteps(1);
  const box = inline.always(addressOf(grid, node));
  let sum = f32x4.add(inline.always(gapAlong(0, grid, box)), inline.always(gapAlong(1, grid, box)));
  if (load<i32>(grid, DIMENSIONS) === 3) sum = f32x4.add(sum, inline.always(gapAlong(2, grid, box)));
  return (i32x4.bitmask(f32x4.le(sum, v128.load(grid, SQUARE))) & lanes) !== 0;
}

/** The first offset from `offset` on whose leaf is in reach of the lanes, or `end` if there is none before that. */
export function skipFarLeaves(grid: usize, lanes: i32, offset: usize, end: usize): usize {
  const leaves = load<usize>(grid, TREE_LEAVES);
  let node = leaves + offset / LEAF_BYTES;
  let height: usize = 0;
  for (let start = offset; start < end; ) {
    if (inline.always(isInReach(grid, node, lanes))) {
      if (height === 0) return start;
      node *= 2;
      height--;
    } else {
      // On to the largest node that starts where this one ends.
      const climb = ctz(node + 1);
      node = (node + 1) >> climb;
      height += climb;
      start = ((node << height) - leaves) * LEAF_BYTES;
    }
  }
  return end;
}
