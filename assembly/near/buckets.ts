// Chooses how cells map to buckets. Any choice gives the same results, but it is faster if no two cells share a bucket.
// The lanes of a kernel hold entities that are next to each other in sorted order. With shared buckets those may lie
// far apart in space, and then cannot share one search. The benchmark case "nearest" shows the gain.
import { cellsOf } from "./cells";
import { BOX, DIMENSIONS, FACTORS, MAX_SPAN, MAX_WIDTH, PLANE_Y, SPACE_Y, SPACE_Z, TABLE_BITS, TILE_X } from "./layout";

/**
 * The cells to allow along an axis whose first and last entities are `span` cells apart, with one spare at each end.
 */
function roomFor(span: u32, least: i32): f64 {
  return max(<f64>span + 3, <f64>least);
}

/**
 * Sets TABLE_BITS and FACTORS. BOX is round all the entities. If its cells fit in 2 to the power of `mostBits` buckets,
 * they are numbered row by row, and a search outside the box wraps round into it. Otherwise they are hashed.
 */
export function chooseBuckets(grid: usize, mostBits: i32): void {
  const is3D = load<i32>(grid, DIMENSIONS) === 3;
  const low = v128.load(grid, BOX);
  // With no finite position, the greatest corner is below the least, and this makes the spans 0.
  const high = f32x4.pmax(low, v128.load(grid, BOX + 16));
  const spans = i32x4.sub(inline.always(cellsOf(grid, high)), inline.always(cellsOf(grid, low)));
  const row = roomFor(i32x4.extract_lane(spans, 0), MAX_WIDTH);
  const layer = row * roomFor(i32x4.extract_lane(spans, 1), MAX_SPAN);
  const cells = is3D ? layer * roomFor(i32x4.extract_lane(spans, 2), MAX_SPAN) : layer;
  if (cells > <f64>(1 << mostBits)) {
    store<i32>(grid, mostBits, TABLE_BITS);
    v128.store(grid, i32x4(<i32>TILE_X, is3D ? <i32>SPACE_Y : <i32>PLANE_Y, <i32>SPACE_Z, 0), FACTORS);
    return;
  }
  const shift = clz(<i32>cells - 1);
  store<i32>(grid, 32 - shift, TABLE_BITS);
  v128.store(grid, i32x4(0, (<i32>row) << shift, (<i32>layer) << shift, 0), FACTORS);
}
