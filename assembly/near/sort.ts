// A counting sort of rows by bucket.
import { accumulate } from "../prefix-sums";
import { chooseBuckets } from "./buckets";
import { cellsOf, HALF_TILE } from "./cells";
import { DIMENSIONS, FACTORS, TABLE, TABLE_BITS, TILE_BITS } from "./layout";
import { copyPositions } from "./positions";

/** Replaces each x by its entity's bucket. A position that is NaN is near nothing, and gets a bucket past the last. */
function writeBuckets(grid: usize, count: i32, xs: usize, ys: usize, zs: usize): void {
  const bits = load<i32>(grid, TABLE_BITS);
  const is3D = load<i32>(grid, DIMENSIONS) === 3;
  const tileFactor = v128.load32_splat(grid, FACTORS);
  const yFactor = v128.load32_splat(grid, FACTORS + 4);
  const zFactor = v128.load32_splat(grid, FACTORS + 8);
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    const x = v128.load(xs + at);
    const y = v128.load(ys + at);
    const column = inline.always(cellsOf(grid, x));
    const tile = i32x4.shr_s(i32x4.add(column, i32x4.splat(HALF_TILE)), TILE_BITS);
    let hash = i32x4.add(i32x4.mul(tile, tileFactor), i32x4.mul(inline.always(cellsOf(grid, y)), yFactor));
    if (is3D) hash = i32x4.add(hash, i32x4.mul(inline.always(cellsOf(grid, v128.load(zs + at))), zFactor));
    const bucket = v128.and(i32x4.add(column, i32x4.shr_u(hash, 32 - bits)), i32x4.splat((1 << bits) - 1));
    v128.store(xs + at, v128.bitselect(bucket, i32x4.splat(1 << bits), f32x4.eq(x, x)));
  }
}

/** Fills the table, and lists `count` rows from `first` on in `order`: by bucket, and within one by row. */
export function sort(grid: usize, first: i32, count: i32, order: usize, spare: usize, mostBits: i32): void {
  const table = load<usize>(grid, TABLE);
  // Until they are filled, `order` and the table are room for the positions. Each has a word or more for each row.
  copyPositions(grid, first, count, spare, order, table);
  chooseBuckets(grid, mostBits);
  const tableBytes = <usize>(4 << load<i32>(grid, TABLE_BITS)) + 16;
  writeBuckets(grid, count, spare, order, table);
  memory.fill(table, 0, tableBytes);
  for (let i = 0; i < count; i++) {
    const entry = table + load<usize>(spare + <usize>i * 4) * 4;
    store<i32>(entry, load<i32>(entry) + 1);
  }
  accumulate(table, table + tableBytes, 0);
  // Each entry is at the end of its bucket. Filling from the back moves it to the start, and keeps rows in order.
  for (let i = count - 1; i >= 0; i--) {
    const entry = table + load<usize>(spare + <usize>i * 4) * 4;
    const index = load<usize>(entry) - 1;
    store<usize>(entry, index);
    store<i32>(order + index * 4, first + i);
  }
}
