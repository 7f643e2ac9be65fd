// Lists the entities that may be near the centres of a kernel's lanes.
// A lane meets its neighbours by z, y and x of their cells and then by row, whichever lanes search with it: the cells
// of one search have different buckets, so whatever else a bucket holds is far away.
import { listApart } from "./apart";
import { areFinite } from "./cells";
import { nextBatch, waitInQueue } from "./crowds";
import { filter } from "./filter";
import { addRun, highCells, lowCells, setBox } from "./lanes";
import {
  CENTRES,
  DIMENSIONS,
  FOURS,
  HAS_CROWD,
  HEADER_BYTES,
  LIST,
  MAX_SPAN,
  MAX_WIDTH,
  RESUME,
  RUN_BYTES,
  RUN_END,
  RUNS,
  WAITING,
} from "./layout";
import { listBox } from "./pieces";

/**
 * Writes runs from `run` on, and returns their end. Lanes that lie apart are halved until each part is close together.
 * `isWhole` is false for such a part.
 */
function listLanes(grid: usize, lanes: i32, run: usize, isWhole: bool): usize {
  if (lanes === 0) return run;
  inline.always(setBox(grid, lanes));
  const low = inline.always(lowCells(grid));
  const high = inline.always(highCells(grid));

  const spans = i32x4.add(i32x4.sub(high, low), i32x4.splat(1));
  const fits = !v128.any_true(i32x4.gt_u(spans, i32x4(MAX_WIDTH, MAX_SPAN, MAX_SPAN, -1)));
  const cells = i32x4.extract_lane(spans, 0) * i32x4.extract_lane(spans, 1) * i32x4.extract_lane(spans, 2);
  const count = popcnt(lanes);
  // The cells that the lanes would cover if each searched alone.
  const cellsApart = count * (load<i32>(grid, DIMENSIONS) === 3 ? 27 : 9);
  assert(fits || count > 1, "one lane's search is wider than MAX_SPAN");
  if (count > 1 && !(fits && cells <= cellsApart)) {
    const end = isWhole && load<i32>(grid, DIMENSIONS) === 2 ? listApart(grid, lanes) : 0;
    if (end !== 0) return end;
    // The lower pair if both pairs have a lane, and otherwise the lowest lane.
    const half = lanes & 3 && lanes & 12 ? lanes & 3 : lanes & -lanes;
    return listLanes(grid, lanes ^ half, listLanes(grid, half, run, false), false);
  }
  const foursStop = inline.always(listBox(grid, low, high));
  if (load<i32>(grid, HAS_CROWD) !== 0) {
    waitInQueue(grid, lanes);
    return run;
  }
  assert(run + RUN_BYTES <= grid + HEADER_BYTES, "more runs than lanes");
  const start = run === grid + RUNS ? load<usize>(grid, LIST) : load<usize>(run - RUN_BYTES, RUN_END);
  const end = inline.always(filter(grid, load<usize>(grid, FOURS), foursStop, start));
  return inline.always(addRun(run, lanes, start, end));
}

/**
 * `lanes` has a bit for each lane that searches. Returns the end of the runs, none of which is empty. For as long as
 * WAITING is not 0 there is more to come: the kernel calls again, with RESUME and the lanes that are still in the loop.
 */
export function search(grid: usize, lanes: i32): usize {
  if (lanes & RESUME) return nextBatch(grid, lanes ^ RESUME);
  store<i32>(grid, 0, WAITING);
  const finite = inline.always(
    areFinite(v128.load(grid, CENTRES), v128.load(grid, CENTRES + 16), v128.load(grid, CENTRES + 32)),
  );
  return listLanes(grid, lanes & i32x4.bitmask(finite), grid + RUNS, true);
}
