// From coordinates to cells.
import { DIMENSIONS, LIMIT, REACH, SCALE, SQUARE, TILE_BITS } from "./layout";

/** The origin lies in the middle of a tile, so that most worlds fit in one. */
export const HALF_TILE: i32 = 1 << (TILE_BITS - 1);

/**
 * Makes cells a little wider than the radius: a test in f32 passes points just beyond it, and squares that underflow.
 */
export function setCells(grid: usize, radius: f64): void {
  const reach = <f32>(max(radius, 2.0 ** -60) * (1 + 2.0 ** -20));
  v128.store(grid, f32x4(reach, reach, load<i32>(grid, DIMENSIONS) === 3 ? reach : 0, 0), REACH);
  v128.store(grid, f32x4.splat(1 / reach), SCALE);
  v128.store(grid, f32x4.splat(<f32>radius * <f32>radius), SQUARE);
  v128.store(grid, f32x4.splat(reach * <f32>(1 << 23)), LIMIT);
}

/**
 * The cells of four finite coordinates. A greater coordinate never has a lesser cell, which is all that a search needs
 * to be right. Beyond the limit, where floats lie about a cell apart or more, each float is a cell of its own.
 */
export function cellsOf(grid: usize, coordinates: v128): v128 {
  const size = f32x4.abs(coordinates);
  const inner = f32x4.pmin(size, v128.load(grid, LIMIT));
  const clamped = v128.or(inner, v128.xor(coordinates, size));
  const cells = i32x4.trunc_sat_f32x4_s(f32x4.floor(f32x4.mul(clamped, v128.load(grid, SCALE))));
  const sign = i32x4.shr_s(coordinates, 31);
  return i32x4.add(cells, i32x4.sub(v128.xor(i32x4.sub(size, inner), sign), sign));
}

/** The least lane of x, that of y and that of z, as the first three lanes of one vector. */
export function leastOf(x: v128, y: v128, z: v128): v128 {
  const plane = f32x4.pmin(v128.shuffle<f32>(x, y, 0, 4, 1, 5), v128.shuffle<f32>(x, y, 2, 6, 3, 7));
  const height = f32x4.pmin(z, v128.shuffle<f32>(z, z, 2, 3, 2, 3));
  return f32x4.pmin(v128.shuffle<f32>(plane, height, 0, 1, 4, 4), v128.shuffle<f32>(plane, height, 2, 3, 5, 5));
}

/** The mask of the lanes in which all three are finite. */
export function areFinite(x: v128, y: v128, z: v128): v128 {
  // x - x is 0 for a finite x, and otherwise NaN.
  const zeros = f32x4.add(f32x4.add(f32x4.sub(x, x), f32x4.sub(y, y)), f32x4.sub(z, z));
  return f32x4.eq(zeros, zeros);
}
