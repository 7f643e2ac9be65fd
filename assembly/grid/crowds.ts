// The search of lanes whose cells hold a crowd. To list all of it would cost each searcher the size of the crowd, even if
// its loop ends at the first neighbour, or finds none. So such lanes wait in a queue, and the kernel asks for their
// entities a batch at a time, saying each time which lanes still look. The order is that of any other search.
import { addRun, highCells, lowCells, setBox } from "./lanes";
import {
  BATCH,
  FIRST_BATCH,
  FOURS,
  FOURS_ENDS,
  LAST_FOUR,
  LIST,
  MAX_BATCH,
  MAX_PIECE,
  NEXT_FOUR,
  NEXT_PLACE,
  RUNS,
  WAITING,
} from "./layout";
import { listBox } from "./pieces";
import { sift } from "./sift";
import { buildTree, isInReach, LEAF_PLACES, ROOT, skipFarLeaves } from "./tree";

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

/** Notes the fours of the lanes in BOX again, since other lanes may have used the room in between. */
function startBatches(grid: usize): void {
  const low = inline.always(lowCells(grid));
  const high = inline.always(highCells(grid));
  const lastFour = inline.always(listBox(grid, low, high));
  store<usize>(grid, lastFour, LAST_FOUR);
  store<usize>(grid, load<usize>(grid, FOURS), NEXT_FOUR);
  store<usize>(grid, 0, NEXT_PLACE);
  store<usize>(grid, FIRST_BATCH, BATCH);
}

/** Notes the fours of the next batch from LAST_FOUR on, and returns their end. It may run over by part of a leaf. */
function fillBatch(grid: usize, lanes: i32): usize {
  const toEnd = load<usize>(grid, FOURS_ENDS) - load<usize>(grid, FOURS);
  const lastFour = load<usize>(grid, LAST_FOUR);
  // A four takes four bytes, so bytes count entities.
  const full = lastFour + load<usize>(grid, BATCH);
  let four = load<usize>(grid, NEXT_FOUR);
  let place = load<usize>(grid, NEXT_PLACE);
  let batch = lastFour;
  while (four < lastFour && batch < full) {
    const start = load<usize>(four);
    const end = load<usize>(four + toEnd);
    if (end - start <= <usize>MAX_PIECE * 4) {
      store<usize>(batch, start);
      store<usize>(batch + toEnd, end);
      batch += 4;
      four += 4;
      continue;
    }
    place = inline.always(skipFarLeaves(grid, lanes, max(place, start), end));
    const stop = min((place / LEAF_PLACES + 1) * LEAF_PLACES, end);
    for (; place < stop; place += 16, batch += 4) {
      store<usize>(batch, place);
      store<usize>(batch + toEnd, stop);
    }
    place = stop === end ? 0 : stop;
    if (stop === end) four += 4;
  }
  store<usize>(grid, four, NEXT_FOUR);
  store<usize>(grid, place, NEXT_PLACE);
  return batch;
}

/** Lists a batch for the first set in the queue, less the lanes that have left the loop. Returns the end of the runs. */
export function nextBatch(grid: usize, looking: i32): usize {
  const lanes = load<i32>(grid, WAITING) & looking;
  if (lanes === 0) {
    leaveQueue(grid);
    return grid + RUNS;
  }
  setBox(grid, lanes);
  if (load<usize>(grid, BATCH) === 0) startBatches(grid);
  const lastFour = load<usize>(grid, LAST_FOUR);
  const list = load<usize>(grid, LIST);
  const end = sift(grid, lastFour, fillBatch(grid, lanes), list);
  store<usize>(grid, min<usize>(load<usize>(grid, BATCH) * 2, MAX_BATCH), BATCH);
  if (load<usize>(grid, NEXT_FOUR) === lastFour) leaveQueue(grid);
  return addRun(grid + RUNS, lanes, list, end);
}
