// Chooses how cells map to buckets. Any choice gives the same results; one without overlaps is faster, since the lanes
// of a group, which are neighbours in the order of the buckets, are then neighbours in space too ("nearest").
import { cellsOf } from "./cells";
import { BOX, DIMENSIONS, FACTORS, MAX_SPAN, MAX_WIDTH, PLANE_Y, SPACE_Y, SPACE_Z, TABLE_BITS, TILE_X } from "./layout";

/** With a margin for the cells round a search. */
function roomFor(span: u32, least: i32): f64 {
  return max(<f64>span + 3, <f64>least);
}

/**
 * Lays the cells out as a box if BOX, which is round the entities, fits in 2 to the power of `mostBits` buckets, and otherwise
 * hashes them. A search outside the box wraps round into it.
 */
export function chooseBuckets(grid: usize, mostBits: i32): void {
  const isSpace = load<i32>(grid, DIMENSIONS) === 3;
  const low = v128.load(grid, BOX);
  // With no finite position, the greatest corner is below the least, and this makes the spans 0.
  const high = f32x4.pmax(low, v128.load(grid, BOX + 16));
  const spans = i32x4.sub(inline.always(cellsOf(grid, high)), inline.always(cellsOf(grid, low)));
  const row = roomFor(i32x4.extract_lane(spans, 0), MAX_WIDTH);
  const layer = row * roomFor(i32x4.extract_lane(spans, 1), MAX_SPAN);
  const cells = isSpace ? layer * roomFor(i32x4.extract_lane(spans, 2), MAX_SPAN) : layer;
  if (cells > <f64>(1 << mostBits)) {
    store<i32>(grid, mostBits, TABLE_BITS);
    v128.store(grid, i32x4(<i32>TILE_X, isSpace ? <i32>SPACE_Y : <i32>PLANE_Y, <i32>SPACE_Z, 0), FACTORS);
    return;
  }
  const shift = clz(<i32>cells - 1);
  store<i32>(grid, 32 - shift, TABLE_BITS);
  v128.store(grid, i32x4(0, (<i32>row) << shift, (<i32>layer) << shift, 0), FACTORS);
}
