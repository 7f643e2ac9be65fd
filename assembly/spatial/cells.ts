// How a grid cuts space into cells.
import { CELL_HEIGHT, CELL_LIMIT, HIGH, INNER, LAST, LOW, ORIGIN, RECORD_BYTES, SCALE, STEPS, TABLE } from "./layout";

const SAMPLES: usize = 32;
/** So few that the rounding of an f32 moves a cell's edge by far less than EDGE_SLACK of its width. */
const MOST_CELLS_ALONG: f32 = 16383;
const EDGE_SLACK: f64 = 1.0 / 64;
/**
 * Cells are narrow along x. With square cells of the same area, a query would visit more lines of cells, and would test
 * more records beyond its reach at the ends of each line. The benchmark case "index-near" shows the gain.
 */
const ASPECT: f32 = 4;
/** Origins, widths and scales stay below this, so that none overflows. */
const HUGE: f32 = 2.0 ** 126;
/** Adding it to a smaller f32 rounds that to a whole number, which is then in the low bits. */
const ROUNDER: f32 = 2.0 ** 23;

/** Rounds to whole numbers from 0 to `last`. A greater value never gives a lesser cell, and a NaN gives 0. */
export function toCells(values: v128, origin: v128, scale: v128, last: v128): v128 {
  const scaled = f32x4.mul(f32x4.sub(values, origin), scale);
  const rounder = f32x4.splat(ROUNDER);
  return i32x4.sub(f32x4.add(f32x4.pmin(f32x4.pmax(f32x4.splat(0), scaled), last), rounder), rounder);
}

/** The cell of a point, along each axis. */
export function cellOf(grid: usize, point: v128): v128 {
  return inline.always(toCells(point, v128.load(grid, ORIGIN), v128.load(grid, SCALE), v128.load(grid, LAST)));
}

/** The address of a cell's entry in the table. */
export function entryOf(grid: usize, cell: v128): usize {
  const bytes = i32x4.mul(cell, v128.load(grid, STEPS));
  return grid + TABLE + i32x4.extract_lane(bytes, 0) + i32x4.extract_lane(bytes, 1) + i32x4.extract_lane(bytes, 2);
}

export function isCrowded(start: usize, end: usize): bool {
  return end - start > <usize>CELL_LIMIT;
}

/**
 * Where the address of the inner grid of a crowded cell is kept, or else 0. Two such cells start more than CELL_LIMIT
 * bytes apart, so the start tells them apart.
 */
export function innerEntry(grid: usize, start: usize): usize {
  return load<usize>(grid, INNER) + ((start - load<usize>(grid, TABLE)) / CELL_LIMIT) * 4;
}

/** No record in the cells from `first` on lies below this along the axis. */
function lowEdge(grid: usize, axis: usize, first: i32): f64 {
  const lane = grid + axis * 4;
  if (first === 0) return load<f32>(lane, LOW);
  return <f64>load<f32>(lane, ORIGIN) + (first - 0.5 - EDGE_SLACK) / <f64>load<f32>(lane, SCALE);
}

/** No record in the cells up to `last` lies above this along the axis. */
function highEdge(grid: usize, axis: usize, last: i32): f64 {
  const lane = grid + axis * 4;
  if (<f32>last >= load<f32>(lane, LAST)) return load<f32>(lane, HIGH);
  return <f64>load<f32>(lane, ORIGIN) + (last + 0.5 + EDGE_SLACK) / <f64>load<f32>(lane, SCALE);
}

/** How far the stretch from `from` to `to` is, at least, from the records in the cells from `first` to `last` of an axis. */
export function gapAlong(grid: usize, axis: usize, first: i32, last: i32, from: f64, to: f64): f64 {
  const low = inline.always(lowEdge(grid, axis, first));
  const high = inline.always(highEdge(grid, axis, last));
  return low > to ? low - to : from > high ? from - high : 0;
}

/** How far a coordinate is, at most, from those records. NaN if it and one of them may be the same infinity. */
export function reachAlong(grid: usize, axis: usize, first: i32, last: i32, at: f64): f64 {
  return max(at - lowEdge(grid, axis, first), highEdge(grid, axis, last) - at);
}

function clamped(values: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(low, values), high);
}

function greatestOf(values: v128): f32 {
  return max(max(f32x4.extract_lane(values, 0), f32x4.extract_lane(values, 1)), f32x4.extract_lane(values, 2));
}

/**
 * Sets ORIGIN, and returns the size of the box that is to be cut. That is the box round a sample without its outermost
 * records, and a quarter more on each side. A sample that misleads costs time only: a crowded cell is cut again.
 */
function chooseBox(grid: usize, start: usize, end: usize): v128 {
  const huge = f32x4(HUGE, HUGE, HUGE, 0);
  const low = clamped(v128.load(grid, LOW), f32x4.neg(huge), huge);
  const high = clamped(v128.load(grid, HIGH), f32x4.neg(huge), huge);
  v128.store(grid, low, ORIGIN);
  const step = ((end - start) / RECORD_BYTES / SAMPLES) * RECORD_BYTES;
  if (step < 4 * RECORD_BYTES) return f32x4.sub(high, low);

  let least = high;
  let secondLeast = high;
  let greatest = low;
  let secondGreatest = low;
  for (let i: usize = 0; i < SAMPLES; i++) {
    const point = clamped(v128.load(start + i * step + ((i * i * RECORD_BYTES) % step)), low, high);
    secondLeast = f32x4.pmin(secondLeast, f32x4.pmax(least, point));
    least = f32x4.pmin(least, point);
    secondGreatest = f32x4.pmax(secondGreatest, f32x4.pmin(greatest, point));
    greatest = f32x4.pmax(greatest, point);
  }
  const margin = f32x4.mul(f32x4.sub(secondGreatest, secondLeast), f32x4.splat(0.25));
  if (greatestOf(margin) === 0) return f32x4.sub(high, low);
  const origin = f32x4.pmax(low, f32x4.sub(secondLeast, margin));
  v128.store(grid, origin, ORIGIN);
  return f32x4.sub(f32x4.pmin(high, f32x4.add(secondGreatest, margin)), origin);
}

/** Cuts the grid, whose LOW and HIGH are set, into at most `most` cells for these records. Returns how many. */
export function chooseCells(grid: usize, start: usize, end: usize, most: i32): i32 {
  // The box round no records is inside out.
  const size = f32x4.pmax(f32x4.splat(0), chooseBox(grid, start, end));
  const shape = f32x4(ASPECT, 1, 1, 0);
  const along = min(<f32>most, MOST_CELLS_ALONG);
  // From as many cells along the longest side as there may be, down to a number that fits.
  let scale = min(along / ASPECT / greatestOf(f32x4.mul(size, f32x4(1, 1 / ASPECT, 1 / ASPECT, 0))), HUGE / ASPECT);
  while (true) {
    const scales = f32x4.mul(shape, f32x4.splat(scale));
    const last = f32x4.nearest(f32x4.mul(size, scales));
    const inLine = f32x4.extract_lane(last, 0) + 1;
    const inPlane = inLine * (f32x4.extract_lane(last, 1) + 1);
    const cells = inPlane * (f32x4.extract_lane(last, 2) + 1);
    if (cells <= <f32>most) {
      v128.store(grid, scales, SCALE);
      v128.store(grid, last, LAST);
      v128.store(grid, i32x4(4, <i32>inLine * 4, <i32>inPlane * 4, 0), STEPS);
      store<f32>(grid, 1 / scale, CELL_HEIGHT);
      return <i32>cells;
    }
    scale *= cells > <f32>most * 8 ? 0.5 : 0.875;
  }
}
