// Drops the entities that are too far from the box round the lanes' centres, four at a time and without a branch.
// Without this step a kernel would test about twice as many entities, and would need a loop for each row of cells
// instead of one loop over one list. The benchmark cases "flock-5" and "nearest" show the gain.

import { countSteps } from "../work";
import {
  BOX,
  DIMENSIONS,
  FOURS,
  FOURS_ENDS,
  PACKED_OFFSETS,
  RECORD_BYTES,
  SORTED,
  SORTED_BYTES,
  SQUARE,
  TREE_LEAVES,
} from "./layout";

/** Gets a sorted grid ready for searches: fills PACKED_OFFSETS, and copies the positions from the records to SORTED. */
export function prepare(grid: usize, records: usize, recordBytes: usize, count: i32): void {
  store<usize>(grid, recordBytes, RECORD_BYTES);
  store<i32>(grid, 0, TREE_LEAVES);
  for (let bits = 0; bits < 16; bits++) {
    for (let rest = bits, at = grid + <usize>bits * 16; rest !== 0; rest &= rest - 1, at += 4) {
      store<i32>(at, ctz(rest) * 4, PACKED_OFFSETS);
    }
  }
  const gap = load<usize>(grid, SORTED_BYTES);
  const is3D = load<i32>(grid, DIMENSIONS) === 3;
  const end = records + <usize>count * recordBytes;
  for (let record = records, at = load<usize>(grid, SORTED); record < end; record += recordBytes * 4, at += 16) {
    const a = v128.load(record);
    const b = v128.load(record + recordBytes);
    const c = v128.load(record + recordBytes * 2);
    const d = v128.load(record + recordBytes * 3);
    const front = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const back = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    v128.store(at, v128.shuffle<f32>(front, back, 0, 1, 4, 5));
    v128.store(at + gap, v128.shuffle<f32>(front, back, 2, 3, 6, 7));
    if (!is3D) continue;
    const z = v128.shuffle<f32>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 1, 4, 5);
    v128.store(at + gap * 2, z);
  }
}

/**
 * The square of the distance along one axis from `at` to the span from `low` to `high`. Rounding keeps order, so this
 * is never more than what a kernel works out for a centre in that span, and no neighbour is dropped.
 */
export function gapSquared(at: v128, low: v128, high: v128): v128 {
  const gap = f32x4.sub(at, f32x4.pmin(f32x4.pmax(at, low), high));
  return f32x4.mul(gap, gap);
}

/**
 * `from` and `to` are offsets if `isPiece`, and otherwise addresses of fours. It is inlined with both flags constant, so
 * that each case has a loop of its own.
 */
function filterIn(is3D: bool, isPiece: bool, grid: usize, from: usize, to: usize, list: usize): usize {
  const xs = load<usize>(grid, SORTED);
  const ys = xs + load<usize>(grid, SORTED_BYTES);
  const zs = ys + load<usize>(grid, SORTED_BYTES);
  const endsGap = load<usize>(grid, FOURS_ENDS) - load<usize>(grid, FOURS);
  const square = v128.load(grid, SQUARE);
  const offsets = v128.load(grid, PACKED_OFFSETS + 15 * 16);
  // From memory, since V8 would repeat a shuffle in every round.
  const lowX = v128.load32_splat(grid, BOX);
  const lowY = v128.load32_splat(grid, BOX + 4);
  const lowZ = v128.load32_splat(grid, BOX + 8);
  const highX = v128.load32_splat(grid, BOX + 16);
  const highY = v128.load32_splat(grid, BOX + 20);
  const highZ = v128.load32_splat(grid, BOX + 24);
  let found = list;
  for (let at = from; at < to; at += isPiece ? 16 : 4) {
    const offset = isPiece ? at : load<usize>(at);
    let sum = f32x4.add(
      inline.always(gapSquared(v128.load(xs + offset), lowX, highX)),
      inline.always(gapSquared(v128.load(ys + offset), lowY, highY)),
    );
    if (is3D) sum = f32x4.add(sum, inline.always(gapSquared(v128.load(zs + offset), lowZ, highZ)));
    const first = isPiece ? i32x4.splat(<i32>at) : v128.load32_splat(at);
    const end = isPiece ? i32x4.splat(<i32>to) : v128.load32_splat(at + endsGap);
    const isInPiece = i32x4.gt_s(end, i32x4.add(first, offsets));
    const bits = i32x4.bitmask(v128.and(f32x4.le(sum, square), isInPiece));
    // Stores four words, with the offsets that passed first, and moves on past those alone.
    v128.store(found, i32x4.add(first, v128.load(grid + <usize>bits * 16, PACKED_OFFSETS)));
    found += <usize>popcnt(bits) * 4;
  }
  return found;
}

/** Writes the offsets of those in the fours that are within the radius of BOX to `list`, and returns its end. */
export function filter(grid: usize, firstFour: usize, foursStop: usize, list: usize): usize {
  countSteps((foursStop - firstFour) / 4);
  if (load<i32>(grid, DIMENSIONS) !== 3) return inline.always(filterIn(false, false, grid, firstFour, foursStop, list));
  return inline.always(filterIn(true, false, grid, firstFour, foursStop, list));
}

/** As `filter`, for the entities of one piece from the offset `start` up to `stop`. It needs no fours written out. */
export function filterPiece(grid: usize, start: usize, stop: usize, list: usize): usize {
  countSteps((stop - start + 15) / 16);
  if (load<i32>(grid, DIMENSIONS) !== 3) return inline.always(filterIn(false, true, grid, start, stop, list));
  return inline.always(filterIn(true, true, grid, start, stop, list));
}
