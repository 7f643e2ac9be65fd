import { Arena, NULL_HANDLE } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { outputs } from "./example.js";

test("a kernel steers by a tile map, a table and its leader's leader, and stops at a wall", () => {
  const tiles = new Arena({ flow: "vec2", wall: "bool" });
  tiles.insertMany(128 * 2);
  tiles.set(tiles.handleAt(1), { wall: true });
  tiles.set(tiles.handleAt(128), { flow: { x: 5, y: 0 } });
  const speeds = Float32Array.of(1, 4);
  const enemies = new Arena({ pos: "vec2", vel: "vec2", kind: "u8", leader: "handle" });
  const captain = enemies.insert({ pos: [2, 20], kind: 1 });
  const mate = enemies.insert({ pos: [10, 2], vel: [10, 0], leader: captain });
  const hand = enemies.insert({ pos: [4, 16 * 2], leader: mate });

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
  steer({ dt: 1 });
  expect(enemies.get(captain)).toMatchObject({ pos: { x: 6, y: 20 }, vel: { x: 4, y: 0 } });
  expect(enemies.get(mate)).toMatchObject({ pos: { x: 14, y: 2 }, vel: { x: 8, y: 0 } });
  expect(enemies.get(hand)).toMatchObject({ pos: { x: 2, y: 20 }, vel: { x: -2, y: -12 } });
});

const N = [-3, 0, 1, 2, 5, 12, 27];

test.each([
  ["a declaration", "function f(a, b) { return a * b + 1 } out = f(n, 3)"],
  ["arrows", "const f = a => a + 1, g = () => 4; const h = (a, b,) => { return a - b }; out = h(f(n), g())"],
  ["a function expression", "const f = function (a) { return -a + 1 }; out = f(n)"],
  ["calls from further up", "out = f(n); function f(a) { return g(a) * 2 } function g(a) { return a + 1 }"],
  ["an arrow that calls a later one", "const f = (a) => g(a) + 1; const g = (a) => a * a; out = f(n)"],
  ["early returns", "function f(a) { if (a < 0) return -1; if (a > 9) { return 0.5 } return a } out = f(n) + f(n + 5)"],
  ["returns in every arm", "function f(a) { if (a < 1) return 7; else if (a < 3) return 8; else return 9 } out = f(n)"],
  ["code after a return", "function f(a) { return a; return 2 } out = f(n)"],
  ["an assigned parameter", "function f(a) { a += 0.5; return a } let t = n; t++; out = f(t) * 100 + t"],
  ["a sum through a function", "const add = (a, b) => a + b; let t = 0; if (n > 0) t = add(t, n); out = t"],
  [
    "names that repeat fields and locals",
    "let t = 1; t++; function f(n) { let t = n; t *= 2; let out = t; return out } out = f(t) + n",
  ],
  ["a bool result", "function isOdd(a) { if (a & 1) return true; return false } out = isOdd(n) ? 1 : 2"],
  ["a hidden built-in", "const abs = (a) => Math.abs(a) + 100; out = abs(n)"],
  ["constant arguments", "const square = (a) => a * a; out = square(100000) + n"],
  [
    "a return from two loops",
    "function f(a) { for (let i = 2; i < 9; i++) for (let j = i; j < 9; j++) if (i * j == a) return i * 10 + j; return 0 } out = f(n)",
  ],
  [
    "a call in a loop",
    "function f(a) { for (let i = 0; i < 9; i++) { if (i == 2) continue; if (i > a) break; if (i == 6) return 50 } return a } for (let i = 0; i < 4; i++) { out += f(n + i); if (out > 60) break }",
  ],
  [
    "calls in calls that return early",
    "function f(a) { if (a > 3) return 1; return 2 } function g(a) { if (f(a) == 2) return f(a + 2) * 10; return f(a) } out = g(g(n))",
  ],
  [
    "a return of the kernel after one of a function",
    "function f(a) { if (a > 1) return 1; return 0 } out = 5; if (f(n)) return; out = 6",
  ],
])("a source with %s gives what JavaScript does", (_, source) => {
  const asJavaScript = new Function("n", `let out = 0; (() => { ${source} })(); return out`);
  expect(outputs(source, N)).toEqual(N.map((n) => asJavaScript(n)));
});

test("each call has its own types", () => {
  const twice = "const twice = (a) => a + a;";
  expect(outputs(`${twice} out = twice(n)`, [2 ** 30])).toEqual([-(2 ** 31)]);
  expect(outputs(`${twice} n = twice(n) / 2 | 0; out = twice(f64(n) + 0.25) + twice(vec(1, 2)).y`, [3])).toEqual([
    10.5,
  ]);
});

test("a scalar that one path returns is spread over another's vector", () => {
  const source = "function f(a) { if (a < 0) return 1; return vec(a, 2 * a) } const v = f(n); out = v.x * 10 + v.y";
  expect(outputs(source, [-1, 2])).toEqual([11, 24]);
});

test("a function sees the parameters, and may share a field's name", () => {
  const source = "const n = (a) => a * k + steps[1] + all.size; out = n(n)";
  expect(outputs(source, [1, 2], { k: "i32", steps: Int8Array.of(0, 100) }, { k: 10 })).toEqual([112, 122]);
});

test("a function takes and returns entities, and what was tested of them", () => {
  const source = `
    function firstAbove(limit) { for (const other of all) if (other.n > limit) return other; return null }
    const valueOf = (entity) => entity.n;
    const exists = (entity) => entity != null;
    const found = firstAbove(n);
    out = exists(found) ? valueOf(found) : -1`;
  expect(outputs(source, [5, 1, 9, 7, 3])).toEqual([9, 5, -1, 9, 5]);
});

test("a function returns the neighbour that it found, to be read after the loop", () => {
  const dots = new Arena({ pos: "vec2", id: "u8", seen: "u8", friend: "handle" });
  const handles = [0, 1, 50, 52, 99].map((x, id) => dots.insert({ pos: [x, 0], id }));
  const source = `
    function anyNear(p, radius) { for (const other of dots.near("pos", p, radius)) return other; return null }
    const found = anyNear(pos, 3);
    friend = found;
    seen = found?.id ?? anyNear(pos, 48)?.id ?? 255`;
  compile(dots, { dots }, source)();
  expect([...dots.column("seen")]).toEqual([1, 0, 3, 2, 3]);
  expect([...dots.column("friend")]).toEqual([handles[1], handles[0], handles[3], handles[2], NULL_HANDLE]);
});

// Without the guard these would run 2^62 rounds.
test.each([
  "out = n < 9 ? count(n) : -1",
  "out = n >= 9 ? -1 : outer(n)",
  "out = n < 9 && count(n) > 0 ? 9 : -1",
  "out = n >= 9 || count(n) == 0 ? -1 : 9",
  "if (n >= 9) out = -1; else if (count(n) == 9) out = 9",
  "out = all.atRow(row - 1)?.out ?? count(n); if (row) out = -1",
])("a loop in a call does not run where its result is not needed: %s", (use) => {
  const source = `
    function count(k) { let t = 0; for (let i = 0; i < k; i++) for (let j = 0; j < k; j++) t++; return t }
    const outer = (k) => count(k);
    ${use}`;
  expect(outputs(source, [3, 2 ** 31 - 1])).toEqual([9, -1]);
});

test("the words of the language are still free as names", () => {
  const names = ["function", "row", "size", "length", "hypot", "atRow", "of", "while"];
  const arena = new Arena(Object.fromEntries(names.map((name) => [name, "f32"])));
  const handle = arena.insert({ row: 7 });
  const source = `
    function = row
    size = function
    function++
    const get = (function)
    length = length(vec(3, 4)); hypot = size?.5:1; atRow = get; of = !of ?.25:1; while = row`;
  compile(arena, {}, source)();
  expect(Object.values(arena.get(handle))).toEqual([8, 7, 7, 5, 0.5, 8, 0.25, 7]);
});
