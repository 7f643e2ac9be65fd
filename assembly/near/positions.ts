// Reads the positions of the rows that are being sorted.
import { areFinite, leastOf } from "./cells";
import { AXES, BOX, DIMENSIONS } from "./layout";

function fourRows(at: usize, stride: usize): v128 {
  const two = v128.load32_lane(at + stride, v128.load32_zero(at), 1);
  return v128.load32_lane(at + stride * 3, v128.load32_lane(at + stride * 2, two, 2), 3);
}

/** Inlined with a constant `is3D`, so that each case has a loop of its own. */
function copyIn(is3D: bool, grid: usize, first: i32, count: i32, xs: usize, ys: usize, zs: usize): void {
  const strideX = load<usize>(grid, AXES + 4);
  const strideY = load<usize>(grid, AXES + 12);
  const strideZ = load<usize>(grid, AXES + 20);
  let atX = load<usize>(grid, AXES) + <usize>first * strideX;
  let atY = load<usize>(grid, AXES + 8) + <usize>first * strideY;
  let atZ = load<usize>(grid, AXES + 16) + <usize>first * strideZ;
  let lowX = f32x4.splat(Infinity);
  let lowY = lowX;
  let lowZ = lowX;
  let highX = f32x4.splat(-Infinity);
  let highY = highX;
  let highZ = highX;
  for (let i = 0; i < count; i += 4, atX += strideX * 4, atY += strideY * 4, atZ += strideZ * 4) {
    let x = inline.always(fourRows(atX, strideX));
    let y = inline.always(fourRows(atY, strideY));
    let z = is3D ? inline.always(fourRows(atZ, strideZ)) : y;
    let absent = v128.not(inline.always(areFinite(x, y, z)));
    if (count - i < 4) absent = v128.or(absent, i32x4.ge_s(i32x4(0, 1, 2, 3), i32x4.splat(count - i)));
    // Or-ing makes the rows that do not count NaN, and pmin and pmax pass over a NaN in second place.
    x = v128.or(x, absent);
    y = v128.or(y, absent);
    v128.store(xs + <usize>i * 4, x);
    v128.store(ys + <usize>i * 4, y);
    lowX = f32x4.pmin(lowX, x);
    highX = f32x4.pmax(highX, x);
    lowY = f32x4.pmin(lowY, y);
    highY = f32x4.pmax(highY, y);
    if (!is3D) continue;
    z = v128.or(z, absent);
    v128.store(zs + <usize>i * 4, z);
    lowZ = f32x4.pmin(lowZ, z);
    highZ = f32x4.pmax(highZ, z);
  }
  v128.store(grid, inline.always(leastOf(lowX, lowY, lowZ)), BOX);
  v128.store(grid, f32x4.neg(inline.always(leastOf(f32x4.neg(highX), f32x4.neg(highY), f32x4.neg(highZ)))), BOX + 16);
}

/**
 * Copies the positions of `count` rows to an array for each axis, four at a time. One that is not finite becomes NaN,
 * and BOX is set to the box round all the others. A sample would not do for that: it can miss most of the world, and
 * all that it missed would share a table that is far too small.
 */
export function copyPositions(grid: usize, first: i32, count: i32, xs: usize, ys: usize, zs: usize): void {
  if (load<i32>(grid, DIMENSIONS) === 3) inline.always(copyIn(true, grid, first, count, xs, ys, zs));
  else inline.always(copyIn(false, grid, first, count, xs, ys, zs));
}
