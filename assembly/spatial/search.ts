// The queries. Each lists rows at FOUND_ROWS, and returns how many.
import { countSteps } from "../work";
import { offerLive, offerTies, offerTiesInOrder } from "./candidates";
import { cellOf, entryOf, gapAlong, innerEntry, isCrowded, reachAlong } from "./cells";
import * as dead from "./dead";
import * as heap from "./heap";
import { AXES, CELL_HEIGHT, FOUND_ROWS, FOUND_SQUARES, INNER, LAST, ROOT, STEPS } from "./layout";
import { listInBox, listNear, Query } from "./query";

/** Up to this many lines are searched in turn, which is quicker than halving. */
const FEW_LINES = 16;

/** How many of the nearest are wanted, or 0 for a query that takes all. */
let wanted: usize = 0;

function scan(start: usize, end: usize): void {
  if (Query.isBox) listInBox(start, end);
  else if (Query.skipsDead) offerLive(start, end);
  else if (Query.is3D) inline.always(listNear(true, true, start, end));
  else if (wanted > 0) inline.always(listNear(false, true, start, end));
  else inline.always(listNear(false, false, start, end));
}

function toPoint(inPlane: v128, z: f64): v128 {
  return f32x4.replace_lane(f32x4.demote_f64x2_zero(inPlane), 2, <f32>z);
}

function cellOfCentre(grid: usize): v128 {
  return inline.always(cellOf(grid, inline.always(toPoint(Query.from, Query.fromZ))));
}

/** Rounding is monotonic, so no record's own sum of squares comes out less than this one. */
function leastSquare(grid: usize, first: v128, last: v128): f64 {
  const from = Query.from;
  const to = Query.to;
  const x = gapAlong(
    grid,
    0,
    i32x4.extract_lane(first, 0),
    i32x4.extract_lane(last, 0),
    f64x2.extract_lane(from, 0),
    f64x2.extract_lane(to, 0),
  );
  const y = gapAlong(
    grid,
    1,
    i32x4.extract_lane(first, 1),
    i32x4.extract_lane(last, 1),
    f64x2.extract_lane(from, 1),
    f64x2.extract_lane(to, 1),
  );
  const z = gapAlong(grid, 2, i32x4.extract_lane(first, 2), i32x4.extract_lane(last, 2), Query.fromZ, Query.toZ);
  return x * x + y * y + z * z;
}

/**
 * Whether no record of the cells is further from the centre than that. From far enough away, the distances of a whole
 * cloud round to one number, and halving it would never put a part out of reach.
 */
function areAllWithin(grid: usize, first: v128, last: v128, square: f64): bool {
  const x = reachAlong(
    grid,
    0,
    i32x4.extract_lane(first, 0),
    i32x4.extract_lane(last, 0),
    f64x2.extract_lane(Query.from, 0),
  );
  if (x * x > square) return false;
  const y = reachAlong(
    grid,
    1,
    i32x4.extract_lane(first, 1),
    i32x4.extract_lane(last, 1),
    f64x2.extract_lane(Query.from, 1),
  );
  const z = reachAlong(grid, 2, i32x4.extract_lane(first, 2), i32x4.extract_lane(last, 2), Query.fromZ);
  return x * x + y * y + z * z <= square;
}

/** A quick test that spares an ordinary search `areAllWithin`: from any closer, the distances of two cells differ. */
function isAfar(grid: usize, square: f64): bool {
  const height = <f64>load<f32>(grid, CELL_HEIGHT);
  return height * height <= square * 2.0 ** -40;
}

function cellsIn(first: v128, last: v128): usize {
  const sizes = i32x4.add(i32x4.sub(last, first), i32x4.splat(1));
  return i32x4.extract_lane(sizes, 0) * i32x4.extract_lane(sizes, 1) * i32x4.extract_lane(sizes, 2);
}

/** Searches a box of cells by halving it: into planes, then into lines, and then along a line. */
function searchCells(grid: usize, first: v128, last: v128): void {
  countSteps(1);
  const firstEntry = entryOf(grid, first);
  const endEntry = entryOf(grid, last) + 4;
  const start = load<usize>(firstEntry);
  const end = load<usize>(endEntry);
  if (start === end || (Query.skipsDead && dead.skipKnown(start) >= end)) return;
  if (wanted > 0) heap.keepNearest();
  const square = leastSquare(grid, first, last);
  if (square > Query.bound) return;
  const wideAxes = i32x4.bitmask(i32x4.lt_s(first, last));
  const areConsecutive = endEntry - firstEntry === cellsIn(first, last) * 4;
  if (areConsecutive && !isCrowded(start, end)) scan(start, end);
  else if (wideAxes === 0) {
    const inner = load<usize>(innerEntry(grid, start));
    if (inner !== 0) searchGrid(inner, sqrt(Query.bound));
    else if (wanted > 0 && areAllWithin(grid, first, last, square)) offerTiesInOrder(start, end, square);
    else scan(start, end);
  } else if (wanted > 0 && areConsecutive && isAfar(grid, square) && areAllWithin(grid, first, last, square))
    offerTies(start, end, square);
  else searchHalves(grid, first, last, 31 - clz(wideAxes));
}

function searchHalves(grid: usize, first: v128, last: v128, along: i32): void {
  const axis = i32x4.eq(i32x4.splat(along), i32x4(0, 1, 2, 3));
  const middle = i32x4.shr_u(i32x4.add(first, last), 1);
  const lowerLast = v128.bitselect(middle, last, axis);
  const upperFirst = v128.bitselect(i32x4.add(middle, i32x4.splat(1)), first, axis);
  const isUpperNearer = v128.any_true(v128.and(i32x4.gt_s(cellOfCentre(grid), middle), axis));
  if (isUpperNearer) searchCells(grid, upperFirst, last);
  searchCells(grid, first, lowerLast);
  if (!isUpperNearer) searchCells(grid, upperFirst, last);
}

/** `radius` is the root of the bound. */
function searchGrid(grid: usize, radius: f64): void {
  if (Query.bound === Infinity) {
    searchCells(grid, i32x4.splat(0), i32x4.trunc_sat_f32x4_s(v128.load(grid, LAST)));
    return;
  }
  // A little more, for the rounding of the squares.
  const reach = radius * (1 + 2.0 ** -40);
  const low = inline.always(toPoint(f64x2.sub(Query.from, f64x2.splat(reach)), Query.fromZ - reach));
  const high = inline.always(toPoint(f64x2.add(Query.to, f64x2.splat(reach)), Query.toZ + reach));
  const first = inline.always(cellOf(grid, low));
  const last = inline.always(cellOf(grid, high));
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

/** Starts a query. False if its box holds no point, as with a NaN. */
function begin(space: usize, isBox: bool, from: v128, fromZ: f64, to: v128, toZ: f64, most: usize): bool {
  Query.isBox = isBox;
  Query.from = from;
  Query.fromZ = fromZ;
  Query.to = to;
  Query.toZ = toZ;
  Query.is3D = load<usize>(space, AXES * 4 + 20) !== 0;
  Query.rows = load<usize>(space, FOUND_ROWS * 4);
  Query.squares = load<usize>(space, FOUND_SQUARES * 4);
  Query.count = 0;
  Query.skipsDead = false;
  wanted = most;
  return i64x2.all_true(f64x2.le(from, to)) && fromZ <= toZ;
}

function searchWithin(space: usize, radius: f64): void {
  Query.bound = radius * radius;
  searchGrid(load<usize>(space, ROOT * 4), radius);
}

export function near(space: usize, x: f64, y: f64, z: f64, radius: f64): usize {
  const centre = f64x2(x, y);
  if (inline.always(begin(space, false, centre, z, centre, z, 0))) inline.always(searchWithin(space, radius));
  return Query.count;
}

export function inBox(space: usize, x: f64, y: f64, z: f64, highX: f64, highY: f64, highZ: f64): usize {
  if (begin(space, true, f64x2(x, y), z, f64x2(highX, highY), highZ, 0)) searchWithin(space, 0);
  return Query.count;
}

/** The height of the cells in the innermost grid at the centre. */
function cellHeightAtCentre(grid: usize): f64 {
  while (load<usize>(grid, INNER) !== 0) {
    const entry = inline.always(entryOf(grid, inline.always(cellOfCentre(grid))));
    const start = load<usize>(entry);
    const inner = isCrowded(start, load<usize>(entry, 4)) ? load<usize>(innerEntry(grid, start)) : 0;
    if (inner === 0) break;
    grid = inner;
  }
  return load<f32>(grid, CELL_HEIGHT);
}

/**
 * Lists up to `most` of the nearest, and their squared distances at FOUND_SQUARES. With `isSorted` the nearest is first,
 * and with `skipsDead` all are live.
 * A short radius is searched much more quickly than a long one, so it starts with one that most likely has enough.
 */
export function nearest(
  space: usize,
  x: f64,
  y: f64,
  z: f64,
  radius: f64,
  most: usize,
  isSorted: bool,
  skipsDead: bool,
): usize {
  const centre = f64x2(x, y);
  if (!inline.always(begin(space, false, centre, z, centre, z, most))) return 0;
  Query.skipsDead = skipsDead;
  if (skipsDead) dead.begin(space);
  const height = inline.always(cellHeightAtCentre(load<usize>(space, ROOT * 4)));
  // At the usual density, this circle holds about one and a third times `most`, and two more.
  let guess = height * sqrt(<f64>most + 1.5) * 0.23;
  for (let attempt = 0; ; attempt++, guess *= 2.5) {
    const isLast = attempt === 2 || guess >= radius;
    heap.begin(most);
    inline.always(searchWithin(space, isLast ? radius : guess));
    if (isLast || Query.count >= most) break;
  }
  inline.always(heap.keepNearest());
  if (isSorted && Query.count > 1) heap.sort();
  return Query.count;
}
