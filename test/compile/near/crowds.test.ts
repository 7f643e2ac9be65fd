// A crowd is searched in batches, which must not change whom a loop meets, or in what order.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { MAX_BATCH, MAX_PIECE } from "../../../assembly/near/layout.js";
import { runs } from "../../support/runs.js";
import { Dice, times } from "../oracle/dice.js";
import { cloudOf, expectNeighbours, markOf, rowsNear, valuesOf } from "./clouds.js";

/** By z, y and x of the cell, and then by row, for a radius of 1 and points that lie on no border. */
function inOrder(rows, points) {
  const byCell = (a, b) =>
    points[a].reduce((sum, at, i) => sum + (Math.floor(at) - Math.floor(points[b][i])) * 8 ** i, 0);
  return rows.sort((a, b) => byCell(a, b) || a - b);
}

describe.each([2, 3])("in %i dimensions", (dimensions) => {
  test.each([MAX_PIECE, MAX_PIECE + 1, MAX_PIECE + 5])("each of %i on one spot meets all the others", (count) => {
    const points = times(count, () => times(dimensions, () => 0.5));
    expect(expectNeighbours(points, 1)).toBe(count * (count - 1));
  });

  test.each(["break", "return"])("lanes that %s at different times meet crowds in the order of the cells", (exit) => {
    const dice = new Dice(dimensions);
    for (let round = 0; round < runs(4, 12); round++) {
      const corners = times(1 + dice.below(3), () => times(dimensions, () => dice.pick([-1, 0, 1, 16, 2047, 50_000])));
      const eighths = dice.pick([1, 8, 14]);
      const point = () => dice.pick(corners).map((at) => at + (dice.below(eighths) + 0.5) / 8);
      const points = times(dice.pick([700, 3 * MAX_BATCH]), () =>
        point().map((at) => (dice.chance(0.02) ? Number.NaN : at)),
      );
      const centres = times(41, () => point().map((at) => at + dice.pick([0, 0, 0, 0.75, -1, 16])));
      const limits = centres.map(() => dice.pick([1, 8, 33, 500, 10_000]));
      const cloud = cloudOf(points);
      // The kernel cannot sort by an f64, so lanes in different crowds wait side by side.
      const at = vector(round % 2 ? "f64" : "f32", dimensions);
      const probes = new Arena({ at, limit: "i32", trail: "i32" });
      probes.insertMany(centres.length, { at: centres.flat(), limit: limits });
      const body = `trail = trail * 31 + other.mark; limit--; if (limit == 0) ${exit}`;
      compile(probes, { cloud }, `for (const other of cloud.near("pos", at, 1)) { ${body} }`)();
      const met = centres.map((centre, i) => inOrder(rowsNear(points, centre, 1), points).slice(0, limits[i]));
      const trails = met.map((rows) => rows.reduce((trail, row) => (Math.imul(trail, 31) + markOf(row)) | 0, 0));
      expect(valuesOf(probes, "trail"), `round ${round}`).toEqual(trails);
    }
  });
});
