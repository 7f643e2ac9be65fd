// The neighbour search that plain JavaScript needs: a counting sort by cell, and a copy of the birds in that order.
import { ALIGN, GATHER, SHY, SIGHT } from "./constants.js";

/** In each frame: note `cellAt` of each bird in `places`, `sort`, copy each bird to its place, and `steer`. */
export interface Grid {
  readonly places: Int32Array;
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly vx: Float32Array;
  readonly vy: Float32Array;
  /** The acceleration of the bird in each place. */
  readonly ax: Float32Array;
  readonly ay: Float32Array;
  cellAt(x: number, y: number): number;
  sort(count: number): void;
  steer(): void;
}

/** Positions must lie within the walls. A border of empty cells spares all checks of bounds. */
export function createGrid(capacity: number, width: number, height: number): Grid {
  const columns = Math.floor(width / SIGHT) + 3;
  const cells = columns * (Math.floor(height / SIGHT) + 3);
  const starts = new Int32Array(cells + 1);
  const places = new Int32Array(capacity);
  const [x, y, vx, vy, ax, ay] = Array.from({ length: 6 }, () => new Float32Array(capacity));

  function sort(count: number): void {
    starts.fill(0);
    for (let i = 0; i < count; i++) starts[places[i]]++;
    for (let cell = 1; cell <= cells; cell++) starts[cell] += starts[cell - 1];
    for (let i = 0; i < count; i++) places[i] = --starts[places[i]];
  }

  function steer(): void {
    for (let cell = columns + 1; cell < cells - columns - 1; cell++) {
      for (let i = starts[cell], last = starts[cell + 1]; i < last; i++) {
        const atX = x[i];
        const atY = y[i];
        let pushX = 0;
        let pushY = 0;
        let headingX = 0;
        let headingY = 0;
        let offsetX = 0;
        let offsetY = 0;
        let count = 0;
        // Three cells of a row lie side by side.
        for (let middle = cell - columns; middle <= cell + columns; middle += columns) {
          for (let j = starts[middle - 1], end = starts[middle + 2]; j < end; j++) {
            const awayX = atX - x[j];
            const awayY = atY - y[j];
            const square = awayX * awayX + awayY * awayY;
            if (square > SIGHT * SIGHT || j === i) continue;
            const weight = 1 / (square + 1);
            pushX += awayX * weight;
            pushY += awayY * weight;
            headingX += vx[j];
            headingY += vy[j];
            offsetX += awayX;
            offsetY += awayY;
            count++;
          }
        }
        const share = count > 0 ? 1 / count : 0;
        ax[i] = pushX * SHY + ((headingX - vx[i] * count) * ALIGN - offsetX * GATHER) * share;
        ay[i] = pushY * SHY + ((headingY - vy[i] * count) * ALIGN - offsetY * GATHER) * share;
      }
    }
  }

  const cellAt = (atX: number, atY: number): number => (((atY / SIGHT) | 0) + 1) * columns + ((atX / SIGHT) | 0) + 1;
  return { places, x, y, vx, vy, ax, ay, cellAt, sort, steer };
}
