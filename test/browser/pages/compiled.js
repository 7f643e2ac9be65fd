// Runs in the pages and in Node. The inputs use only arithmetic that every engine rounds alike.
import { compile } from "./node_modules/slot-arena/dist/compile.js";
import { Arena, NULL_HANDLE, vector } from "./node_modules/slot-arena/dist/index.js";

const TOP_SPEED = 6;

/** Numbers between -1 and 1. */
export function seeded(seed) {
  return () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2 ** 30 - 1;
  };
}

/** Engines may differ in the bits inside a NaN. */
export function bitsOf(column) {
  return Array.from(new Uint32Array(column.slice().buffer), (bits, i) => (Number.isNaN(column[i]) ? "NaN" : bits));
}

/** `without` may be "neighbours" or "hawks", to show that they count. */
export function fly(frames, without = "") {
  const next = seeded(7);
  const size = 1003;
  const pairs = (count, scale) => Float32Array.from({ length: count * 2 }, () => next() * scale);
  const hawks = new Arena({ pos: vector("f32", 2) });
  const hunters = hawks.insertMany(5, { pos: pairs(5, 100) });
  hawks.remove(hunters[2]);
  const birds = new Arena({ pos: vector("f32", 2), vel: vector("f32", 2), hunter: "handle" });
  const hunter = Array.from({ length: size }, (_, row) => hunters[row % 7] ?? NULL_HANDLE);
  birds.insertMany(size, { pos: pairs(size, 100), vel: pairs(size, 8), hunter });
  if (without === "hawks") hawks.clear();
  if (without === "neighbours") birds.retain((_, row) => row === 0);

  const kernel = compile(
    birds,
    { dt: "f32", wind: vector("f32", 2), birds, hawks },
    `
    let push = vec(0, 0);
    for (const other of birds.near("pos", pos, 10)) {
      const away = pos - other.pos;
      push += away / (dot(away, away) + 1);
    }
    const hawk = hawks.get(hunter);
    if (hawk) push += normalize(pos - hawk.pos) * 4;

    vel += (push + wind) * dt;
    if (length(vel) > ${TOP_SPEED}) vel = normalize(vel) * ${TOP_SPEED};
    pos += vel * dt;
  `,
  );
  for (let frame = 0; frame < frames; frame++) kernel({ dt: 1 / 60, wind: [2, 0] });
  return { pos: bitsOf(birds.column("pos")), vel: bitsOf(birds.column("vel")) };
}

export function approximations() {
  const next = seeded(11);
  const arena = new Arena({ a: "f32", b: "f32", result: "f32" }, { id: 5 });
  const edges = [0, -0, 1, -1, 0.5, 2, -3, 1e-42, 88.7, -103, 2 ** 31, 3e38, Infinity, -Infinity, Number.NaN];
  for (const a of edges) for (const b of edges) arena.insert({ a, b });
  for (const scale of [0.001, 1, 4, 80, 10_000, 1e9]) {
    for (let i = 0; i < 800; i++) arena.insert({ a: next() * scale, b: next() * 8 });
  }
  const calls = [
    ..."sin cos tan asin acos atan tanh exp log log2 cbrt".split(" ").map((name) => `${name}(a)`),
    ...["atan2(a, b)", "pow(a, b)", "hypot(a, b)", "hypot(f64(a), b, 3)", "smoothstep(-9, b, a)", "random(3, 1)"],
    "imul(floor(a * 1000), floor(b * 1e6))",
  ];
  return Object.fromEntries(
    calls.map((call) => {
      compile(arena, {}, `result = ${call}`)();
      return [call, bitsOf(arena.column("result"))];
    }),
  );
}
