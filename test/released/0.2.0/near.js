// Compiled kernels that search with `near`. Most of them give other bits if the neighbours come in another order.
import { seeded, show } from "../harness/text.js";

const spread = (random, extent) => (random.below(2 ** 20) / 2 ** 20 - 0.5) * extent;

/** Each gives one coordinate of a row. */
const CLOUDS = {
  even: (random) => spread(random, 20),
  sparse: (random) => spread(random, 3000),
  "a lattice with ties on the border": (random) => random.below(9) - 4,
  "clusters far apart": (random, row) => (row % 3) * 50_000 + spread(random, 6),
  "a small cluster far away": (random) => 50_000 + spread(random, 2),
  strays: (random, row) => (row % 23 === 5 ? random.pick([1e30, -1e9, 4e4, Infinity]) : spread(random, 12)),
  "even rows at NaN": (random, row) => (row % 2 === 0 ? NaN : spread(random, 12)),
  "some coordinates at NaN": (random) => (random.oneIn(9) ? NaN : spread(random, 12)),
  "one spot": () => 2.5,
  "one spot in a crowd": (random, row) => (row % 4 === 0 ? spread(random, 8) : 1),
  "one line": (random, _, axis) => (axis === 1 ? spread(random, 200) : -3),
};
const SIZES = [0, 1, 6, 70, 600];
const RADII = [0, 1, 2.75, 40];

const SOURCES = {
  count: (near) => `for (const other of ${near}) found++`,
  "f32 sums": (near) => `for (const other of ${near}) { total += other.mass; push += (pos - other.pos) * other.mass }`,
  "the order itself": (near) => `for (const other of ${near}) found = found * 31 + other.tag`,
  "the first found": (near) => `for (const other of ${near}) { target = other; break }`,
  "a break after eight": (near) =>
    `for (const other of ${near}) { total += other.mass; target = other; found++; if (found == 8) break }`,
  "the nearest, with continue": (near) => `
    let best = f32(Infinity);
    for (const other of ${near}) {
      if (other.tag & 1) continue;
      const gap = distance(pos, other.pos);
      if (gap < best) { best = gap; target = other }
    }
    total = best`,
  "two loops and a return": (near) => `
    if (mass > 0.3) for (const other of ${near}) { mass += other.mass; if (mass > 4) return }
    for (const other of crowd.near(AXES, pos + 0.5, 1.5)) { found = found * 31 + other.tag; pos += other.pos * 0.01 }`,
};

function* search(api, makeSource, width, isOwn, seed) {
  const random = seeded(seed);
  const axes = ["x", "y", "z"].slice(0, width);
  const position = api.vector("f32", width);
  const schema = { pos: position, x: "f32", y: "f32", z: "f32", mass: "f32", tag: "u16" };
  const results = { found: "i32", total: "f32", push: position, target: "handle" };
  const searchers = new api.Arena({ ...schema, ...results }, { id: 21 });
  const crowd = isOwn ? searchers : new api.Arena(schema, { id: 22 });
  const source = makeSource('crowd.near("pos", pos, radius)').replace("AXES", JSON.stringify(axes));
  const kernel = api.compile(searchers, { radius: "f32", crowd }, source);

  const fill = (arena, size, cloud) => {
    const points = random.list(size, (row) => random.list(width, (axis) => cloud(random, row, axis)));
    arena.clear();
    arena.insertMany(size, {
      ...Object.fromEntries(axes.map((name, axis) => [name, points.map((point) => point[axis])])),
      pos: points.flat(),
      mass: random.list(size, () => random.below(1000) / 997),
      tag: random.list(size, (row) => row),
    });
  };
  const run = (size, cloud, radius) => {
    fill(crowd, size, cloud);
    if (!isOwn) fill(searchers, random.pick([3, 50, 130]), random.oneIn(4) ? CLOUDS.even : cloud);
    const from = random.below(searchers.size);
    kernel({ radius }, random.oneIn(5) ? { from, to: Math.min(from + 9, searchers.size) } : undefined);
    return show(["pos", "mass", ...Object.keys(results)].map((name) => searchers.column(name)));
  };
  for (const [name, cloud] of Object.entries(CLOUDS)) {
    for (const size of SIZES) {
      const radius = random.pick(RADII);
      yield { name: `${name}, ${size} rows, radius ${radius}`, text: run(size, cloud, radius) };
    }
    // A large crowd is searched only for the order, to keep the test short.
    if (makeSource !== SOURCES["the order itself"]) continue;
    for (const radius of RADII) yield { name: `${name}, 300 rows, radius ${radius}`, text: run(300, cloud, radius) };
    yield { name: `${name}, 3000 rows, radius 1`, text: run(3000, cloud, 1) };
  }
}

export const NEAR_SCENES = Object.entries(SOURCES).flatMap(([name, makeSource], index) =>
  [2, 3].flatMap((width) =>
    [true, false].map((isOwn) => ({
      name: `near in ${width}D over ${isOwn ? "its own" : "another"} arena: ${name}`,
      quickSteps: isOwn === (width === 2) ? SIZES.length : 0,
      play: (api) => search(api, makeSource, width, isOwn, 1000 * index + 10 * width + Number(isOwn)),
    })),
  ),
);
