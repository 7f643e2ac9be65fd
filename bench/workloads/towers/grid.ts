// A uniform grid over the map, filled by a counting sort. It keeps its own copy of the positions, in the order of the
// cells, so that a search reads one run of memory for each line of cells. A point is known by the order of its `add`.
import { SIDE } from "./scene.js";

export class Grid {
  /** The results of the last `near`: each point's number, and its offset from the centre. */
  readonly found: Int32Array;
  readonly foundX: Float64Array;
  readonly foundY: Float64Array;
  private readonly lines: number;
  private readonly scale: number;
  /** Where each cell's points begin in the sorted arrays. */
  private readonly starts: Int32Array;
  private readonly added: { cell: Int32Array; x: Float32Array; y: Float32Array };
  private readonly sorted: { id: Int32Array; x: Float32Array; y: Float32Array };
  private count = 0;

  constructor(capacity: number) {
    // About one point for each cell.
    this.lines = 2 ** Math.round(Math.log2(capacity) / 2);
    this.scale = this.lines / SIDE;
    this.starts = new Int32Array(this.lines ** 2 + 1);
    this.added = { cell: new Int32Array(capacity), x: new Float32Array(capacity), y: new Float32Array(capacity) };
    this.sorted = { id: new Int32Array(capacity), x: new Float32Array(capacity), y: new Float32Array(capacity) };
    this.found = new Int32Array(capacity);
    this.foundX = new Float64Array(capacity);
    this.foundY = new Float64Array(capacity);
  }

  clear(): void {
    this.starts.fill(0);
    this.count = 0;
  }

  /** Returns the point's number. */
  add(x: number, y: number): number {
    const { added } = this;
    const id = this.count++;
    const cell = this.lineAt(y) * this.lines + this.lineAt(x);
    added.cell[id] = cell;
    added.x[id] = x;
    added.y[id] = y;
    this.starts[cell]++;
    return id;
  }

  /** Call it after the last `add`, and before any search. */
  sort(): void {
    const { starts, added, sorted } = this;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    for (let id = this.count - 1; id >= 0; id--) {
      const at = --starts[added.cell[id]];
      sorted.id[at] = id;
      sorted.x[at] = added.x[id];
      sorted.y[at] = added.y[id];
    }
  }

  /** Finds the points within the radius, its border included, and returns how many there are. */
  near(x: number, y: number, radius: number): number {
    const { starts, lines, found, foundX, foundY } = this;
    const { id, x: xs, y: ys } = this.sorted;
    const left = this.lineAt(x - radius);
    const right = this.lineAt(x + radius);
    let count = 0;
    for (let line = this.lineAt(y - radius), last = this.lineAt(y + radius); line <= last; line++) {
      for (let at = starts[line * lines + left], end = starts[line * lines + right + 1]; at < end; at++) {
        const dx = xs[at] - x;
        const dy = ys[at] - y;
        if (dx * dx + dy * dy > radius * radius) continue;
        found[count] = id[at];
        foundX[count] = dx;
        foundY[count++] = dy;
      }
    }
    return count;
  }

  /** The nearest point within the radius that passes the test, or -1. The test must not search. */
  nearest(x: number, y: number, radius: number, where?: (id: number) => boolean): number {
    const { found, foundX, foundY } = this;
    // A wide search is tried on half its radius first, which in a crowd has the answer.
    const close = radius * this.scale > 2 ? this.nearest(x, y, radius / 2, where) : -1;
    if (close >= 0) return close;
    let best = -1;
    let least = Infinity;
    for (let i = this.near(x, y, radius) - 1; i >= 0; i--) {
      const square = foundX[i] * foundX[i] + foundY[i] * foundY[i];
      // A tie goes by position, so that the order in which a version keeps its enemies does not matter.
      if (square > least || (square === least && (foundX[i] - foundX[best] || foundY[i] - foundY[best]) > 0)) continue;
      if (where && !where(found[i])) continue;
      best = i;
      least = square;
    }
    return best < 0 ? -1 : found[best];
  }

  private lineAt(position: number): number {
    return Math.min(Math.max((position * this.scale) | 0, 0), this.lines - 1);
  }
}
