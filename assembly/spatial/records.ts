// Gathers the records for a grid, and sets its LOW and HIGH.
import { AXES, HIGH, LOW, RECORD_BYTES } from "./layout";

function setBox(grid: usize, low: v128, high: v128): void {
  v128.store(grid, f32x4.replace_lane(low, 3, 0), LOW);
  v128.store(grid, f32x4.replace_lane(high, 3, 0), HIGH);
}

/** Writes a record for each of `count` rows that has no NaN, from `start` on. Returns where they end. */
export function makeRecords(space: usize, grid: usize, count: i32, start: usize): usize {
  const x = load<usize>(space, AXES * 4);
  const y = load<usize>(space, AXES * 4 + 8);
  const z = load<usize>(space, AXES * 4 + 16);
  const stride = load<usize>(space, AXES * 4 + 4);
  const strideZ = load<usize>(space, AXES * 4 + 20);
  const zero = f32x4.splat(0);
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  let end = start;
  let row = 0;

  // Most positions are vectors of two, so one load reads the positions of two rows. The general loop below needs a load
  // for each coordinate. The benchmark case "index-update" shows the gain.
  if (stride === 8 && y === x + 4 && strideZ === 0) {
    for (let rows = i32x4(0, 0, 0, 1); row + 1 < count; row += 2, rows = i32x4.add(rows, i32x4(0, 2, 0, 2))) {
      const two = v128.load(x + <usize>row * 8);
      const nans = i32x4.bitmask(f32x4.ne(two, two));
      v128.store(end, v128.shuffle<f64>(two, rows, 0, 2));
      end += <usize>((nans & 3) === 0) * RECORD_BYTES;
      v128.store(end, v128.shuffle<f64>(two, rows, 1, 3));
      end += <usize>(nans < 4) * RECORD_BYTES;
      low = f32x4.pmin(low, two);
      high = f32x4.pmax(high, two);
    }
    low = v128.shuffle<f64>(f32x4.pmin(low, v128.shuffle<f64>(low, low, 1, 0)), zero, 0, 2);
    high = v128.shuffle<f64>(f32x4.pmax(high, v128.shuffle<f64>(high, high, 1, 0)), zero, 0, 2);
  }

  for (; row < count; row++) {
    const inPlane = v128.load32_lane(y + <usize>row * stride, v128.load32_zero(x + <usize>row * stride), 1);
    const point = v128.load32_lane(z + <usize>row * strideZ, inPlane, 2);
    v128.store(end, i32x4.replace_lane(point, 3, row));
    end += <usize>(i32x4.bitmask(f32x4.ne(point, point)) === 0) * RECORD_BYTES;
    // These pass over a NaN in second place. The row's other coordinates only make the box larger than it need be.
    low = f32x4.pmin(low, point);
    high = f32x4.pmax(high, point);
  }
  setBox(grid, low, high);
  return end;
}

/** Copies the `bytes` of records at `from` to `to`, for an inner grid. */
export function copyRecords(grid: usize, from: usize, to: usize, bytes: usize): void {
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  for (let at: usize = 0; at < bytes; at += RECORD_BYTES) {
    const record = v128.load(from + at);
    v128.store(to + at, record);
    low = f32x4.pmin(low, record);
    high = f32x4.pmax(high, record);
  }
  setBox(grid, low, high);
}
