// Queries of a spatial index. Runs in the pages and in Node.
import { seeded } from "./compiled.js";
import { Arena } from "./node_modules/slot-arena/dist/index.js";
import { SpatialIndex } from "./node_modules/slot-arena/dist/spatial.js";

/** The rows of each answer in the order given, in 2D and 3D. The clouds have clusters, strays and NaNs. */
export function ask() {
  const next = seeded(11);
  const answers = { near: [], inBox: [], kNearest: [] };
  for (const dimensions of [2, 3]) {
    const point = (scale) => Array.from({ length: dimensions }, () => next() * scale);
    const arena = new Arena({ pos: `vec${dimensions}` });
    for (let row = 0; row < 5000; row++) {
      arena.insert({ pos: point(row % 500 ? [100, 100, 1, 1e-3, Number.NaN][row % 5] : 1e30) });
    }
    const index = new SpatialIndex(arena, "pos");
    for (let i = 0; i < 100; i++) arena.remove(arena.handleAt(i * 7));
    const rowsOf = (handles) => handles.map((handle) => arena.rowOf(handle));
    for (let i = 0; i < 30; i++) {
      const scale = [100, 1, 1e-3][i % 3];
      const centre = point(scale);
      const corner = centre.map((at) => at + scale / 3);
      answers.near.push(rowsOf(index.near(centre, scale / 4)));
      answers.inBox.push(rowsOf(index.inBox(centre, corner)));
      answers.kNearest.push(rowsOf(index.kNearest(centre, 8, { where: (handle) => arena.rowOf(handle) % 3 })));
    }
  }
  return answers;
}
