// What a function reaches beyond its own plain fields. Each case runs as written, and as two minifiers leave it.
import { transformSync } from "esbuild";
import { minify_sync } from "terser";
import { describe, expect, test } from "vitest";
import { compile } from "../../../src/compile.js";
import { Arena, handleOf, NULL_HANDLE, optional, vector } from "../../../src/index.js";

const FORMS = {
  written: (module) => module,
  esbuild: (module) => transformSync(module, { minify: true, target: "es2020" }).code,
  terser: (module) => minify_sync(module, { ecma: 2020, compress: { passes: 2, pure_getters: true } }).code,
};

function functionOf(text, form = FORMS.written) {
  return new Function("keep", `let f; keep = (g) => { f = g; }; ${form(`keep(${text});`)}\nreturn f;`)();
}

const BURN = optional({ seconds: "f32", stacks: "u8", wind: "vec2" });
const SCHEMA = {
  pos: "vec2",
  hp: "f32",
  kind: "u8",
  out: "f64",
  frozen: "bool",
  target: "handle",
  ammo: vector("i16", 3),
  burning: BURN,
};

/** Five towers and six enemies in a line. Tower 3 has a stale target, and tower 4 none. */
function scene() {
  const [towers, enemies] = [new Arena(SCHEMA), new Arena(SCHEMA)];
  const gone = enemies.insert({});
  enemies.remove(gone);
  const handles = [0, 1, 2, 3, 4, 5].map((i) =>
    enemies.insert({
      pos: { x: i * 2, y: 1 },
      hp: 10 + i,
      kind: i % 3,
      ammo: [i, -i, 7],
      burning: i % 2 ? { seconds: i, stacks: 2, wind: { x: i, y: 3 } } : null,
    }),
  );
  for (const [i, target] of [handles[1], handles[1], handles[4], gone, NULL_HANDLE].entries()) {
    towers.insert({ pos: { x: i * 3, y: 0 }, hp: i + 1, kind: i, target, burning: i < 2 ? { seconds: 1 + i } : null });
  }
  const bound = {
    towers,
    enemies,
    stats: { sum: 0, most: 0, seen: false, at: { x: 3, y: 1 }, range: 2.5, boss: enemies.ref(handles[2]), none: null },
    KINDS: [
      { speed: 1.5, flies: true },
      { speed: 2.5, flies: false },
    ],
    SPEED: [3, 5, 7],
    cells: Uint16Array.of(1, 2, 3, 4),
    handleOf,
    NULL_HANDLE,
    hurt: functionOf("(who, n) => who.hp -= n"),
    gap: functionOf("(a, b) => { return Math.abs(a.x - b.x); }"),
  };
  return { ...bound, bound, handles };
}

const NAMES = Object.keys(scene().bound).join(", ");

function run(body, form, world = scene()) {
  compile(world.towers, world.bound, functionOf(`(e, { ${NAMES} }) => { ${body} }`, form))();
  return world;
}

const column = (arena, name) => [...arena.column(name)];
const out = ({ towers }) => column(towers, "out");
const hp = ({ enemies }) => column(enemies, "hp");
const burning = (arena) => [...arena].map((handle) => arena.get(handle).burning);
const burn = (seconds, stacks = 0, x = 0, y = 0) => ({ seconds, stacks, wind: { x, y } });
const aims = ({ towers, handles }) => column(towers, "target").map((handle) => handles.indexOf(handle));

// biome-ignore format: a table
const CASES = [
  ["a typed array is 0 outside and for a fraction", "e.out = cells[e.kind] + 10 * cells[e.kind / 2] + cells[-1] + cells[NaN] + cells[2 ** 32 + e.kind]", out, [11, 2, 23, 4, 30]],
  ["another's field may be capped at a value that all share", "const o = enemies.get(e.target); if (o && o.hp > stats.range) o.hp = stats.range", hp, [10, 2.5, 12, 13, 2.5, 15]],
  ["a plain array has its length", "e.out = SPEED[e.hp - 1] + SPEED.length", out, [6, 8, 10, 3, 3]],
  ["arrays can be looped over", "for (const s of SPEED) e.out += s; for (const k of KINDS) if (k.flies) e.out += k.speed", out, [16.5, 16.5, 16.5, 16.5, 16.5]],
  ["an array of records has none outside it", "const k = KINDS[e.kind]; e.out = k ? k.speed : -1", out, [1.5, 2.5, -1, -1, -1]],
  ["a record outside its array reads as 0", "e.out = KINDS[e.kind].speed", out, [1.5, 2.5, 0, 0, 0]],
  ["a variable may hold either of two records", "let k = KINDS[0]; if (e.kind > 2) k = KINDS[1]; const { speed } = k; e.out = speed", out, [1.5, 1.5, 1.5, 2.5, 2.5]],
  ["a record may hold a ref or null", "e.out = stats.boss.hp + (stats.none ? 100 : 0) + enemies.size", out, [18, 18, 18, 18, 18]],
  ["a ref in a record stands for its handle", "if (e.kind) e.target = stats.boss", aims, [1, 2, 2, 2, 2]],
  ["get gives undefined for a stale or null handle", "e.out = enemies.get(e.target)?.hp ?? -1", out, [11, 11, 14, -1, -1]],
  ["a field of no entity reads as 0", "e.out = enemies.get(e.target).pos.x", out, [2, 2, 8, 0, 0]],
  ["atRow gives undefined for a fraction", "const o = enemies.atRow(e.kind * 1.5); e.out = o === undefined ? -1 : o.hp", out, [10, -1, 13, -1, -1]],
  ["handles compare through handleOf", "for (const o of enemies) if (handleOf(o) === e.target) e.out = o.hp; if (e.target === NULL_HANDLE) e.out = -1", out, [11, 11, 14, 0, -1]],
  ["entities compare", "const t = enemies.get(e.target); for (const o of enemies) if (o !== t) e.out++; if (towers.get(e) === e) e.out += 10", out, [15, 15, 15, 16, 16]],
  ["a loop over the own arena skips the entity", "for (const o of towers) e.out += o.hp", out, [14, 13, 12, 11, 10]],
  ["the nearest is kept in a variable", `let best, least = Infinity; for (const o of enemies.near("pos", e.pos, 1.9)) { const d = gap(o.pos, e.pos); if (d < least) { least = d; best = o; } } e.target = best ?? NULL_HANDLE; if (best) e.out = best.hp`, (w) => [aims(w), out(w)], [[0, 1, 3, 4, -1], [10, 11, 13, 14, 0]]],
  ["a var outlives its near loop", `for (var o of enemies.near("pos", e.pos, 1.1)) break; e.out = o ? o.hp : -1`, out, [10, -1, 13, -1, -1]],
  ["a centre and a radius may lie in a record", `const r = stats.range; for (const o of enemies.near("pos", stats.at, r)) e.out += o.hp`, out, [23, 23, 23, 23, 23]],
  ["near takes a list of axes and a literal centre", `for (const o of enemies.near(["pos.x", "hp"], { x: e.pos.x, y: 13 }, 1)) e.out += o.kind + 1`, out, [0, 0, 1, 0, 0]],
  ["another's vector is read by name and by index", "const { pos, ammo } = enemies.atRow(2); e.out = pos[e.kind] + pos.x + 100 * ammo[e.kind] + ammo.length", out, [211, -192, 707, 7, 7]],
  ["vectors are copied from another", "const o = enemies.get(e.target); if (o) { e.pos = o.pos; e.ammo = o.ammo; } e.out = e.pos.x + e.ammo[1]", out, [1, 1, 4, 9, 12]],
  ["all hits count", "const o = enemies.get(e.target); if (o) o.hp -= e.hp", hp, [10, 8, 12, 13, 11, 15]],
  ["a write to no entity does nothing", "enemies.get(e.target).hp++, e.out = 1", hp, [10, 13, 12, 13, 15, 15]],
  ["a function may return a write that nobody uses", "const o = enemies.get(e.target); return o && hurt(o, 2)", hp, [10, 7, 12, 13, 12, 15]],
  ["a function writes the own entity at once", "hurt(e, 1); e.out = e.hp", out, [0, 1, 2, 3, 4]],
  ["the greatest counts", "const o = enemies.get(e.target); if (o) o.hp = Math.max(o.hp, 20 - e.hp * 2.5)", hp, [10, 17.5, 12, 13, 14, 15]],
  ["the greatest counts with no test", "const o = enemies.get(e.target); o.hp = Math.max(o.hp, 20 - e.hp * 2.5)", hp, [10, 17.5, 12, 13, 14, 15]],
  ["the least counts on both sides of a choice", "const o = enemies.atRow(1); if (e.kind > 1) o.hp = Math.min(o.hp, e.hp + 3); else o.hp = Math.min(7 + e.kind, o.hp)", hp, [10, 6, 12, 13, 14, 15]],
  ["the highest row's assignment counts", "for (const o of enemies) if (o.kind === 0) { o.hp = e.hp; o.frozen ||= true; }", (w) => [hp(w), column(w.enemies, "frozen")], [[5, 11, 12, 5, 14, 15], [1, 0, 0, 1, 0, 0]]],
  ["another's vector takes writes", "const o = enemies.get(e.target); if (!o) return; const p = o.pos; p.x += 1; p[e.kind] += 10", (w) => column(w.enemies, "pos").slice(2, 4), [14, 11]],
  ["another's vectors are assigned whole", "const o = enemies.atRow(0); o.pos = { x: e.hp, y: 2 }; o.ammo = [1e6, e.kind, -1]", (w) => [column(w.enemies, "pos").slice(0, 2), column(w.enemies, "ammo").slice(0, 3)], [[5, 2], [32767, 4, -1]]],
  ["an entity is stored in another's handle field", "const o = enemies.atRow(0); if (e.kind === 2) o.target = e", (w) => w.towers.rowOf(column(w.enemies, "target")[0]), 2],
  ["a table takes sums, but none outside it", "cells[e.kind / 2]++; cells[e.kind] += 10; SPEED[0] -= e.frozen + 1", (w) => [[...w.cells], w.SPEED], [[12, 13, 14, 14], [-2, 5, 7]]],
  ["a table takes the greatest", "const i = Math.floor(e.hp / 3); cells[i] = Math.max(cells[i], 9 - e.hp)", (w) => [...w.cells], [8, 6, 3, 4]],
  ["a record takes totals", "stats.sum += e.hp; stats.most = Math.max(stats.most, 9 - e.hp); if (e.kind === 3) stats.seen = true; stats.boss.hp--", ({ stats }) => [stats.sum, stats.most, stats.seen, stats.boss.hp], [15, 8, true, 7]],
  ["remove takes an entity, a handle or nothing", "enemies.remove(e.kind ? enemies.get(e.target) : stats.boss); enemies.remove(e.target); e.kind > 2 && towers.remove(e)", (w) => [hp(w).sort(), w.towers.size], [[10, 13, 15], 3]],
  ["an own optional field is live", "const b = e.burning; if (b && (b.seconds -= 1) <= 0) e.burning = null; if (b) b.wind.x = b.stacks = 300", (w) => [burning(w.towers).slice(0, 3), column(w.towers, "burning.stacks"), column(w.towers, "burning.wind")[0]], [[null, burn(1, 255, 300), null], [0, 255, 0, 0, 0], 0]],
  ["an own optional field is assigned an object", "e.burning ??= { stacks: e.kind * 100, wind: e.pos, seconds: undefined }", (w) => burning(w.towers).slice(1, 4), [burn(2), burn(0, 200, 6), burn(0, 255, 9)]],
  ["an optional field is copied from another", "e.burning = enemies.atRow(e.kind).burning; e.out = e.burning?.seconds ?? -1", (w) => [burning(w.towers).slice(0, 2), out(w)], [[null, burn(1, 2, 1, 3)], [-1, 1, -1, 3, -1]]],
  ["another's optional field is read through a chain", "e.out = enemies.get(e.target)?.burning?.wind.y ?? -1", out, [3, 3, -1, -1, -1]],
  ["another's optional field takes sums", "const b = enemies.get(e.target)?.burning; if (b) b.seconds += e.hp", (w) => column(w.enemies, "burning.seconds"), [0, 4, 0, 3, 0, 5]],
  ["another's optional field is assigned whole", "const o = enemies.get(e.target); if (o) o.burning = o.burning ? null : { seconds: e.hp }", (w) => burning(w.enemies).slice(1, 5), [null, null, burn(3, 2, 3, 3), burn(3)]],
  ["near loops nest, and each keeps its own entity", `let last = null; for (const a of enemies.near("pos", e.pos, 1.5)) for (const b of enemies.near("pos", a.pos, 2)) if (a !== b) { e.out += a.hp - b.hp * 2; last = a.kind ? b : a; } if (last) last.hp -= 1`, (w) => [out(w), hp(w)], [[-12, -46, -26, -41, 0], [9, 11, 12, 11, 13, 15]]],
  ["a variable follows a chain of handles", "for (let o = e, n = 0; o && n < 3; o = enemies.get(o.target), n++) e.out += o.hp", out, [12, 13, 17, 4, 5]],
  ["a variable holds the own entity or another", "const who = enemies.get(e.target) ?? e; who.hp -= 1; e.out = e.hp", (w) => [out(w), hp(w)], [[1, 2, 3, 3, 4], [10, 9, 12, 13, 13, 15]]],
  ["a variable holds either arena", "for (const o of e.kind % 2 ? towers : enemies) e.out += o.hp", out, [75, 13, 75, 11, 75]],
  ["a variable holds either table", "const t = e.kind > 1 ? cells : SPEED; e.out = t[1]; t[0] += 1", (w) => [out(w), w.cells[0], w.SPEED[0]], [[5, 5, 2, 2, 2], 4, 5]],
  ["a radius keeps its value in a loop", `var r = stats.range; r = r > 2 ? r - 1 : r; for (let i = 0; i < 2; i++) for (const o of enemies.near("pos", e.pos, r)) e.out++`, out, [2, 4, 2, 4, 0]],
  ["a near loop may stand in a branch, and end the turn", `if (e.kind) for (const o of enemies.near("pos", e.pos, 1.1)) return void enemies.remove(o); e.out = 1`, (w) => [out(w), w.enemies.size], [[1, 1, 0, 1, 1], 5]],
  ["a labelled continue leaves an inner near loop", `next: for (const a of enemies) { for (const b of towers.near("pos", a.pos, 1.1)) continue next; e.out++; }`, out, [5, 4, 5, 4, 4]],
  ["the nearest takes the greatest", `let best; for (const o of enemies.near("pos", e.pos, 1.1)) best = o; if (best) best.hp = Math.max(best.hp, 50, e.hp)`, hp, [50, 11, 12, 50, 14, 15]],
  ["an entity that is looked up twice takes the greatest", "enemies.get(e.target).hp = Math.max(enemies.get(e.target).hp, 14 - e.hp)", hp, [10, 13, 12, 13, 14, 15]],
  ["a ref in a record takes the greatest", "stats.boss.hp = Math.max(stats.boss.hp, e.hp * 4)", hp, [10, 11, 20, 13, 14, 15]],
  ["a member of another's optional field takes the least", "const o = enemies.get(e.target); if (o?.burning) o.burning.seconds = Math.min(o.burning.seconds, 1 / e.hp)", (w) => column(w.enemies, "burning.seconds"), [0, 0.5, 0, 3, 0, 5]],
  ["a table is read at an index that it gave", "for (let i = 0; i < 3; i++) cells[i] = Math.max(cells[i], SPEED[cells[i]] + e.kind)", (w) => [...w.cells], [9, 11, 4, 4]],
  ["an array of records gives an index to a table that takes the greatest", "const i = KINDS[e.kind].speed - 0.5; cells[i] = Math.max(cells[i], 9)", (w) => [...w.cells], [1, 9, 9, 4]],
  ["the test of an assignment may read its place", "const o = enemies.get(e.target); if (!o) return; if (o.hp > 12) o.hp = e.kind; else o.hp = 20", hp, [10, 20, 12, 13, 2, 15]],
];

describe.each(Object.keys(FORMS))("%s", (form) => {
  test.each(CASES)("%s", (_, body, observe, expected) => {
    expect(observe(run(body, FORMS[form]))).toEqual(expected);
  });
});

test("near finds what it finds in text, in the same order", () => {
  const arena = new Arena({ pos: "vec2", id: "u8", a: "i32", b: "i32" });
  for (let i = 0; i < 200; i++) arena.insert({ pos: { x: ((i * 37) % 23) / 10, y: ((i * 11) % 19) / 10 }, id: i });
  compile(arena, { arena, r: "f64" }, `for (const o of arena.near("pos", pos, r)) a = (a * 31 + o.id) | 0`)({ r: 0.5 });
  compile(arena, { arena, r: "f64" }, (e, { arena, r }) => {
    for (const o of arena.near("pos", e.pos, r)) e.b = (e.b * 31 + o.id) | 0;
  })({ r: 0.5 });
  expect(column(arena, "b")).toEqual(column(arena, "a"));
  expect(new Set(column(arena, "a")).size).toBeGreaterThan(100);
});

test("an array that is empty so far may get numbers or records", () => {
  const [{ towers }, numbers, records] = [scene(), [], []];
  const kernel = compile(
    towers,
    { numbers, records },
    functionOf("(e, p) => { e.out = p.numbers[e.kind] + p.records[e.kind].at.x; }"),
  );
  numbers.push(1, 2);
  records.push({ at: { x: 10 } });
  kernel();
  expect(column(towers, "out")).toEqual([11, 2, 0, 0, 0]);
});

test("a record's ref may be null at a later run", () => {
  const world = scene();
  const kernel = compile(world.towers, world.bound, functionOf("(e, { stats }) => { e.out = stats.boss ? 1 : 2; }"));
  world.stats.boss = null;
  kernel();
  expect(out(world)).toEqual([2, 2, 2, 2, 2]);
});

test.each([
  ["p.state.boss", (state) => Object.assign(state, { boss: null }), "state.boss"],
  ["p.state.slots[e.kind]", (state) => state.slots.push(null), "state.slots[1]"],
])("a record that is only tested, as %s, must stay a record", (tested, change, shown) => {
  const [{ towers }, state] = [scene(), { boss: { hp: 1 }, slots: [{ hp: 1 }] }];
  const kernel = compile(towers, { state }, functionOf(`(e, p) => { if (${tested}) e.out++; }`));
  kernel();
  change(state);
  expect(kernel).toThrow(`The value of ${shown} must be an object`);
  expect(out({ towers })[0]).toBe(1);
});

// biome-ignore format: a table
test.each([
  ["const o = enemies.atRow(0); o.hp = o.hp - 1", "Math.max(other.hp, x)"],
  ["const o = enemies.get(e.target); const left = o.hp - 1; o.hp = left", "only one would count"],
  ["enemies.get(e.target).hp = enemies.get(e.target).hp - 1", "only one would count"],
  ["let best; for (const o of enemies) best = o; if (best) best.hp = best.hp - 1", "only one would count"],
  ["const o = enemies.get(e.target); let n = o.hp; for (let i = 0; i < 3; i++) n--; o.hp = n", "only one would count"],
  ["const b = enemies.atRow(1).burning; b.seconds = b.seconds - 1", "only one would count"],
  ["stats.most = stats.most > e.hp ? stats.most : e.hp", "Math.max(stats.most, x)"],
  ["stats.sum = stats.sum + 1", "stats.sum += x"],
  ["cells[e.hp] = cells[e.hp] + 1", "cells[i] += x"],
  ["enemies.atRow(0).hp *= 2", "takes no *="],
  ["enemies.atRow(0).pos += 2", "other.pos.x += dx"],
  ["enemies.atRow(0).burning += 2", "Write one of its members"],
  ["stats.sum++; stats.sum = 3", "Keep to one way"],
  ["e.out = stats.sum++", "statement of its own"],
  ["if (hurt(enemies.atRow(0), 1) < 0) e.out = 1", "statement of its own"],
  ["if (enemies.remove(e.target)) e.out = 1", "test enemies.get(handle)"],
  ["enemies.remove()", "Write enemies.remove(entity)"],
  ["enemies.insert({})", "Write enemies.get(handle)"],
  ["enemies.atRow(e.target)", "write enemies.get(handle)"],
  ["e.out = enemies.atRow(0).hpp", 'Did you mean "hp"'],
  ["e.out = enemies.atRow(0)[e.kind]", "Write it out"],
  ["e.out = enemies.atRow(0).pos.z", "It has x, y"],
  ["e.out = stats.summ", 'Did you mean "sum"'],
  ["cells.fill(0)", "Write cells[i]"],
  ["KINDS.find(gap)", "Write KINDS[i]"],
  ["KINDS[0].speed = 1", "Keep what changes in an array of numbers"],
  ["if (e.hp > stats.most) stats.most = e.hp", "Write stats.most = Math.max(stats.most, x)"],
  ["if (stats.most >= e.hp * 2) return; stats.most = e.hp * 2", "the last row to pass"],
  ["e.frozen && e.kind < cells[1] && (cells[1] = e.kind)", "the last row to pass"],
  ["const o = enemies.get(e.target); if (o && o.out < e.hp) o.out = e.hp", "the last row to pass"],
  ["for (const o of enemies) o.frozen ||= e.hp > 2", "Write if (x) other.frozen = true"],
  ["for (const o of enemies) o.frozen && (o.frozen = e.frozen)", "the last row's value would win"],
  ["const o = enemies.get(e.target); if (o && !o.frozen) o.frozen = e.frozen", "the last row's value would win"],
  ["const [x, y] = e.pos", "write const { x, y } = v"],
  ["const [first] = enemies", "takes an array, not an arena"],
  ["const [first] = e.hp", "takes an array, not a number"],
  [`for (const o of enemies.near("pos", e.pos, e.kind)) e.out++`, "must be the same for every entity"],
  ["e.burning = 3", "Assign null, an object"],
  ["e.burning = { second: 1 }", 'Did you mean "seconds"'],
  [`for (const o of enemies.near("pos", e.pos, e.hp)) e.out++`, "search with the greatest"],
  [`for (const o of enemies.near("hp", e.pos, 1)) e.out++`, 'as "pos"'],
  [`for (const o of enemies.near("pos", 1)) e.out++`, 'enemies.near("pos", entity.pos, 10)'],
])("%s is refused", (body, advice) => {
  expect(() => run(body)).toThrow(expect.objectContaining({ name: "SyntaxError", message: expect.stringContaining(advice) }));
});

test("an entity is not its copy in a clone, though they have one handle", () => {
  const now = new Arena({ found: vector("u8", 4) });
  const entity = now.ref(now.insert());
  compile(now, { now, again: now, before: now.clone(), handleOf }, (e, { now, again, before, handleOf }) => {
    const copy = before.get(e);
    e.found = [+(copy === e), +(copy === now.get(e)), +(again.get(e) === e), +(handleOf(copy) === handleOf(e))];
  })();
  expect([...entity.found]).toEqual([0, 0, 1, 1]);
});
