// Sorts records into a grid, and those of each crowded cell into a grid of their own.
import { accumulate } from "../prefix-sums";
import { countSteps } from "../work";
import { chooseCells, innerEntry, isCrowded, toCells } from "./cells";
import {
  CELL_LIMIT,
  ENTRIES,
  GRID_BYTES_A_RECORD,
  INNER,
  LAST,
  ORIGIN,
  RECORD_BYTES,
  RECORDS,
  ROOT,
  ROOT_BYTES,
  SCALE,
  SPARE,
  STEPS,
  TABLE,
} from "./layout";
import { copyRecords, makeRecords } from "./records";

const RECORDS_A_CELL: usize = 2;

/** Where the next grid goes. */
let unused: usize = 0;

function inVectors(bytes: usize): usize {
  return (bytes + 15) & ~15;
}

function mostCells(recordBytes: usize): usize {
  return recordBytes / RECORD_BYTES / RECORDS_A_CELL + 1;
}

function tableBytes(cells: usize): usize {
  return inVectors(cells * 4 + 4);
}

function innerBytes(recordBytes: usize): usize {
  return inVectors((recordBytes / CELL_LIMIT) * 4 + 4);
}

function gridBytes(recordBytes: usize): usize {
  return tableBytes(mostCells(recordBytes)) + innerBytes(recordBytes) + TABLE;
}

/**
 * Writes the address of each record's entry in the table. It reads and writes up to three past the end. Inlined with a
 * constant `isFlat`, so that a grid with one plane has a loop of its own.
 */
function findEntries(isFlat: bool, grid: usize, start: usize, end: usize, entries: usize): void {
  const table = i32x4.splat(<i32>(grid + TABLE));
  const originX = v128.load32_splat(grid, ORIGIN);
  const originY = v128.load32_splat(grid, ORIGIN + 4);
  const scaleX = v128.load32_splat(grid, SCALE);
  const scaleY = v128.load32_splat(grid, SCALE + 4);
  const lastX = v128.load32_splat(grid, LAST);
  const lastY = v128.load32_splat(grid, LAST + 4);
  const stepY = v128.load32_splat(grid, STEPS + 4);
  for (let at = start; at < end; at += 4 * RECORD_BYTES, entries += 16) {
    const a = v128.load(at);
    const b = v128.load(at, RECORD_BYTES);
    const c = v128.load(at, 2 * RECORD_BYTES);
    const d = v128.load(at, 3 * RECORD_BYTES);
    const ab = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const cd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const x = inline.always(toCells(v128.shuffle<f64>(ab, cd, 0, 2), originX, scaleX, lastX));
    const y = inline.always(toCells(v128.shuffle<f64>(ab, cd, 1, 3), originY, scaleY, lastY));
    let addresses = i32x4.add(i32x4.add(i32x4.shl(x, 2), table), i32x4.mul(y, stepY));
    if (!isFlat) {
      const heights = v128.shuffle<f64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
      const originZ = v128.load32_splat(grid, ORIGIN + 8);
      const z = inline.always(toCells(heights, originZ, scaleY, v128.load32_splat(grid, LAST + 8)));
      addresses = i32x4.add(addresses, i32x4.mul(z, v128.load32_splat(grid, STEPS + 8)));
    }
    v128.store(entries, addresses);
  }
}

/** Moves `bytes` of records from `from` to `to`, by cell and within a cell by row, and fills the table. */
function sort(grid: usize, cells: usize, from: usize, to: usize, bytes: usize, entries: usize): void {
  const table = grid + TABLE;
  const entriesEnd = entries + (bytes / RECORD_BYTES) * 4;
  if (load<f32>(grid, LAST + 8) === 0) inline.always(findEntries(true, grid, from, from + bytes, entries));
  else inline.always(findEntries(false, grid, from, from + bytes, entries));
  memory.fill(table, 0, tableBytes(cells));
  for (let at = entries; at < entriesEnd; at += 4) {
    const entry = load<usize>(at);
    store<usize>(entry, load<usize>(entry) + RECORD_BYTES);
  }
  accumulate(table, table + tableBytes(cells), <i32>to);
  // Each entry is at the end of its cell. Filling from the back moves it to the start, and keeps rows in order.
  for (let at = entriesEnd, record = from + bytes; at > entries; ) {
    at -= 4;
    record -= RECORD_BYTES;
    const entry = load<usize>(at);
    const place = load<usize>(entry) - RECORD_BYTES;
    store<usize>(entry, place);
    v128.store(place, v128.load(record));
  }
}

/** Passes over four cells at a time while none of them is crowded, and stops before `end`. */
function skipUncrowded(entry: usize, end: usize): usize {
  const limit = i32x4.splat(CELL_LIMIT);
  while (entry + 16 < end && !v128.any_true(i32x4.gt_s(i32x4.sub(v128.load(entry, 4), v128.load(entry)), limit))) {
    entry += 16;
  }
  return entry;
}

/**
 * Makes a grid of the `bytes` of records that wait in the spare room, and puts them at `to`. The grids inside it may
 * take `allowance` bytes for each record that they hold.
 */
function makeGrid(space: usize, to: usize, bytes: usize, allowance: f64): void {
  const grid = unused;
  const spare = load<usize>(space, SPARE * 4);
  unused += gridBytes(bytes);
  countSteps(bytes / RECORD_BYTES);
  const cells = <usize>chooseCells(grid, spare, spare + bytes, <i32>mostCells(bytes));
  sort(grid, cells, spare, to, bytes, load<usize>(space, ENTRIES * 4));
  const innerList = unused - innerBytes(bytes);
  store<usize>(grid, 0, INNER);

  for (let entry = grid + TABLE, last = entry + cells * 4; entry < last; entry += 4) {
    entry = inline.always(skipUncrowded(entry, last));
    const start = load<usize>(entry);
    if (!isCrowded(start, load<usize>(entry, 4))) continue;
    const crowd = load<usize>(entry, 4) - start;
    const left = allowance - <f64>gridBytes(crowd) / <f64>(crowd / RECORD_BYTES);
    // A cell with all the records, as on one spot, would only be cut in the same way again.
    const isCut = crowd < bytes && left >= 0;
    store<usize>(grid, innerList, INNER);
    store<usize>(innerEntry(grid, start), isCut ? unused : 0);
    if (!isCut) continue;
    copyRecords(unused, start, spare, crowd);
    makeGrid(space, start, crowd, left);
  }
}

/** Indexes `count` rows, in place of what the space held. */
export function build(space: usize, count: i32): void {
  const spare = load<usize>(space, SPARE * 4);
  unused = load<usize>(space, ROOT * 4);
  const bytes = makeRecords(space, unused, count, spare) - spare;
  // The outermost grid takes less than 3 of each record's bytes, and ROOT_BYTES.
  makeGrid(space, load<usize>(space, RECORDS * 4), bytes, GRID_BYTES_A_RECORD - 3);
  assert(unused <= load<usize>(space, ROOT * 4) + ROOT_BYTES + <usize>count * GRID_BYTES_A_RECORD, "grids overflow");
}
