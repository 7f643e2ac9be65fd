// The search of lanes whose cells hold a crowd. To list all of it would cost each searcher the size of the crowd, even
// if its loop ends at the first neighbour, or finds none. So such lanes wait in a queue, and the kernel asks for their
// entities a batch at a time, saying each time which lanes still look. The order is that of any other search.

import { filter } from "./filter";
import { addRun, highCells, lowCells, setBox } from "./lanes";
import {
  BATCH,
  FIRST_BATCH,
  FOURS,
  FOURS_ENDS,
  FOURS_STOP,
  LIST,
  MAX_BATCH,
  MAX_PIECE,
  NEXT_FOUR,
  NEXT_OFFSET,
  RUNS,
  WAITING,
} from "./layout";
import { listBox } from "./pieces";
import { buildTree, isInReach, LEAF_BYTES, ROOT, skipFarLeaves } from "./tree";

/** Queues lanes that lie close together, unless every entity is out of their reach. */
export function waitInQueue(grid: usize, lanes: i32): void {
  buildTree(grid);
  if (!isInReach(grid, ROOT, lanes)) return;
  store<i32>(grid, (load<i32>(grid, WAITING) << 4) | lanes, WAITING);
  store<i32>(grid, 0, BATCH);
}

function leaveQueue(grid: usize): void {
  store<i32>(grid, load<i32>(grid, WAITING) >> 4, WAITING);
  store<i32>(grid, 0, BATCH);
}

/** Writes the fours for the lanes in BOX again, since other lanes may have overwritten them while these waited. */
function startBatches(grid: usize): void {
  const low = inline.always(lowCells(grid));
  const high = inline.always(highCells(grid));
  const foursStop = inline.always(listBox(grid, low, high));
  store<usize>(grid, foursStop, FOURS_STOP);
  store<usize>(grid, load<usize>(grid, FOURS), NEXT_FOUR);
  store<usize>(grid, 0, NEXT_OFFSET);
  store<usize>(grid, FIRST_BATCH, BATCH);
}

/**
 * Writes the fours of the next batch from FOURS_STOP on, and returns their end. It may exceed BATCH by part of a leaf.
 */
function fillBatch(grid: usize, lanes: i32): usize {
  const endsGap = load<usize>(grid, FOURS_ENDS) - load<usize>(grid, FOURS);
  const foursStop = load<usize>(grid, FOURS_STOP);
  // A four is stored in four bytes, so a count of entities is a count of bytes too.
  const full = foursStop + load<usize>(grid, BATCH);
  let four = load<usize>(grid, NEXT_FOUR);
  let offset = load<usize>(grid, NEXT_OFFSET);
  let batch = foursStop;
  while (four < foursStop && batch < full) {
    const start = load<usize>(four);
    const end = load<usize>(four + endsGap);
    if (end - start <= <usize>MAX_PIECE * 4) {
      store<usize>(batch, start);
      store<usize>(batch + endsGap, end);
      batch += 4;
      four += 4;
      continue;
    }
    offset = inline.always(skipFarLeaves(grid, lanes, max(offset, start), end));
    const stop = min((offset / LEAF_BYTES + 1) * LEAF_BYTES, end);
    for (; offset < stop; offset += 16, batch += 4) {
      store<usize>(batch, offset);
      store<usize>(batch + endsGap, stop);
    }
    offset = stop === end ? 0 : stop;
    if (stop === end) four += 4;
  }
  store<usize>(grid, four, NEXT_FOUR);
  store<usize>(grid, offset, NEXT_OFFSET);
  return batch;
}

/**
 * Lists a batch for the first set in the queue, less the lanes that have left the loop. Returns the end of the runs.
 */
export function nextBatch(grid: usize, looking: i32): usize {
  const lanes = load<i32>(grid, WAITING) & looking;
  if (lanes === 0) {
    leaveQueue(grid);
    return grid + RUNS;
  }
  setBox(grid, lanes);
  if (load<usize>(grid, BATCH) === 0) startBatches(grid);
  const foursStop = load<usize>(grid, FOURS_STOP);
  const list = load<usize>(grid, LIST);
  const end = filter(grid, foursStop, fillBatch(grid, lanes), list);
  store<usize>(grid, min<usize>(load<usize>(grid, BATCH) * 2, MAX_BATCH), BATCH);
  if (load<usize>(grid, NEXT_FOUR) === foursStop) leaveQueue(grid);
  return addRun(grid + RUNS, lanes, list, end);
}
