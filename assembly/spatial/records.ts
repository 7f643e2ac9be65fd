// Makes the records, and finds the box round them.
import { AXES, HIGH, LOW, RECORD_BYTES } from "./layout";

/** Writes a record for each of `count` rows that has no NaN, from `start` on. Returns where they end. */
export function makeRecords(space: usize, count: i32, start: usize): usize {
  let x = load<usize>(space, AXES * 4);
  let y = load<usize>(space, AXES * 4 + 8);
  let z = load<usize>(space, AXES * 4 + 16);
  const strideX = load<usize>(space, AXES * 4 + 4);
  const strideY = load<usize>(space, AXES * 4 + 12);
  const strideZ = load<usize>(space, AXES * 4 + 20);
  let end = start;
  for (let row = 0; row < count; row++, x += strideX, y += strideY, z += strideZ) {
    const point = v128.load32_lane(z, v128.load32_lane(y, v128.load32_zero(x), 1), 2);
    v128.store(end, i32x4.replace_lane(point, 3, row));
    end += <usize>!v128.any_true(f32x4.ne(point, point)) * RECORD_BYTES;
  }
  return end;
}

/** Sets the LOW and HIGH of a grid that is to hold these records. */
export function measure(grid: usize, start: usize, end: usize): void {
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  for (let at = start; at < end; at += RECORD_BYTES) {
    low = f32x4.pmin(low, v128.load(at));
    high = f32x4.pmax(high, v128.load(at));
  }
  v128.store(grid, f32x4.replace_lane(low, 3, 0), LOW);
  v128.store(grid, f32x4.replace_lane(high, 3, 0), HIGH);
}
