// Compiled kernels that read their own row or follow a handle. Values are small wherever they are rounded to whole
// numbers, and there is no `%` but on ints and no power of whole numbers: 0.2.0 has wrong results there.
import { NUMBERS, Stage } from "../harness/stage.js";
import { show } from "../harness/text.js";

/** These also run on NaN, infinities, and tiny and huge numbers. */
const ON_ANY_NUMBER = [
  "x += y * dt",
  "x = (x - y) / (y + 0.1) * 3.0; y = -y",
  "p = p * q + p / 3 - scale",
  "p += x * y; y = q * dt",
  "p = f64(x) * y; q = f32(q) * 0.1",
  "x = sqrt(abs(x)) * sign(y); p = Math.sqrt(q)",
  "x = min(x, y, dt); p = max(p, q); y = clamp(y, -10, 25.5)",
  "x = mix(x, y, dt); p = mix(p, q, 0.3)",
  "x = sin(x); y = cos(y * Math.PI)",
  "x = atan2(y, x); p = sin(q)",
  "x = exp(x / 20); y = log(y)",
  "x = pow(abs(x), dt); y = y ** 2; p = abs(p) ** 1.5",
  "v += w * dt + wind; w *= 0.99",
  "x = dot(v, w); y = length(v); p = distance(v, w)",
  "v = cross(v, w); w = normalize(w)",
  "d = normalize(d) * length(d) + vec(p, q); q = dot(d, d)",
  "v = vec(v.z, d); w.y = w[0] - v.x",
  "v = clamp(v, -20, w); w = mix(abs(w), wind, dt)",
  "on = x < y && p >= q || x != x",
  "x = on ? y : -x; on = !on == flag",
  "if (x > 0) { y += x; if (y > 50) { y = 50; on = true } } else if (p) p = -p; else q = 1",
  "if (x < y) return; x -= y; if (on) return; i16++",
  "let total = 0; total += x; total += p; const half = total / 2; q = half",
  "x += i16 * dt; y = u32 + y; p += u32 * scale",
];

const ON_SMALL_NUMBERS = [
  "x = floor(x); y = ceil(y); p = round(p); q = trunc(q)",
  "x -= floor(x); y = round(y * 4) / 4; v = floor(v / 16) * 16",
  "i16 = floor(x) + i8; u8 = round(clamp(y * 3, 0, 255)); i32 = trunc(p * 100); on = floor(y) == i8",
  "i8 += 100; u8 -= 7; i16 *= 300; u16--; i32 += count; x = i8",
  "i32 = i32 * 1664525 + 1013904223; u32 += 5",
  "i32 = (i32 << 5) ^ (i32 >> 3) | i8 & ~u8; u32 = i32 >>> 1",
  "i16 = i16 % 7; i32 = i32 % i8; u8 = abs(i8)",
  "p = i32 / 3; x = i16 / i8; q = u16 * 0.1; y = u8 * 2.0",
  "i16 = min(i16, i8); u16 = max(u8, count); i8 = clamp(i8, -3, 3); on = u32 > i32",
  "rgb = round(rgb * 0.5); cell[0] += rgb.z; v = rgb / 255",
  "x = random(count); y = random(count, 1); p = random(i16, u8)",
  "on = to == this; if (!to) to = this; else if (x > 0) to = null; else if (y > 0) to = leader",
  "p = 1 / 3 + Math.E * 2; x = 0.1 + 0.2; i32 = 7 * 6 - (1 << 4)",
  "const mate = own.get(to); if (mate) { x = mate.x + y; v = mate.v - v; on = mate.on }",
  "const mate = own.get(to); if (!mate) return; to = mate.to; p += mate.q; u8 = mate.i8",
  "const boss = own.get(leader); if (boss && boss != this) v += normalize(boss.v - v) * dt",
  "const me = own.get(this); x += 1; if (me) y = me.x",
  "const prey = others.get(to); x = prey ? prey.y : -1; if (prey) { rgb = prey.rgb; d += prey.d; u32 = prey.u32 }",
  "const a = own.get(to); const b = others.get(to); i8 = a ? 1 : b ? 2 : 0; if (b) to = b.to",
];

function* run(api, source, specials, seed) {
  const s = new Stage(api, { fields: NUMBERS, id: 11, seed, specials });
  const { arena } = s;
  const others = new api.Arena(s.schema, { id: 12 });
  const scalars = { dt: "f32", scale: "f64", count: "i32", flag: "bool", leader: "handle" };
  const kernel = api.compile(arena, { ...scalars, wind: api.vector("f32", 3), own: arena, others }, source);
  const row = () => Object.fromEntries(Object.keys(NUMBERS).map((name) => [name, s.valueFor(name)]));

  for (const count of [0, 3, 14, 120]) {
    const handles = [arena, others].flatMap((each) => [...each.insertAll(s.list(count, row))]);
    for (const each of [arena, others]) {
      for (const handle of each) each.set(handle, { to: s.oneIn(6) ? s.pick([0, handle]) : s.pick(handles) });
      each.removeMany(s.list(count >> 3, () => s.live(each)));
    }
    for (const range of [undefined, s.range()]) {
      const values = { dt: s.below(100) / 60, scale: s.below(100) / 7, count: s.below(50), flag: s.oneIn(2) };
      kernel({ ...values, leader: s.live(), wind: [0.1, -2, 3.5] }, range);
      yield { name: `${arena.size} rows, range ${show(range)}`, text: show([...arena.entries()]) };
    }
  }
}

export const KERNEL_SCENES = [...ON_ANY_NUMBER, ...ON_SMALL_NUMBERS].map((source, index) => ({
  name: `the kernel ${source}`,
  // A later release records the same ground more widely, so a quick run takes one kernel in four.
  quickSteps: index % 4 === 0 ? 6 : 0,
  *play(api) {
    yield* run(api, source, false, 101 + index);
    if (ON_ANY_NUMBER.includes(source)) yield* run(api, source, true, 901 + index);
  },
}));
