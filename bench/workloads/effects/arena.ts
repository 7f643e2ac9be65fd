import { Arena, type Handle } from "slot-arena";
import { compile } from "slot-arena/compile";
import { removeWhere } from "slot-arena/kernels";
import { DT, dataFor, LIFE, orderOf, random } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { interleaved } from "../lookups/scenes.js";
import { sizesOf } from "../neighbours/scenes.js";

const STIFFNESS = 0.25;
const POINT = { pos: "vec2", vel: "vec2" } as const;
const SPRING = { a: "handle", b: "handle", rest: "f32" } as const;

/** Two springs for each point, as in a cloth, but between points picked at random. */
function web(size: number): { points: Arena<typeof POINT>; springs: Arena<typeof SPRING> } {
  const { x, y, life } = dataFor(size);
  const count = size >> 1;
  const points = new Arena(POINT);
  const handles = points.insertMany(count, { pos: interleaved(x, y).subarray(0, count * 2) });
  const next = random(7);
  const ends = (): Handle<typeof POINT>[] =>
    Array.from({ length: size }, () => handles[Math.floor(next() * count)] as Handle<typeof POINT>);
  const springs = new Arena(SPRING);
  springs.insertMany(size, { a: ends(), b: ends(), rest: life });
  return { points, springs };
}

const PARTICLE = { pos: "vec2", vel: "vec2", life: "f32" } as const;
const AGE = `pos += vel * ${DT}; life--;`;

/** `make` returns what moves the particles and removes the expired. */
function expire(size: number, make: (particles: Arena<typeof PARTICLE>) => () => void): Case {
  const { x, y, vx, vy, life } = dataFor(size);
  const particles = new Arena(PARTICLE, { capacity: size });
  particles.insertMany(size, { pos: interleaved(x, y), vel: interleaved(vx, vy), life });
  const step = make(particles);
  const run = (): void => {
    step();
    particles.insertMany(size - particles.size, { vel: { x: 1, y: 2 }, life: LIFE });
  };
  return { run, xs: () => particles.column("pos") };
}

function hits(size: number, count: number): Case {
  const enemies = new Arena({ hp: "f32" });
  const handles = enemies.insertMany(count);
  const next = random(9);
  const target = Array.from({ length: size }, () => handles[Math.floor(next() * count)]);
  const shots = new Arena({ target: "handle", power: "f32" });
  shots.insertMany(size, { target, power: dataFor(size).life });
  const hit = compile(shots, { enemies }, "const enemy = enemies.get(target); if (enemy) enemy.hp -= power;");
  return { run: () => hit(), xs: () => enemies.column("hp") };
}

export const cases: Cases = {
  total: (size) => {
    const { x, y, vx, life } = dataFor(size);
    const bodies = new Arena({ pos: "vec2", charge: "f32", mass: "f32" });
    bodies.insertMany(size, { pos: interleaved(x, y), charge: vx, mass: life });
    const stats = { total: 0 };
    const weigh = compile(bodies, { stats }, "if (charge > 0) stats.total += mass * length(pos)");
    const run = (): number => {
      stats.total = 0;
      weigh();
      return stats.total;
    };
    return { run };
  },
  "springs: effects": (size) => {
    const { points, springs } = web(size);
    const source = `
      const from = points.get(a);
      const to = points.get(b);
      if (!from || !to) return;
      const span = to.pos - from.pos;
      const pull = span * (${STIFFNESS} * (1 - rest / sqrt(dot(span, span) + 1)));
      from.vel += pull;
      to.vel -= pull;`;
    const push = compile(springs, { points }, source);
    return { run: () => push(), xs: () => sizesOf(points.column("vel")) };
  },
  "springs: rowOf": (size) => {
    const { points, springs } = web(size);
    const { a, b, rest } = springs.columns;
    const { pos, vel } = points.columns;
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        const from = points.rowOf(a[i] as Handle<typeof POINT>);
        const to = points.rowOf(b[i] as Handle<typeof POINT>);
        if (from < 0 || to < 0) continue;
        const dx = pos[to * 2] - pos[from * 2];
        const dy = pos[to * 2 + 1] - pos[from * 2 + 1];
        const scale = STIFFNESS * (1 - rest[i] / Math.sqrt(dx * dx + dy * dy + 1));
        vel[from * 2] += dx * scale;
        vel[from * 2 + 1] += dy * scale;
        vel[to * 2] -= dx * scale;
        vel[to * 2 + 1] -= dy * scale;
      }
    };
    return { run, xs: () => sizesOf(vel) };
  },
  trail: (size) => {
    const { x, y, life } = dataFor(size);
    const agents = new Arena({ pos: "vec2", scent: "f32" });
    agents.insertMany(size, { pos: interleaved(x, y), scent: life });
    const trail = new Float32Array(512 * 512);
    const lay = compile(agents, { trail }, "trail[floor(pos.y / 8) * 512 + floor(pos.x / 8)] += scent");
    return { run: () => lay(), xs: () => orderOf(trail) };
  },
  "expire: remove": (size) =>
    expire(size, (particles) => compile(particles, { particles }, `${AGE} if (life <= 0) particles.remove(this);`)),
  "expire: removeWhere": (size) =>
    expire(size, (particles) => {
      const age = compile(particles, {}, AGE);
      return () => {
        age();
        removeWhere(particles, "life", "<=", 0, { keepOrder: false });
      };
    }),
  "hits: among 10,000": (size) => hits(size, 10_000),
  "hits: among 1,000,000": (size) => hits(size, 1_000_000),
};
