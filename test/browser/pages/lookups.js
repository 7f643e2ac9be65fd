// Kernels with look-ups, functions and loops. Runs in the pages and in Node.
import { bitsOf, seeded } from "./compiled.js";
import { compile } from "./node_modules/slot-arena/dist/compile.js";
import { Arena, NULL_HANDLE, vector } from "./node_modules/slot-arena/dist/index.js";

const VEC2 = vector("f32", 2);

/** Enemies that follow a flow field and their leader's leader, and stop at walls. */
function steering(tileCount) {
  const tiles = new Arena({ flow: VEC2, wall: "bool" });
  tiles.insertMany(tileCount);
  const enemies = new Arena({ pos: VEC2, vel: VEC2, kind: "u8", leader: "handle" });
  const speeds = Float32Array.of(10, 20, 40);
  const steer = compile(
    enemies,
    { dt: "f32", speeds, tiles, enemies },
    `
    function tileOf(p) { return floor(p.y / 16) * 128 + floor(p.x / 16) }

    const tile = tiles.atRow(tileOf(pos));
    if (tile) vel = mix(vel, tile.flow * speeds[kind], 0.2);

    const captain = enemies.get(enemies.get(leader)?.leader ?? null);
    if (captain) vel += (captain.pos - pos) * dt;

    for (let step = 0; step < 4; step++) {
      const next = pos + vel * (dt / 4);
      if (tiles.atRow(tileOf(next))?.wall ?? true) break;
      pos = next;
    }
  `,
  );
  return { tiles, enemies, steer };
}

/** One second for three enemies, which can be worked out by hand. All tiles lead right, and the third is a wall. */
export function steerThree() {
  const { tiles, enemies, steer } = steering(256);
  for (const tile of tiles) tiles.set(tile, { flow: [1, 0], wall: tiles.rowOf(tile) === 2 });
  const captain = enemies.insert({ pos: [26, 8], kind: 2 });
  const sergeant = enemies.insert({ pos: [0, 20], kind: 1, leader: captain });
  enemies.insert({ pos: [20, 16], kind: 0, leader: sergeant });
  steer({ dt: 1 });
  return [...enemies.values()].map(({ pos, vel }) => ({ pos, vel }));
}

export function steerMany(frames) {
  const next = seeded(3);
  const { tiles, enemies, steer } = steering(128 * 128);
  for (const tile of tiles) tiles.set(tile, { flow: [next(), next()], wall: next() > 0.8 });
  for (let row = 0; row < 1003; row++) {
    const leader = enemies.handleAt(row >> 1) ?? NULL_HANDLE;
    enemies.insert({ pos: [1000 + next() * 1100, 1000 + next() * 1100], kind: row % 4, leader });
  }
  for (let frame = 0; frame < frames; frame++) {
    if (frame % 10 === 9) enemies.remove(enemies.handleAt(frame));
    steer({ dt: 1 / 60 });
  }
  return { pos: bitsOf(enemies.column("pos")), vel: bitsOf(enemies.column("vel")) };
}

/** Every kind of table, loop and look-up. `far` puts the other arena in another memory, which must change nothing. */
export function everything(far) {
  const next = seeded(5);
  const stars = new Arena({ mass: "f64", tint: "i8", twin: "handle" }, { capacity: far ? 2 ** 21 : 16 });
  const starHandles = stars.insertMany(30_000);
  const someStar = () => starHandles[Math.floor((next() + 1) * 15_500)] ?? NULL_HANDLE;
  for (const star of starHandles) stars.set(star, { mass: next(), tint: Math.floor(next() * 100), twin: someStar() });
  const dust = new Arena({ pos: VEC2, home: "handle", glow: "f32", hash: "i32" }, { id: 5 });
  for (let i = 0; i < 203; i++) dust.insert({ pos: [next() * 30, next() * 30], home: someStar() });
  const types = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
  const tables = types.map((Type, i) => [`t${i}`, Type.from({ length: 20 + i }, () => next() * 300)]);

  const kernel = compile(
    dust,
    { dust, stars, ...Object.fromEntries(tables) },
    `
    const square = (x) => x * x;
    function massOf(star) {
      if (!star) return 0;
      for (let i = 0; i <= star.tint; i += 16) if (t1[i >> 2] > 200) return star.mass * i;
      return stars.get(star.twin)?.mass ?? -1;
    }

    let pull = vec(0, 0);
    for (const other of dust) {
      const d = other.pos - pos;
      if (other.hash % 7 == 3) continue;
      pull += d / (square(hypot(d.x, d.y)) + 1);
    }
    for (const other of dust.near("pos", pos, 4)) {
      for (let i = 0; i < (other.hash & 3); i++) hash = imul(hash, 31) + square(t0[i] + t2[row % 30]);
      glow += f32(massOf(stars.get(other.home)));
      if (glow > 50) break;
    }
    const at = (hash & 31) - 2;
    hash ^= t3[at] + t4[at] + t5[at] + row + dust.size + t7.length;
    home = stars.get(home)?.twin ?? (stars.atRow(hash % stars.size)?.twin ?? null);
    glow = tanh(glow + t6[at] / 300) + smoothstep(-300, 300, t7[at]);
    pos += pull * 0.1;
  `,
  );
  for (let frame = 0; frame < 10; frame++) kernel();
  const { pos, glow, hash } = dust.columns;
  const homes = Array.from(dust.column("home"), (home) => stars.rowOf(home));
  return { pos: bitsOf(pos), glow: bitsOf(glow), hash: [...hash], homes };
}
