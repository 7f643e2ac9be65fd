// Lists the nearest entities that are still live, when some have died since the update.
//
// WebAssembly asks whether each candidate is live, and remembers the dead (assembly/spatial/dead.ts). The dead around a
// centre form a hole, and every search from there has to test all the entities on its rim. So a centre that keeps meeting
// the dead gets a shortlist: more of the nearest than it asked for, from which its next searches are answered.
import type { Store } from "../arena/store.js";
import type { Coordinates } from "./arguments.js";

/** The one export of the spatial binary that this file calls. */
export interface NearestCall {
  nearest(
    space: number,
    x: number,
    y: number,
    z: number,
    radius: number,
    most: number,
    isSorted: number,
    skipsDead: number,
  ): number;
}

/** What is needed of a `Space`, which documents it. */
interface Searched {
  readonly calls: NearestCall;
  readonly base: number;
  readonly handles: Float64Array;
  readonly rows: Int32Array;
  readonly squares: Float64Array;
  readonly size: number;
  readonly isCurrent: boolean;
  isLive(handle: number): boolean;
}

/** The one whose search is running in WebAssembly. */
let searching: Survivors | undefined;

/** What assembly/spatial/env.ts declares. */
export const IMPORTS = { isLive: (row: number): boolean => (searching as Survivors).isRowLive(row) };

const NOTHING_KNOWN = -1;

export class Survivors {
  /** The slot map's `revival` at the update, and when the dead were last forgotten. */
  private updatedAt = NOTHING_KNOWN;
  private knownSince = NOTHING_KNOWN;
  /** The search that the shortlist is for, and how many it was made with: 0 if there is none. */
  private centre: Coordinates = [0, 0, 0];
  private reach = 0;
  private asked = 0;
  /** The shortlist, nearest first, is what lies from `first` up to `end`. */
  private readonly rows: number[] = [];
  private readonly squares: number[] = [];
  private first = 0;
  private end = 0;

  constructor(
    private readonly store: Store,
    private readonly space: Searched,
    private readonly skips: Int32Array,
  ) {}

  /** Forgets the dead and the shortlist, when the index is updated. */
  reset(): void {
    this.updatedAt = this.store.slotMap.revival;
    this.knownSince = NOTHING_KNOWN;
    this.asked = 0;
  }

  isRowLive(row: number): boolean {
    const { slotMap } = this.store;
    const handle = this.space.handles[row];
    if (slotMap.rowOf(handle) >= 0) return true;
    // After a rollback, a plain `insert` may issue the handle again. Such a death holds for this search only.
    if (slotMap.revival !== this.updatedAt && slotMap.status(handle) !== "stale") this.knownSince = NOTHING_KNOWN;
    return false;
  }

  private hasShortlist(centre: Coordinates, reach: number): boolean {
    if (this.asked === 0 || this.knownSince !== this.store.slotMap.revival) return false;
    const own = this.centre;
    return own[0] === centre[0] && own[1] === centre[1] && own[2] === centre[2] && this.reach === reach;
  }

  /** Puts up to `most` in the space's `rows` and `squares`, nearest first, and returns how many. */
  list(centre: Coordinates, reach: number, most: number): number {
    const { space } = this;
    if (this.hasShortlist(centre, reach)) {
      const count = this.takeFromShortlist(most);
      if (count === most || this.end < this.asked) return count;
      // A rim has about as many entities as the square root of the size. A longer list would save little, and delay this call.
      const spare = Math.min(this.asked, 2 * Math.ceil(Math.sqrt(space.size)));
      return Math.min(most, this.search(centre, reach, Math.min(most + spare * 2, space.size + 1)));
    }
    const end = space.calls.nearest(space.base, centre[0], centre[1], centre[2], reach, most, 1, 0);
    if (space.isCurrent) return end;
    for (let i = 0; i < end; i++)
      if (!space.isLive(space.handles[space.rows[i]])) return this.search(centre, reach, most);
    return end;
  }

  /** Has WebAssembly leave out the dead. What it finds becomes the shortlist. */
  private search(centre: Coordinates, reach: number, most: number): number {
    const { space, rows, squares } = this;
    const { revival } = this.store.slotMap;
    if (this.knownSince !== revival) this.skips.fill(0, 0, space.size + 1);
    this.knownSince = revival;
    searching = this;
    const end = space.calls.nearest(space.base, centre[0], centre[1], centre[2], reach, most, 1, 1);
    searching = undefined;
    for (let i = 0; i < end; i++) {
      rows[i] = space.rows[i];
      squares[i] = space.squares[i];
    }
    this.centre = centre;
    this.reach = reach;
    this.asked = most;
    this.first = 0;
    this.end = end;
    return end;
  }

  /** Drops the dead that it passes, so that none is passed twice. */
  private takeFromShortlist(most: number): number {
    const { space, rows, squares } = this;
    let count = 0;
    let next = this.first;
    for (; next < this.end && count < most; next++) {
      if (!space.isLive(space.handles[rows[next]])) continue;
      space.rows[count] = rows[next];
      space.squares[count++] = squares[next];
    }
    this.first = next - count;
    for (let i = 0; i < count; i++) {
      rows[this.first + i] = space.rows[i];
      squares[this.first + i] = space.squares[i];
    }
    return count;
  }
}
