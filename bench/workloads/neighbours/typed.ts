import { SIGHT } from "../../../examples/demo/flock/game/constants.js";
import { createGrid } from "../../../examples/demo/flock/game/grid.js";
import type { Case, Cases } from "../../harness/case.js";
import { axisOf, cloud, played, sizesOf } from "./scenes.js";
import { typedGame } from "./typed-game.js";

function flock(size: number, neighbours: number): Case {
  const { side, pos, vel } = cloud(size, 2, neighbours);
  const [x, y, vx, vy] = [pos, vel].flatMap((vectors) => [axisOf(vectors, 0, 2), axisOf(vectors, 1, 2)]);
  const [ax, ay] = [new Float32Array(size), new Float32Array(size)];
  const grid = createGrid(size, side, side);
  const { places, cellAt, x: sortedX, y: sortedY, vx: sortedVx, vy: sortedVy, ax: sortedAx, ay: sortedAy } = grid;
  const run = (): void => {
    for (let i = 0; i < size; i++) places[i] = cellAt(x[i], y[i]);
    grid.sort(size);
    for (let i = 0; i < size; i++) {
      const place = places[i];
      sortedX[place] = x[i];
      sortedY[place] = y[i];
      sortedVx[place] = vx[i];
      sortedVy[place] = vy[i];
    }
    grid.steer();
    for (let i = 0; i < size; i++) {
      ax[i] = sortedAx[places[i]];
      ay[i] = sortedAy[places[i]];
    }
  };
  return { run, xs: () => sizesOf(ax, ay) };
}

function nearest(size: number): Case {
  const prey = cloud(size, 3, 5);
  const hunters = cloud(size, 3, 5, 5);
  const [preyX, preyY, preyZ, x, y, z] = [prey, hunters].flatMap(({ pos }) => [0, 1, 2].map((i) => axisOf(pos, i, 3)));
  const [sortedX, sortedY, sortedZ] = Array.from({ length: 3 }, () => new Float32Array(size));
  const [cellOf, rows, targets] = Array.from({ length: 3 }, () => new Int32Array(size));
  // With a border of empty cells.
  const side = Math.floor(prey.side / SIGHT) + 3;
  const starts = new Int32Array(side ** 3 + 1);
  const cellAt = (atX: number, atY: number, atZ: number): number =>
    ((((atZ / SIGHT) | 0) + 1) * side + ((atY / SIGHT) | 0) + 1) * side + ((atX / SIGHT) | 0) + 1;

  const sort = (): void => {
    starts.fill(0);
    for (let i = 0; i < size; i++) {
      cellOf[i] = cellAt(preyX[i], preyY[i], preyZ[i]);
      starts[cellOf[i]]++;
    }
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    for (let i = 0; i < size; i++) {
      const place = --starts[cellOf[i]];
      rows[place] = i;
      sortedX[place] = preyX[i];
      sortedY[place] = preyY[i];
      sortedZ[place] = preyZ[i];
    }
  };
  const aim = (): void => {
    for (let i = 0; i < size; i++) {
      const atX = x[i];
      const atY = y[i];
      const atZ = z[i];
      const cell = cellAt(atX, atY, atZ);
      let best = SIGHT * SIGHT;
      let found = -1;
      for (let layer = cell - side * side; layer <= cell + side * side; layer += side * side) {
        for (let middle = layer - side; middle <= layer + side; middle += side) {
          for (let j = starts[middle - 1], end = starts[middle + 2]; j < end; j++) {
            const dx = sortedX[j] - atX;
            const dy = sortedY[j] - atY;
            const dz = sortedZ[j] - atZ;
            const square = dx * dx + dy * dy + dz * dz;
            if (square < best) {
              best = square;
              found = j;
            }
          }
        }
      }
      targets[i] = found < 0 ? -1 : rows[found];
    }
  };
  return {
    run() {
      sort();
      aim();
    },
    xs: () => targets,
  };
}

export const cases: Cases = {
  "flock-5": (size) => flock(size, 5),
  "flock-22": (size) => flock(size, 22),
  nearest,
  game: (size) => played(typedGame(size)),
};
