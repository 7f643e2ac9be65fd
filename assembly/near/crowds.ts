// The search of lanes whose cells hold a crowd. To list all of it would cost each searcher the size of the crowd, even
// if its loop ends at the first neighbour, or finds none. So such lanes wait in a queue, and the kernel asks for their
// entities a batch at a time, saying each time which lanes still look. The order is that of any other search.

import { filterPiece } from "./filter";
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
import { buildTree, isInReach, ROOT, skipFarLeaves } from "./tree";

const MAX_PIECE_BYTES: usize = MAX_PIECE * 4;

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

/** Lists the candidates among the next BATCH entities that the tree does not rule out. Returns the end of the list. */
function listBatch(grid: usize, lanes: i32, list: usize): usize {
  const endsGap = load<usize>(grid, FOURS_ENDS) - load<usize>(grid, FOURS);
  const foursStop = load<usize>(grid, FOURS_STOP);
  let four = load<usize>(grid, NEXT_FOUR);
  let offset = load<usize>(grid, NEXT_OFFSET);
  let bytesLeft = load<usize>(grid, BATCH) * 4;
  let found = list;
  while (four < foursStop && bytesLeft > 0) {
    // This is the first four of its piece.
    const start = load<usize>(four);
    const end = load<usize>(four + endsGap);
    offset = inline.always(skipFarLeaves(grid, lanes, max(offset, start), end));
    // The tree is asked once for as many entities as an ordinary piece may have. To ask at every leaf is slower.
    const stop = min(offset + min(bytesLeft, MAX_PIECE_BYTES), end);
    if (offset < stop) found = filterPiece(grid, offset, stop, found);
    bytesLeft -= stop - offset;
    offset = stop;
    if (stop < end) continue;
    // On to the next piece. A crowd has one four written, and any other piece has all of its own.
    four += end - start > MAX_PIECE_BYTES ? 4 : ((end - start + 15) / 16) * 4;
    offset = 0;
  }
  store<usize>(grid, four, NEXT_FOUR);
  store<usize>(grid, offset, NEXT_OFFSET);
  return found;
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
  const list = load<usize>(grid, LIST);
  const end = listBatch(grid, lanes, list);
  store<usize>(grid, min<usize>(load<usize>(grid, BATCH) * 2, MAX_BATCH), BATCH);
  if (load<usize>(grid, NEXT_FOUR) === load<usize>(grid, FOURS_STOP)) leaveQueue(grid);
  return addRun(grid + RUNS, lanes, list, end);
}
