// Finds the entities that pass a test. WebAssembly does not know the test, so it is asked for more and more of the nearest.
import type { Coordinates } from "./arguments.js";
import type { Space } from "./space.js";

export type Test = ((handle: number) => unknown) | undefined;

/** Each round asks for this many times as many spare entities as the last has turned out to need. */
const GROWTH = 4;
/** Sorting more than this share of all entities, only to pass them over, would cost more than testing every one. */
const SORTED_SHARE = 1 / 16;
const ALWAYS_SORTED = 128;

/** The test may have removed the entity before its turn, and may remove it in its turn. */
function passes(space: Space, handle: number, where: Test): boolean {
  return where === undefined || (space.isLive(handle) && Boolean(where(handle)) && space.isLive(handle));
}

function keepLive(space: Space, handles: number[]): number[] {
  return space.isCurrent ? handles : handles.filter((handle) => space.isLive(handle));
}

/** Those that pass the test, and are still live once all have been tested: the test may remove entities. */
export function passing(space: Space, handles: number[], where: Test): number[] {
  if (where === undefined) return handles;
  return handles.filter((handle) => passes(space, handle, where)).filter((handle) => space.isLive(handle));
}

/** The first `count` of the items in an order, without sorting them all. */
function firstOf(items: readonly number[], count: number, compare: (a: number, b: number) => number): number[] {
  let first: number[] = [];
  let last: number | undefined;
  for (const item of items) {
    if (last !== undefined && compare(item, last) > 0) continue;
    if (first.push(item) < 2 * count) continue;
    first = first.sort(compare).slice(0, count);
    last = first[count - 1];
  }
  return first.sort(compare).slice(0, count);
}

function isBeyond(square: number, row: number, lastSquare: number, lastRow: number): boolean {
  return square > lastSquare || (square === lastSquare && row > lastRow);
}

/** Tests all that come after a squared distance and a row, in no order. Returns the nearest `count` that pass. */
function beyond(
  space: Space,
  [x, y, z]: Coordinates,
  reach: number,
  count: number,
  where: Test,
  [square, row]: readonly [square: number, row: number],
): number[] {
  const end = space.calls.nearest(space.base, x, y, z, reach, space.size, 0, 0);
  // The test may query again.
  const [rows, squares] = [space.rows.slice(0, end), space.squares.slice(0, end)];
  const handleAt = (i: number): number => space.handles[rows[i]];
  const passed: number[] = [];
  for (let i = 0; i < end; i++) {
    if (isBeyond(squares[i], rows[i], square, row) && passes(space, handleAt(i), where)) passed.push(i);
  }
  const live = passed.filter((i) => space.isLive(handleAt(i)));
  return firstOf(live, count, (a, b) => squares[a] - squares[b] || rows[a] - rows[b]).map(handleAt);
}

/** Up to `count` handles, nearest first. `count` is at least 1. */
export function findNearest(space: Space, centre: Coordinates, reach: number, count: number, where: Test): number[] {
  let found: number[] = [];
  let lastSquare = -1;
  let lastRow = 0;
  for (let wanted = count; ; ) {
    const most = Math.min(wanted, space.size);
    const end = most === 0 ? 0 : space.survivors.list(centre, reach, most);
    // The test may have removed some of the last round, so their number does not tell where the new ones start.
    let first = 0;
    while (first < end && !isBeyond(space.squares[first], space.rows[first], lastSquare, lastRow)) first++;
    if (first < end) {
      lastSquare = space.squares[end - 1];
      lastRow = space.rows[end - 1];
    }
    for (const handle of space.found(first, end, true)) {
      if (!passes(space, handle, where) || found.push(handle) < count) continue;
      found = keepLive(space, found);
      if (found.length === count) return found;
    }
    if (end < wanted) break;
    const spare = Math.max(end - found.length, 1) * GROWTH;
    if (spare > Math.max(ALWAYS_SORTED, space.size * SORTED_SHARE)) {
      const further = beyond(space, centre, reach, count, where, [lastSquare, lastRow]);
      return keepLive(space, found).concat(further).slice(0, count);
    }
    wanted = count + spare;
  }
  return keepLive(space, found);
}
