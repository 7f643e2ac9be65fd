// Finds the entities in a box of cells: a piece for each row of cells, which is written out as fours for filter.ts.
// Of a crowd only the first four is written, so the cost does not depend on its size. crowds.ts lists the rest.
import { HALF_TILE } from "./cells";
import {
  FACTORS,
  FOURS,
  FOURS_ENDS,
  HAS_CROWD,
  MAX_PIECE,
  PACKED_OFFSETS,
  TABLE,
  TABLE_BITS,
  TILE_BITS,
} from "./layout";

/**
 * Writes the fours of one piece at `fours`, and returns their end. The piece's buckets take `bytes` of the table, from
 * `entry` on. `endsGap` is the distance from FOURS to FOURS_ENDS, and `steps` is 0, 4, 8, 12.
 */
function listPiece(grid: usize, entry: usize, bytes: usize, fours: usize, endsGap: usize, steps: v128): usize {
  const end = fours + ((load<usize>(entry + bytes) - load<usize>(entry) + 3) & ~3);
  const ends = i32x4.shl(v128.load32_splat(entry + bytes), 2);
  let offsets = i32x4.shl(i32x4.add(v128.load32_splat(entry), steps), 2);
  v128.store(fours, offsets);
  v128.store(fours + endsGap, ends);
  // Those stores cover 16 entities. Most pieces have no more, so the processor predicts this branch.
  for (let at = fours + 16; at < end; at += 16) {
    if (end - fours > <usize>MAX_PIECE) {
      store<i32>(grid, 1, HAS_CROWD);
      return fours + 4;
    }
    offsets = i32x4.add(offsets, i32x4.splat(64));
    v128.store(at, offsets);
    v128.store(at + endsGap, ends);
  }
  return end;
}

/** Writes the fours of all cells from `low` to `high` at FOURS, and returns their end. Sets HAS_CROWD. */
export function listBox(grid: usize, low: v128, high: v128): usize {
  store<i32>(grid, 0, HAS_CROWD);
  const table = load<usize>(grid, TABLE);
  const shift = 32 - load<i32>(grid, TABLE_BITS);
  const last = -1 >>> shift;
  const tileFactor = load<i32>(grid, FACTORS);
  const yFactor = load<i32>(grid, FACTORS + 4);
  const zFactor = load<i32>(grid, FACTORS + 8);
  const steps = v128.load(grid, PACKED_OFFSETS + 15 * 16);
  const left = i32x4.extract_lane(low, 0);
  const width = i32x4.extract_lane(high, 0) + 1 - left;
  const rows = i32x4.extract_lane(high, 1) + 1 - i32x4.extract_lane(low, 1);
  const tile = (left + HALF_TILE) >> TILE_BITS;
  const cellsInTile = (tile << TILE_BITS) + HALF_TILE - left;
  // The last bucket in which a row of cells can start and be one piece. Rows break at the end of the table or of a
  // tile.
  const lastUnbroken = cellsInTile < width ? -1 : last + 1 - width;
  let fours = load<usize>(grid, FOURS);
  const endsGap = load<usize>(grid, FOURS_ENDS) - fours;
  let corner = tile * tileFactor + i32x4.extract_lane(low, 1) * yFactor + i32x4.extract_lane(low, 2) * zFactor;
  for (let layers = i32x4.extract_lane(high, 2) - i32x4.extract_lane(low, 2); layers >= 0; layers--) {
    for (let hash = corner, row = rows; row > 0; row--, hash += yFactor) {
      const first = (left + (hash >>> shift)) & last;
      if (first <= lastUnbroken) {
        fours = inline.always(listPiece(grid, table + <usize>first * 4, <usize>width * 4, fours, endsGap, steps));
        continue;
      }
      for (let x = 0, cells = 0; x < width; x += cells) {
        const bucket = (left + x + ((x < cellsInTile ? hash : hash + tileFactor) >>> shift)) & last;
        cells = min((x < cellsInTile ? min(width, cellsInTile) : width) - x, last + 1 - bucket);
        fours = inline.always(listPiece(grid, table + <usize>bucket * 4, <usize>cells * 4, fours, endsGap, steps));
      }
    }
    corner += zFactor;
  }
  return fours;
}
