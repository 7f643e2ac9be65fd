// Finds the nearest entities that are live and pass a test. WebAssembly knows neither, so it is asked for more and more.
import type { Coordinates } from "./arguments.js";
import type { Space } from "./space.js";

export type Test = ((handle: number) => unknown) | undefined;

const GROWTH = 8;
/** Sorting more than this share of all entities would cost more than testing every one. */
const SORTED_SHARE = 1 / 64;
const ALWAYS_SORTED = 64;

/** The test may have removed the entity before its turn, and may remove it in its turn. */
function passes(space: Space, handle: number, where: Test): boolean {
  return where === undefined || (space.isLive(handle) && Boolean(where(handle)) && space.isLive(handle));
}

function keepLive(space: Space, handles: number[]): number[] {
  return space.isCurrent ? handles : handles.filter((handle) => space.isLive(handle));
}

/** All that pass and come after a distance and a row, nearest first. They are tested in no order. */
function beyond(
  space: Space,
  [x, y, z]: Coordinates,
  reach: number,
  where: Test,
  square: number,
  row: number,
): number[] {
  const count = space.calls.nearest(space.base, x, y, z, reach, space.size, 0);
  // The test may query again.
  const [rows, squares] = [space.rows.slice(0, count), space.squares.slice(0, count)];
  const passed: number[] = [];
  for (let i = 0; i < count; i++) {
    const isBeyond = squares[i] > square || (squares[i] === square && rows[i] > row);
    if (isBeyond && passes(space, space.handles[rows[i]], where)) passed.push(i);
  }
  return passed.sort((a, b) => squares[a] - squares[b] || rows[a] - rows[b]).map((i) => space.handles[rows[i]]);
}

/** Up to `count` handles, nearest first. `count` is at least 1. */
export function findNearest(space: Space, centre: Coordinates, reach: number, count: number, where: Test): number[] {
  let found: number[] = [];
  let seen = 0;
  for (let wanted = count; ; wanted *= GROWTH) {
    const most = Math.min(wanted, space.size);
    const end = most === 0 ? 0 : space.calls.nearest(space.base, centre[0], centre[1], centre[2], reach, most, 1);
    if (end === seen) break;
    const lastSquare = space.squares[end - 1];
    const lastRow = space.rows[end - 1];
    for (const handle of space.found(seen, end)) {
      if (!passes(space, handle, where) || found.push(handle) < count) continue;
      found = keepLive(space, found);
      if (found.length === count) return found;
    }
    if (end < wanted) break;
    seen = end;
    if (wanted * GROWTH > Math.max(ALWAYS_SORTED, space.size * SORTED_SHARE)) {
      return keepLive(space, found.concat(beyond(space, centre, reach, where, lastSquare, lastRow))).slice(0, count);
    }
  }
  return keepLive(space, found);
}
