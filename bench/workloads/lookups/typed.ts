import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { sizesOf } from "../neighbours/scenes.js";
import * as scenes from "./scenes.js";

// An engine folds a module's own constants into the loops, and may not fold imported ones.
const { AGILITY, CONDUCTION, FIELD_SIDE, TILE, flowScene, plate, squaresOf } = scenes;

function followFlow(size: number): Case {
  const { flow, speeds, kind } = flowScene(size);
  const { x, y } = dataFor(size);
  const [vx, vy] = [new Float32Array(size), new Float32Array(size)];
  const run = (): void => {
    for (let i = 0; i < size; i++) {
      const at = (((y[i] / TILE) | 0) * FIELD_SIDE + ((x[i] / TILE) | 0)) * 2;
      const speed = speeds[kind[i]];
      vx[i] += (flow[at] * speed - vx[i]) * AGILITY;
      vy[i] += (flow[at + 1] * speed - vy[i]) * AGILITY;
    }
  };
  return { run, xs: () => sizesOf(vx, vy) };
}

/** Two arrays take turns as the source, so nothing is copied. */
function stencil(size: number): Case {
  const { side, heat } = plate(size);
  const spare = heat.slice();
  const spread = (from: Float32Array, to: Float32Array): void => {
    for (let start = side; start < side * (side - 1); start += side) {
      let left = from[start];
      let own = from[start + 1];
      for (let i = start + 1, end = start + side - 1; i < end; i++) {
        const right = from[i + 1];
        to[i] = own + (left + right + from[i - side] + from[i + side] - 4 * own) * CONDUCTION;
        left = own;
        own = right;
      }
    }
  };
  let isInSpare = false;
  return {
    run() {
      if (isInSpare) spread(spare, heat);
      else spread(heat, spare);
      isInSpare = !isInSpare;
    },
    xs: () => squaresOf(isInSpare ? spare : heat),
  };
}

export const cases: Cases = {
  flow: followFlow,
  stencil,
};
