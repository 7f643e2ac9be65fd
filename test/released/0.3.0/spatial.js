// Answers of a spatial index. `near` and `inBox` promise no order, so their handles are sorted. `nearest` and `kNearest`
// promise theirs, ties included. Of `where`, only the promise to ask once about a live entity is recorded.
import { Stage } from "../harness/stage.js";

const spread = (s, extent) => (s.below(2 ** 20) / 2 ** 20 - 0.5) * extent;

/** Each gives one coordinate of a row. */
const CLOUDS = {
  even: (s) => spread(s, 20),
  "a lattice with ties": (s) => s.below(7) - 3,
  "clusters far apart": (s, row) => (row % 3) * 50_000 + spread(s, 6),
  "every scale": (s) => spread(s, 20) * s.pick([1, 1e-3, 1e-9, 1e-20, 1e6]),
  strays: (s, row) => (row % 23 === 5 ? s.pick([1e30, -1e9, 4e4, Infinity]) : spread(s, 12)),
  "some coordinates at NaN": (s) => (s.oneIn(9) ? NaN : spread(s, 12)),
  "one spot": () => 2.5,
  "one line": (s, _, axis) => (axis === 1 ? spread(s, 200) : -3),
};
const RADII = [0, 1, 2, 2.75, 40, Infinity];

const sorted = (handles) => [Array.isArray(handles), Float64Array.from(handles).sort().join()];

function nearestOptions(s) {
  const asked = new Set();
  const odds = s.pick([2, 7, 90]);
  const where = (handle) => {
    if (asked.has(handle) || !s.arena.has(handle)) s.note("asked in vain about", handle);
    asked.add(handle);
    return s.api.slotOf(handle) % odds === 1;
  };
  return s.pick([undefined, { within: s.pick(RADII) }, { where }, { within: s.pick(RADII), where }]);
}

const QUERIES = {
  near: (s, index, point) => sorted(index.near(point(), s.pick(RADII))),
  inBox(s, index, point) {
    const corner = Object.values(point());
    const [low, high] = [-1, 1].map((side) => corner.map((at) => at + side * s.pick([0, 1, 2.5, 2.5, Infinity, -0.5])));
    return sorted(index.inBox(low, high));
  },
  nearest: (s, index, point) => index.nearest(point(), nearestOptions(s)),
  kNearest: (s, index, point) => index.kNearest(point(), s.pick([0, 1, 3, 8, 40, Infinity]), nearestOptions(s)).join(),
};

function* ask(api, width, isVector, seed) {
  const axes = ["x", "y", "z"].slice(0, width);
  const s = new Stage(api, { fields: { pos: `vec${width}`, x: "f32", y: "f32", z: "f32" }, id: 31, seed });
  const { arena } = s;
  const index = new api.SpatialIndex(arena, isVector ? "pos" : axes);

  for (const [cloudName, cloud] of Object.entries(CLOUDS)) {
    const draw = (row) => s.list(width, (axis) => cloud(s, row, axis));
    const add = (size) => {
      const points = s.list(size, draw);
      const columns = axes.map((name, axis) => [name, points.map((point) => point[axis])]);
      arena.insertMany(size, isVector ? { pos: points } : Object.fromEntries(columns));
    };
    // A centre is often on an entity, and sometimes far from all.
    const point = () => {
      const numbers = s.oneIn(8) ? s.list(width, () => spread(s, 900)) : draw(s.below(5)).map(Math.fround);
      return s.oneIn(2) ? numbers : Object.fromEntries(axes.map((name, axis) => [name, numbers[axis]]));
    };
    function* queries(when) {
      for (const [name, query] of Object.entries(QUERIES)) {
        s.notes = [];
        const answers = s.list(3, () => s.attempt(() => query(s, index, point)));
        yield { name: `${name} in ${cloudName}, ${when}`, text: `${answers.join("\n")}\nseen: ${s.notes}` };
      }
    }
    for (const size of [s.below(3), 25, 400]) {
      arena.clear();
      add(size);
      index.update();
      yield* queries(`${size} rows`);
      arena.removeMany(index.kNearest(point(), size >> 2));
      add(5);
      arena.set(s.live(), { pos: draw(0), x: 1, y: 1 });
      arena.sort((a, b) => b - a);
      yield* queries(`${size} rows, changed since the update`);
    }
  }
}

const BAD_CALLS = [
  (s) => new s.api.SpatialIndex(s.arena, "nope"),
  (s) => new s.api.SpatialIndex(s.arena, "x"),
  (s) => new s.api.SpatialIndex(s.arena, ["x"]),
  (s) => new s.api.SpatialIndex(s.arena, ["x", "name"]),
  (s) => new s.api.SpatialIndex(null, "pos"),
  ...[null, { x: 1 }, [1], [1, 2, 3], [1, "2"]].map((bad) => (_, index) => index.near(bad, 1)),
  ...[-1, NaN, "1", undefined].map((bad) => (_, index) => index.near([0, 0], bad)),
  ...[-1, 1.5, NaN, "1"].map((bad) => (_, index) => index.kNearest([0, 0], bad)),
  ...[{ within: -1 }, { within: "1" }, { where: 1 }, { nope: 1 }].map(
    (bad) => (_, index) => index.nearest([0, 0], bad),
  ),
  (_, index) => index.inBox([0, 0], [1]),
];

function* refuse(api) {
  const s = new Stage(api, { fields: { pos: "vec2", x: "f32", name: "string" }, id: 31, seed: 1 });
  s.arena.insertMany(3);
  const index = new api.SpatialIndex(s.arena, "pos");
  for (const call of BAD_CALLS) yield { name: String(call), text: s.attempt(() => call(s, index)) };
}

export const SPATIAL_SCENES = [
  ...[2, 3].flatMap((width) =>
    [true, false].map((isVector) => ({
      name: `an index in ${width}D of ${isVector ? "a vector" : "a field for each axis"}`,
      play: (api) => ask(api, width, isVector, 100 * width + Number(isVector)),
    })),
  ),
  { name: "bad calls on an index", play: refuse },
];
