// Finds the entities of a box of cells. A row of cells is a run of buckets, so its entities lie side by side: a piece.
// A piece is noted in fours, each as the place of its first entity and the place at which the piece ends. Of a crowd, which
// is a piece of more than MAX_PIECE entities, only the first four is noted, so the cost does not depend on its size.
import { HALF_TILE } from "./cells";
import { FACTORS, FOURS, FOURS_ENDS, HAS_CROWD, MAX_PIECE, PICKS, TABLE, TABLE_BITS, TILE_BITS } from "./layout";

/** Notes in fours the entities of the buckets whose entries are `bytes` from `entry` on. Returns the end of the fours. */
function listPiece(grid: usize, entry: usize, bytes: usize, fours: usize, toEnd: usize, steps: v128): usize {
  const end = fours + ((load<usize>(entry + bytes) - load<usize>(entry) + 3) & ~3);
  const ends = i32x4.shl(v128.load32_splat(entry + bytes), 2);
  let places = i32x4.shl(i32x4.add(v128.load32_splat(entry), steps), 2);
  v128.store(fours, places);
  v128.store(fours + toEnd, ends);
  // Most pieces need no more, so the branch is foreseen.
  for (let at = fours + 16; at < end; at += 16) {
    if (end - fours > <usize>MAX_PIECE) {
      store<i32>(grid, 1, HAS_CROWD);
      return fours + 4;
    }
    places = i32x4.add(places, i32x4.splat(64));
    v128.store(at, places);
    v128.store(at + toEnd, ends);
  }
  return end;
}

/** Notes the entities of a box of cells in fours, and returns the end of those. Sets HAS_CROWD. */
export function listBox(grid: usize, low: v128, high: v128): usize {
  store<i32>(grid, 0, HAS_CROWD);
  const table = load<usize>(grid, TABLE);
  const shift = 32 - load<i32>(grid, TABLE_BITS);
  const last = -1 >>> shift;
  const ofTile = load<i32>(grid, FACTORS);
  const ofY = load<i32>(grid, FACTORS + 4);
  const ofZ = load<i32>(grid, FACTORS + 8);
  const steps = v128.load(grid, PICKS + 15 * 16);
  const left = i32x4.extract_lane(low, 0);
  const width = i32x4.extract_lane(high, 0) + 1 - left;
  const rows = i32x4.extract_lane(high, 1) + 1 - i32x4.extract_lane(low, 1);
  const tile = (left + HALF_TILE) >> TILE_BITS;
  const inTile = (tile << TILE_BITS) + HALF_TILE - left;
  // A row that starts in a later bucket goes round the end of the table, or every row reaches into the next tile.
  const lastWhole = inTile < width ? -1 : last + 1 - width;
  let fours = load<usize>(grid, FOURS);
  const toEnd = load<usize>(grid, FOURS_ENDS) - fours;
  let corner = tile * ofTile + i32x4.extract_lane(low, 1) * ofY + i32x4.extract_lane(low, 2) * ofZ;
  for (let layers = i32x4.extract_lane(high, 2) - i32x4.extract_lane(low, 2); layers >= 0; layers--) {
    for (let hash = corner, row = rows; row > 0; row--, hash += ofY) {
      const first = (left + (hash >>> shift)) & last;
      if (first <= lastWhole) {
        fours = inline.always(listPiece(grid, table + <usize>first * 4, <usize>width * 4, fours, toEnd, steps));
        continue;
      }
      for (let x = 0, cells = 0; x < width; x += cells) {
        const bucket = (left + x + ((x < inTile ? hash : hash + ofTile) >>> shift)) & last;
        cells = min((x < inTile ? min(width, inTile) : width) - x, last + 1 - bucket);
        fours = inline.always(listPiece(grid, table + <usize>bucket * 4, <usize>cells * 4, fours, toEnd, steps));
      }
    }
    corner += ofZ;
  }
  return fours;
}
