// The queries. Each lists rows at FOUND_ROWS, and returns how many. Distances are worked out as JavaScript would.
import { countSteps } from "../work";
import { cellOf, entryOf, gapAlong, innerEntry, isCrowded } from "./cells";
import * as found from "./found";
import { CELL_HEIGHT, FOUND_ROWS, FOUND_SQUARES, HIGH, LAST, LOW, RECORD_BYTES, ROOT, ROW, STEPS } from "./layout";

enum Query {
  Near,
  InBox,
  Nearest,
}

/** Up to this many lines are searched in turn, which is quicker than halving. */
const FEW_LINES = 16;

// The present query is for what lies within `bound` of a box. That is a point, unless the query is `inBox`.
let query: Query = Query.Near;
let fromX: f64 = 0;
let fromY: f64 = 0;
let fromZ: f64 = 0;
let toX: f64 = 0;
let toY: f64 = 0;
let toZ: f64 = 0;
let bound: f64 = 0;
/** For `near` and `inBox`: where the next row goes. */
let listEnd: usize = 0;
/** For `nearest`. */
let wanted: usize = 0;

function squareOf(record: usize, x: f64, y: f64, z: f64): f64 {
  const dx = <f64>load<f32>(record) - x;
  const dy = <f64>load<f32>(record, 4) - y;
  const dz = <f64>load<f32>(record, 8) - z;
  return dx * dx + dy * dy + dz * dz;
}

function isBetween(value: f64, from: f64, to: f64): i32 {
  return <i32>(value >= from) & <i32>(value <= to);
}

/** Tests the records of a span. The lists take every row and keep those that pass, since a branch is hard to predict. */
function scan(start: usize, end: usize): void {
  countSteps((end - start) / RECORD_BYTES);
  const x = fromX;
  const y = fromY;
  const z = fromZ;
  let limit = bound;
  let next = listEnd;
  if (query === Query.Near) {
    for (let at = start; at < end; at += RECORD_BYTES) {
      store<i32>(next, load<i32>(at, ROW));
      next += <usize>(inline.always(squareOf(at, x, y, z)) <= limit) * 4;
    }
  } else if (query === Query.Nearest) {
    for (let at = start; at < end; at += RECORD_BYTES) {
      const square = inline.always(squareOf(at, x, y, z));
      if (square <= limit) limit = found.offer(square, load<i32>(at, ROW), limit);
    }
  } else {
    for (let at = start; at < end; at += RECORD_BYTES) {
      store<i32>(next, load<i32>(at, ROW));
      const inPlane = isBetween(load<f32>(at), x, toX) & isBetween(load<f32>(at, 4), y, toY);
      next += <usize>(inPlane & isBetween(load<f32>(at, 8), z, toZ)) * 4;
    }
  }
  bound = limit;
  listEnd = next;
}

/** Rounding is monotonic, so no record's own sum of squares comes out less than this one. */
function isOutOfReach(grid: usize, first: v128, last: v128): bool {
  const x = gapAlong(grid, 0, i32x4.extract_lane(first, 0), i32x4.extract_lane(last, 0), fromX, toX);
  const y = gapAlong(grid, 1, i32x4.extract_lane(first, 1), i32x4.extract_lane(last, 1), fromY, toY);
  const z = gapAlong(grid, 2, i32x4.extract_lane(first, 2), i32x4.extract_lane(last, 2), fromZ, toZ);
  return x * x + y * y + z * z > bound;
}

function searchCrowd(grid: usize, start: usize, end: usize): void {
  const inner = load<usize>(innerEntry(grid, start));
  // On one spot all are as near, and the lowest rows come first.
  const isSpot = i32x4.all_true(f32x4.eq(v128.load(grid, LOW), v128.load(grid, HIGH)));
  if (inner !== 0) searchGrid(inner);
  else scan(start, query === Query.Nearest && isSpot ? min(end, start + wanted * RECORD_BYTES) : end);
}

/** Searches a box of cells by halving it: into planes, then into lines, and then along a line. */
function searchCells(grid: usize, first: v128, last: v128): void {
  countSteps(1);
  const start = load<usize>(entryOf(grid, first));
  const end = load<usize>(entryOf(grid, last), 4);
  if (start === end || isOutOfReach(grid, first, last)) return;
  const wideAxes = i32x4.bitmask(i32x4.lt_s(first, last));
  if (wideAxes <= 1 && !isCrowded(start, end)) scan(start, end);
  else if (wideAxes === 0) searchCrowd(grid, start, end);
  else searchHalves(grid, first, last, 31 - clz(wideAxes));
}

function searchHalves(grid: usize, first: v128, last: v128, along: i32): void {
  const axis = i32x4.eq(i32x4.splat(along), i32x4(0, 1, 2, 3));
  const middle = i32x4.shr_u(i32x4.add(first, last), 1);
  const lowerLast = v128.bitselect(middle, last, axis);
  const upperFirst = v128.bitselect(i32x4.add(middle, i32x4.splat(1)), first, axis);
  const isUpperNearer = v128.any_true(v128.and(i32x4.gt_s(cellOf(grid, centre()), middle), axis));
  if (isUpperNearer) searchCells(grid, upperFirst, last);
  searchCells(grid, first, lowerLast);
  if (!isUpperNearer) searchCells(grid, upperFirst, last);
}

function centre(): v128 {
  return f32x4(<f32>fromX, <f32>fromY, <f32>fromZ, 0);
}

function searchGrid(grid: usize): void {
  // A little more than the radius, for the rounding of the squares.
  const reach = sqrt(bound) * (1 + 2.0 ** -40);
  if (reach === Infinity) {
    searchCells(grid, i32x4.splat(0), i32x4.trunc_sat_f32x4_s(v128.load(grid, LAST)));
    return;
  }
  const first = inline.always(cellOf(grid, f32x4(<f32>(fromX - reach), <f32>(fromY - reach), <f32>(fromZ - reach), 0)));
  const last = inline.always(cellOf(grid, f32x4(<f32>(toX + reach), <f32>(toY + reach), <f32>(toZ + reach), 0)));
  const sizes = i32x4.sub(last, first);
  const lines = i32x4.extract_lane(sizes, 1) + 1;
  const planes = i32x4.extract_lane(sizes, 2) + 1;
  if (lines * planes > FEW_LINES) {
    searchCells(grid, first, last);
    return;
  }

  const corner = inline.always(entryOf(grid, first));
  const lineBytes = <usize>i32x4.extract_lane(sizes, 0) * 4 + 4;
  for (let plane = 0; plane < planes; plane++) {
    let entry = corner + <usize>plane * load<usize>(grid, STEPS + 8);
    for (let line = 0; line < lines; line++, entry += load<usize>(grid, STEPS + 4)) {
      const start = load<usize>(entry);
      const end = load<usize>(entry + lineBytes);
      if (!isCrowded(start, end)) inline.always(scan(start, end));
      else {
        const lineFirst = i32x4.add(first, i32x4(0, line, plane, 0));
        searchCells(grid, lineFirst, v128.shuffle<i32>(last, lineFirst, 0, 5, 6, 7));
      }
    }
  }
}

/** Sets the query's box. False if it holds no point, as with a NaN. */
function aim(kind: Query, x: f64, y: f64, z: f64, highX: f64, highY: f64, highZ: f64): bool {
  query = kind;
  fromX = x;
  fromY = y;
  fromZ = z;
  toX = highX;
  toY = highY;
  toZ = highZ;
  return x <= highX && y <= highY && z <= highZ;
}

function list(space: usize, limit: f64): usize {
  bound = limit;
  listEnd = load<usize>(space, FOUND_ROWS * 4);
  searchGrid(load<usize>(space, ROOT * 4));
  return (listEnd - load<usize>(space, FOUND_ROWS * 4)) / 4;
}

export function near(space: usize, x: f64, y: f64, z: f64, square: f64): usize {
  return inline.always(aim(Query.Near, x, y, z, x, y, z)) ? inline.always(list(space, square)) : 0;
}

export function inBox(space: usize, x: f64, y: f64, z: f64, highX: f64, highY: f64, highZ: f64): usize {
  return aim(Query.InBox, x, y, z, highX, highY, highZ) ? list(space, 0) : 0;
}

/** The height of the cells in the innermost grid at the centre. */
function cellHeightAtCentre(grid: usize): f64 {
  while (true) {
    const entry = inline.always(entryOf(grid, inline.always(cellOf(grid, centre()))));
    const start = load<usize>(entry);
    const inner = isCrowded(start, load<usize>(entry, 4)) ? load<usize>(innerEntry(grid, start)) : 0;
    if (inner === 0) return load<f32>(grid, CELL_HEIGHT);
    grid = inner;
  }
}

/**
 * Lists up to `most` of the nearest, and their squared distances at FOUND_SQUARES. With `isSorted` the nearest is first.
 * A short reach is searched much more quickly than a long one, so it starts with one that most likely has enough.
 */
export function nearest(space: usize, x: f64, y: f64, z: f64, square: f64, most: usize, isSorted: bool): usize {
  if (!inline.always(aim(Query.Nearest, x, y, z, x, y, z))) return 0;
  const root = load<usize>(space, ROOT * 4);
  const height = inline.always(cellHeightAtCentre(root));
  let guess = height * height * (<f64>most + 2) * 0.0625;
  wanted = most;
  for (let attempt = 0; ; attempt++, guess *= 6) {
    const isLast = attempt === 2 || guess >= square;
    bound = isLast ? square : guess;
    found.begin(load<usize>(space, FOUND_ROWS * 4), load<usize>(space, FOUND_SQUARES * 4), most);
    searchGrid(root);
    if (isLast || found.count === most) break;
  }
  if (isSorted && found.count > 1) found.sort();
  return found.count;
}
