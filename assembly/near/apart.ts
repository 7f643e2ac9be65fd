// A quicker search for lanes that lie apart in 2D, as they do where entities have few neighbours. Without it, search.ts
// would split the lanes and work out the cells and buckets of each in turn. Here each lane still searches its own three
// rows of cells, and gets the same list, but the cells and buckets of all four are worked out together.
// The benchmark case "towers: text kernels" shows the gain.
import { countSteps } from "../work";
import { cellsOf, HALF_TILE } from "./cells";
import { addRun } from "./lanes";
import {
  CENTRES,
  FACTORS,
  FOURS,
  LIST,
  MAX_PIECE,
  PACKED_OFFSETS,
  REACH,
  RUNS,
  SORTED,
  SORTED_BYTES,
  SQUARE,
  TABLE,
  TABLE_BITS,
  TILE_BITS,
} from "./layout";

const ROWS: usize = 3;
/** For each row of cells, two vectors: the addresses in the table at which each lane's piece starts, and ends. */
const ENTRY_BYTES: usize = 32;

function tilesOf(cells: v128): v128 {
  return i32x4.shr_s(i32x4.add(cells, i32x4.splat(HALF_TILE)), TILE_BITS);
}

/** Writes the entries, and returns the set of lanes that they do not serve: with more rows, or a row that breaks. */
function findEntries(grid: usize, entries: usize): i32 {
  const reach = v128.load32_splat(grid, REACH);
  const x = v128.load(grid, CENTRES);
  const y = v128.load(grid, CENTRES + 16);
  const left = inline.always(cellsOf(grid, f32x4.sub(x, reach)));
  const right = inline.always(cellsOf(grid, f32x4.add(x, reach)));
  const top = inline.always(cellsOf(grid, f32x4.sub(y, reach)));
  const bottom = inline.always(cellsOf(grid, f32x4.add(y, reach)));
  const tile = inline.always(tilesOf(left));
  const hasMoreRows = i32x4.ge_s(i32x4.sub(bottom, top), i32x4.splat(<i32>ROWS));
  let isOdd = v128.or(hasMoreRows, i32x4.ne(tile, inline.always(tilesOf(right))));

  const bits = load<i32>(grid, TABLE_BITS);
  const last = i32x4.splat((1 << bits) - 1);
  const table = v128.load32_splat(grid, TABLE);
  const yFactor = v128.load32_splat(grid, FACTORS + 4);
  let hash = i32x4.add(i32x4.mul(tile, v128.load32_splat(grid, FACTORS)), i32x4.mul(top, yFactor));
  for (let at = entries; at < entries + ROWS * ENTRY_BYTES; at += ENTRY_BYTES, hash = i32x4.add(hash, yFactor)) {
    const first = v128.and(i32x4.add(left, i32x4.shr_u(hash, 32 - bits)), last);
    const final = i32x4.add(first, i32x4.sub(right, left));
    isOdd = v128.or(isOdd, i32x4.gt_s(final, last));
    v128.store(at, i32x4.add(table, i32x4.shl(first, 2)));
    v128.store(at, i32x4.add(table, i32x4.shl(final, 2)), 16);
  }
  return i32x4.bitmask(isOdd);
}

/** Adds those of one piece that are within the radius of (x, y) to the list. Returns its end, or 0 for a crowd. */
function listPiece(grid: usize, entry: usize, xs: usize, ys: usize, x: v128, y: v128, list: usize): usize {
  const start = load<usize>(load<usize>(entry)) * 4;
  const end = load<usize>(load<usize>(entry, 16), 4) * 4;
  let at = start;
  // Most pieces have no more than four entities, so the processor predicts this loop.
  do {
    countSteps(1);
    const dx = f32x4.sub(v128.load(xs + at), x);
    const dy = f32x4.sub(v128.load(ys + at), y);
    const isNear = f32x4.le(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), v128.load(grid, SQUARE));
    const isInPiece = i32x4.gt_s(i32x4.splat(<i32>(end - at)), v128.load(grid, PACKED_OFFSETS + 15 * 16));
    const bits = i32x4.bitmask(v128.and(isNear, isInPiece));
    v128.store(list, i32x4.add(i32x4.splat(<i32>at), v128.load(grid + <usize>bits * 16, PACKED_OFFSETS)));
    list += <usize>popcnt(bits) * 4;
    at += 16;
    if (at >= end) return list;
  } while (end - start <= <usize>MAX_PIECE * 4);
  return 0;
}

/** Writes a run for each lane, and returns their end. 0 if it leaves the lanes to the general way. */
export function listApart(grid: usize, lanes: i32): usize {
  // This way writes no fours, so their room is free.
  const entries = load<usize>(grid, FOURS);
  if (inline.always(findEntries(grid, entries)) & lanes) return 0;
  const xs = load<usize>(grid, SORTED);
  const ys = xs + load<usize>(grid, SORTED_BYTES);
  let run = grid + RUNS;
  let list = load<usize>(grid, LIST);
  for (let rest = lanes; rest !== 0; rest &= rest - 1) {
    const lane = <usize>ctz(rest) * 4;
    const x = v128.load32_splat(grid + lane, CENTRES);
    const y = v128.load32_splat(grid + lane, CENTRES + 16);
    const start = list;
    list = inline.always(listPiece(grid, entries + lane, xs, ys, x, y, list));
    if (list !== 0) list = inline.always(listPiece(grid, entries + lane + ENTRY_BYTES, xs, ys, x, y, list));
    if (list !== 0) list = inline.always(listPiece(grid, entries + lane + 2 * ENTRY_BYTES, xs, ys, x, y, list));
    if (list === 0) return 0;
    run = inline.always(addRun(run, rest & -rest, start, list));
  }
  return run;
}
