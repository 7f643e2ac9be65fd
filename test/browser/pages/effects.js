// A kernel with every kind of effect, whose sums depend on their order. Runs in the pages and in Node.
import { bitsOf, seeded } from "./compiled.js";
import { compile } from "./node_modules/slot-arena/dist/compile.js";
import { Arena, optional, vector } from "./node_modules/slot-arena/dist/index.js";

const SOURCE = `
  for (let i = 0; i < 3; i++) {
    const star = stars.get(homes[i]);
    if (!star) continue;
    star.mass += weight / (i + 3);
    star.push -= pos * KINDS[row % 3].drag;
    star.heat += round(weight * 9);
    star.peak = max(star.peak, weight);
    star.last = this;
    if (weight > LIMIT) star.flare = { power: weight };
    else if (weight < -LIMIT) star.flare = null;
    weight += (star.flare?.power ?? 0) / 64;
    if (random(frame, i) < 0.002) stars.remove(star);
  }
  trail[floor(pos.x + 30) >> 1] += weight / 7;
  shares[row % 5] += weight / 3;
  stats.total += weight * pos.x;
  stats.least = min(stats.least, weight);
  if (random(frame, 3) < 0.01) dust.remove(this);
`;
const SEARCH = 'for (const other of dust.near("pos", pos, 4)) other.weight += (weight - other.weight) / 97;';

/** `far` gives each arena a memory of its own, which must change nothing. */
export function scatter(far, searches) {
  const next = seeded(11);
  const capacity = far ? 2 ** 21 : 16;
  const flare = optional({ power: "f32" });
  const stars = new Arena(
    { mass: "f64", push: "vec2", heat: "i8", peak: "f32", last: "handle", flare },
    { capacity, id: 4 },
  );
  const handles = stars.insertMany(300);
  const dust = new Arena({ pos: "vec2", weight: "f64", homes: vector("handle", 3) }, { capacity, id: 5 });
  for (let i = 0; i < 1003; i++) {
    const homes = [0, 1, 2].map(() => handles[Math.floor((next() + 1) * 150)]);
    dust.insert({ pos: { x: next() * 30, y: next() * 30 }, weight: next() / 0.3, homes });
  }
  const [trail, shares, stats] = [new Float64Array(28), [0, 0, 0, 0], { total: 0, least: 0 }];
  const KINDS = [{ drag: 0.1 }, { drag: 0.7 }, { drag: 1.3 }];
  const bound = { frame: "i32", dust, stars, trail, shares, stats, KINDS, LIMIT: 2.5 };
  const kernel = compile(dust, bound, (searches ? SEARCH : "") + SOURCE);
  for (let frame = 0; frame < 10; frame++) kernel({ frame }, { from: frame });

  const doubles = [...stars.column("mass"), ...dust.column("weight"), ...trail, ...shares, stats.total, stats.least];
  return {
    doubles: doubles.map(String),
    singles: ["push", "peak", "flare.power"].flatMap((name) => bitsOf(stars.column(name))),
    whole: [...stars, ...dust, ...stars.column("heat"), ...stars.column("last")],
  };
}
