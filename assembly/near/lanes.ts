// Sets of a kernel's four lanes, with a bit for each, and the box round their centres.
import { cellsOf, leastOf } from "./cells";
import { BOX, CENTRES, REACH, RUN_BYTES, RUN_END, RUN_MASK, RUN_START } from "./layout";

/** All ones in each lane of the set, and zeros in the others. */
function maskOf(lanes: i32): v128 {
  return i32x4.gt_s(v128.and(i32x4.splat(lanes), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

/** Sets BOX to the box round the centres of some lanes. */
export function setBox(grid: usize, lanes: i32): void {
  // Or-ing makes the other lanes NaN, and pmin passes over a NaN in second place.
  const absent = v128.not(inline.always(maskOf(lanes)));
  const far = f32x4.splat(Infinity);
  const x = v128.or(v128.load(grid, CENTRES), absent);
  const y = v128.or(v128.load(grid, CENTRES + 16), absent);
  const z = v128.or(v128.load(grid, CENTRES + 32), absent);
  const least = inline.always(leastOf(f32x4.pmin(far, x), f32x4.pmin(far, y), f32x4.pmin(far, z)));
  const negated = inline.always(
    leastOf(f32x4.pmin(far, f32x4.neg(x)), f32x4.pmin(far, f32x4.neg(y)), f32x4.pmin(far, f32x4.neg(z))),
  );
  v128.store(grid, least, BOX);
  v128.store(grid, f32x4.neg(negated), BOX + 16);
}

/** The least cell that is within reach of BOX, along each axis. */
export function lowCells(grid: usize): v128 {
  return inline.always(cellsOf(grid, f32x4.sub(v128.load(grid, BOX), v128.load(grid, REACH))));
}

/** The greatest such cell. */
export function highCells(grid: usize): v128 {
  return inline.always(cellsOf(grid, f32x4.add(v128.load(grid, BOX + 16), v128.load(grid, REACH))));
}

/** Writes a run at the address `run`, and returns where the next goes. An empty run is left to be overwritten. */
export function addRun(run: usize, lanes: i32, start: usize, end: usize): usize {
  v128.store(run, inline.always(maskOf(lanes)), RUN_MASK);
  store<usize>(run, start, RUN_START);
  store<usize>(run, end, RUN_END);
  return run + <usize>(start < end) * RUN_BYTES;
}
