import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { dataFor } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { sizesOf } from "../neighbours/scenes.js";
import * as scenes from "./scenes.js";

// An engine folds a module's own constants into the loops, and may not fold imported ones.
const { AGILITY, CONDUCTION, FIELD_SIDE, TILE } = scenes;
const { flowScene, interleaved, plate, squaresOf } = scenes;

export const cases: Cases = {
  flow: (size) => {
    const { flow, speeds, kind } = flowScene(size);
    const { x, y } = dataFor(size);
    const walkers = new Arena({ pos: "vec2", vel: "vec2", kind: "u8" });
    walkers.insertMany(size, { pos: interleaved(x, y), kind });
    const source = `
      const at = (floor(pos.y / ${TILE}) * ${FIELD_SIDE} + floor(pos.x / ${TILE})) * 2;
      vel = mix(vel, vec(flow[at], flow[at + 1]) * speeds[kind], ${AGILITY});`;
    const steer = compile(walkers, { flow, speeds }, source);
    return { run: () => steer(), xs: () => sizesOf(walkers.column("vel")) };
  },
  stencil: (size) => {
    const { side, heat } = plate(size);
    const cells = new Arena({ heat: "f32" });
    cells.insertMany(heat.length, { heat });
    const source = `
      const x = row % ${side};
      if (x == 0 || x == ${side - 1}) return;
      const left = cells.atRow(row - 1);
      const right = cells.atRow(row + 1);
      const up = cells.atRow(row - ${side});
      const down = cells.atRow(row + ${side});
      if (left && right && up && down) heat += (left.heat + right.heat + up.heat + down.heat - 4 * heat) * ${CONDUCTION};`;
    const spread = compile(cells, { cells }, source);
    return { run: () => spread(), xs: () => squaresOf(cells.column("heat")) };
  },
};
