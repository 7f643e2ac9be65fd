// If two cells of one search shared a bucket, its entities would be visited twice.
import { expect, test } from "vitest";
import {
  LEAST_TABLE_BITS,
  MAX_SPAN,
  MAX_WIDTH,
  PLANE_Y,
  SPACE_Y,
  SPACE_Z,
  TILE_X,
} from "../../../assembly/near/layout.js";
import { times } from "../oracle/dice.js";

const OFFSETS = times(2 * MAX_SPAN - 1, (i) => i - MAX_SPAN + 1);

/**
 * The least distance round the table between the starts of two rows of one search, wherever that lies. Two hashes differ
 * by the same amount everywhere, and their top bits by that amount rounded down or up.
 */
function leastGap(bits, factorOfY, offsetsOfZ) {
  const size = 2 ** bits;
  let least = Infinity;
  for (const tile of [0, 1]) {
    for (const y of OFFSETS) {
      for (const z of offsetsOfZ) {
        if (tile === 0 && y === 0 && z === 0) continue;
        const apart = ((tile * TILE_X + y * factorOfY + z * SPACE_Z) >>> 0) / 2 ** (32 - bits);
        least = Math.min(least, Math.floor(apart), size - Math.ceil(apart));
      }
    }
  }
  return least;
}

test.each([
  ["a plane", PLANE_Y, [0]],
  ["space", SPACE_Y, OFFSETS],
])("in %s, the cells of one search have different buckets, in any table and across tiles", (_, factor, offsetsOfZ) => {
  for (let bits = LEAST_TABLE_BITS; bits <= 30; bits++) {
    expect(leastGap(bits, factor, offsetsOfZ), `${bits} bits`).toBeGreaterThanOrEqual(MAX_WIDTH);
  }
});
