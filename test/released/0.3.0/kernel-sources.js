// Whole kernels, by name. kernel-runs.js has their fields and parameters.

const INTEGER_FIELDS = ["i8", "u8", "i16", "u16", "i32", "u32"];
const TABLES = ["I8", "U8", "I16", "U16", "I32", "U32", "F32", "F64"];

const STORES = {
  ...Object.fromEntries(
    ["floor(x * 1e4)", "round(p * 1e9)", "u32 * 3", "i32 ** 2", "i32 * 77"].map((whole) => [
      `${whole} in each type of field`,
      `const n = ${whole}; ${INTEGER_FIELDS.map((name) => `${name} = n;`).join(" ")} y = n; q = i8 + u16; rgb = vec(n, -n, 1)`,
    ]),
  ),
  "compound assignments": "x += y; y -= p; p *= x; q /= i8; v %= 7; w **= 2; i16 %= 5; u8 **= 2; --i8; ++u32; pos.x++",
  "compound assignments of bits": "i32 <<= i8; u32 >>>= 3; i16 >>= 1; u16 &= 0xf0f; u8 |= i8; i8 ^= 85",
  "a store rounds before the next read": "x = p / 3; q = x * 3.0 - p; u8 += 200; i32 = u8; d = pos; pos = d * 0.1",
  "locals widen":
    "let a = 0; let b = i32; let c = floor(x); a += y; b *= 77777; c += u32; p = a; q = b; d.x = c; b = 0.5",
  "const and let":
    "const K = 65537; let k = 65537; const H = 1 / K; p = K * K; q = k * k; x = H * i32; y = K ** 2 * i8",
  "named vectors": "pos += vel * dt + gravity; spin = vec(pos, vel) / 3; spin.w = spin[0]; vel = -vec(vel.y, vel.x)",
  "vectors are copied": "let a = v; const b = a; a.x = 1; a[2] += b.x; v = w; w = a + b; v = vec(v.z, v.x, v.y)",
  "functions of vectors":
    "v = smoothstep(-50, w, v); w = tanh(w / 40); pos = max(pos, vel, 0); d = hypot(d, 2); rgb = rgb >> 1",
  "quoted names": `this.x += 1; this["any name"] = this['y'] * 2; /* a comment */ p = this["any name"] // another\nq = 1`,
  "the row and the handle":
    "i32 = row; x = row / own.size; u16 = others.size; on = to != NULL_HANDLE; to = row & 1 ? this : null",
  "each type of parameter":
    "x = dt; p = scale * big; i32 = count * count; u8 = tiny; on = flag && !on; to = leader; rgb = tint",
  random:
    "x = random(count); y = random(count, row); for (let i = 0; i < 3; i++) p += random(i, 2); on = random(big) < 0.5",
};

const CONTROL = {
  branches:
    "if (x > 0) { if (on) return; y = 1 } else if (i8) { let t = y; y = x; x = t } else { p = 0; return } q = y",
  "a loop with each entity's own bounds":
    "for (let i = i8 % 9; i < (u8 & 15); i++) { x += y / (i + 0.5); i32 = i32 * 31 + i }",
  "a loop with a step": "for (let i = -3; i <= count; i += 4) { p = p * 0.5 + i; u16++ }",
  "bounds are worked out once": "u8 &= 7; for (let i = 0; i < u8; i++) { u8++; i16 += i }",
  "bounds from rounded floats": "for (let i = floor(y % 5); i < ceil(abs(p) % 6); i++) q += i * 1000000007",
  "a loop that ends at the greatest int": "for (let i = 2147483645; i <= 2147483647; i++) { p = i; u8++ }",
  "nested loops with exits": `
    for (let i = 0; i < 6; i++) {
      if (i == (u8 & 7)) continue;
      for (let j = i; j < 5; j++) {
        if (j * 20 > x) break;
        if (i + j == i8) return;
        i32 = i32 * 7 + j;
      }
      if (on && i > 2) break;
      y += i;
    }
    q = 1`,
  "a function has each call's types": `
    const twice = (a) => a * 65537 + a;
    p = twice(i32); q = twice(x); d = twice(d); y = twice(u32); x = twice(3)`,
  "functions with branches and loops": `
    x = fold(x, u8 & 7); i32 = firstBit(i32); on = isOdd(i8); p = either(on, i16, y); v = towards(v, w);
    function fold(x, rounds) { for (let i = 0; i < rounds; i++) { if (x < -40) return x; x = x * dt - 9 } return -x }
    function firstBit(n) { for (let i = 0; i < 32; i++) if (isOdd(n >> i)) return i; return -1 }
    function isOdd(n) { return (n & 1) == 1 }
    function either(which, a, b) { if (which) return a; else return b }
    function towards(a, b) { a.x = 0; return a + normalize(b - a) * dt }`,
  "a function hides a built-in": "function abs(a) { return a + 1 } x = abs(x); y = Math.abs(y)",
  "functions of entities": `
    const weight = (entity) => entity?.x ?? -1;
    function next(handle) { const e = own.get(handle); if (!e) return null; return e.to }
    x = weight(others.get(to)) + weight(own.atRow(row + 1)); to = next(next(this))`,
};

const READS = {
  "each type of table": `${TABLES.map((name) => `p = p / 3 + ${name}[i8] * 16777259;`).join(" ")} x = F32[u8] * 0.1; i32 = I32[row] + U8[2]`,
  "indexes outside a table":
    "x = F32[i32]; y = F32[u32]; p = F64[floor(p)]; q = U16[round(y)]; i16 = I16[u32 + 4294967296]; u8 = U8[-1]",
  "a loop over a table":
    "for (let i = 0; i < F32.length; i++) x += F32[i] * U8[I8[i] & 7]; u8 = EMPTY.length + EMPTY[0]",
  "get with a fallback":
    "x = own.get(to)?.y ?? x; v = others.get(to)?.v ?? w; on = own.get(leader)?.on ?? false; to = own.get(to)?.to ?? null",
  "a chain of handles":
    "let at = to; for (let i = 0; i < 4; i++) { const e = own.get(at); if (!e) break; p += e.p; at = e.to } to = at",
  atRow: `
    const left = own.atRow(row - 1); const any = others.atRow(i8); const far = others.atRow(floor(x * 1e9));
    if (left) { pos = left.pos; i32 = left.i32; to = left }
    if (any && any.on) { d = any.d; rgb = any.rgb; u32 = any.u32; i16 = any.cell[0] }
    on = !far; y = others.atRow(u32)?.spin.w ?? 0.5`,
  "a loop over its own arena":
    "for (const other of own) { x += other.x * 0.1; i32 = i32 * 31 + other.u8; if (other == to) break }",
  "nested loops over arenas": `
    for (const a of others) {
      if (!a.on) continue;
      for (const b of own) if (b.to == a) { p = p * 0.5 + b.p - a.q; u16++ }
      if (a.x > 90) { to = a; return }
    }`,
};

const SEARCHES = {
  "near in 2D": `for (const other of own.near("pos", pos, 30)) { i32 = i32 * 31 + other.u8; vel += other.pos - pos }`,
  "near in 3D": `for (const other of others.near("v", w, count + 20)) { i32 = i32 * 31 + other.u8; to = other }`,
  "near by two fields, with a break": `for (const other of others.near(["y", "x"], pos, 45)) { to = other; if (other.on) break }`,
  "near with a radius of 0": `for (const other of others.near("pos", vec(0, 0), 0)) u8++`,
  "near with a radius from sizes": `for (const other of own.near("pos", vel, own.size / 3 + U8.length * dt)) p = p / 2 + other.p`,
  "near within near": `
    for (const a of own.near("pos", pos, 25))
      for (const b of others.near("pos", a.pos, 40)) { i32 = i32 * 31 + a.u8 - b.i8; if (b.x > 80) break }`,
  "near in a loop, with look-ups and tables": `
    for (let i = 0; i < (u8 & 3); i++)
      for (const other of own.near("pos", pos + i * 10, 35)) x = x * 0.5 + (others.get(other.to)?.y ?? F32[other.u8 & 7])`,
  "near in a function": `
    function closest(from) {
      let best = f32(Infinity); let found = null;
      for (const other of others.near("pos", from, 50)) {
        const gap = distance(from, other.pos);
        if (gap < best) { best = gap; found = other }
      }
      return found;
    }
    to = closest(pos); on = closest(vel) == to`,
};

export const SOURCES = { ...STORES, ...CONTROL, ...READS, ...SEARCHES };

/** Mistakes that no addition to the language gives a meaning. */
export const MISTAKES = [
  "x = nope",
  "x = (y",
  "x = y +",
  "u8 = x",
  "on = 1",
  "pos = v",
  "to = to + 1",
  "x = own.get(to).x",
  "const a = 1; a = 2",
];
