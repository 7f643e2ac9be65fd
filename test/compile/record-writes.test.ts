import { Arena, optional } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { thrown } from "../support/helpers.js";

/** Five entities, whose `n` goes from 1 to 5. */
function five(options) {
  const schema = { n: "i32", hp: "u8", pos: "vec2", foe: "handle", fire: optional({ heat: "i8", dir: "vec2" }) };
  const arena = new Arena(schema, options);
  arena.insertMany(5, { n: [1, 2, 3, 4, 5] });
  return arena;
}

test("each way of writing a record starts from what it holds at that run", () => {
  const stats = { sum: 0.5, best: { high: 4, low: 4 }, last: 0, any: false, never: 7, at: { x: 0, y: 0 } };
  const source = `
    stats.sum += n;
    const best = stats.best;
    best.high = max(best.high, n);
    best.low = min(best.low, n);
    if (n < 4) stats.last = n;
    if (n === 2) stats.any = true;
    if (n > 5) stats.never = 0;
    stats.at += vec(n, 1);`;
  const kernel = compile(five(), { stats }, source);
  kernel();
  stats.best = { high: 9, low: 3 };
  kernel();
  expect(stats).toEqual({ sum: 30.5, best: { high: 9, low: 1 }, last: 3, any: true, never: 7, at: { x: 30, y: 10 } });
});

test("sums to one number by two paths both count", () => {
  const stats = { sum: 0 };
  compile(five(), { stats, game: { stats } }, "stats.sum += n; game.stats.sum += 100")();
  expect(stats.sum).toBe(515);
});

test("a setter is called once, after the run, and only if a row wrote", () => {
  const arena = five();
  const calls = [];
  class Score {
    get total() {
      return 1;
    }
    set total(value) {
      calls.push([value, arena.column("hp")[0]]);
    }
  }
  const kernel = compile(arena, { score: new Score(), k: "i32" }, "hp = 8; if (n > k) score.total += n");
  kernel({ k: 3 });
  kernel({ k: 5 });
  expect(calls).toEqual([[10, 8]]);
});

test("a ref's integer field takes the nearest that it can, after the entity's own write", () => {
  const arena = five();
  const first = arena.ref(arena.handleAt(0));
  const kernel = compile(arena, { first, k: "f64" }, "hp = 10; if (n === 5) { first.hp += k; first.foe = this; }");
  const after = (k) => {
    kernel({ k });
    return first.hp;
  };
  expect([5, -20, 1000, 0.5, 1.5, 0.7, Number.NaN].map(after)).toEqual([15, 0, 255, 10, 12, 11, 0]);
  expect(first.foe).toBe(arena.handleAt(4));
});

test("a member of a ref's optional field is written only if the field is there in the end", () => {
  const arena = five();
  const first = arena.ref(arena.handleAt(0));
  first.fire = {};
  const kernel = compile(
    arena,
    { first, out: "bool" },
    "first.fire.heat += 50; first.fire.dir.x += 1; if (out) fire = null",
  );
  kernel({ out: false });
  expect(arena.get(first).fire).toEqual({ heat: 127, dir: { x: 5, y: 0 } });
  kernel({ out: true });
  expect(first.fire).toBe(null);
});

test("a plain array of numbers is written within its length, also if it was empty at first", () => {
  const [sums, highest] = [[0.5, 0], []];
  const kernel = compile(five(), { sums, highest }, "sums[n % 3] += n; highest[n % 2] = max(highest[n % 2], n)");
  kernel();
  expect([sums, highest]).toEqual([[3.5, 5], []]);
  sums.push(0);
  highest.push(0, 9);
  kernel();
  expect([sums, highest]).toEqual([
    [6.5, 10, 7],
    [4, 9],
  ]);
});

test.each([
  ["a frozen record", ({ stats }) => Object.freeze(stats), "stats.sum, which is frozen or read-only"],
  [
    "a read-only property",
    ({ stats }) => Object.defineProperty(stats, "sum", { writable: false }),
    "stats.sum, which is frozen or read-only",
  ],
  [
    "a getter alone",
    ({ stats }) => Object.defineProperty(stats, "sum", { get: () => 15 }),
    "stats.sum, which is frozen or read-only",
  ],
  ["a frozen array", ({ list }) => Object.freeze(list), "list, which is frozen"],
])("%s is a TypeError before anything changes", (_, spoil, message) => {
  const [arena, bound] = [five(), { stats: { sum: 0 }, list: [0] }];
  const kernel = compile(arena, bound, "hp++; stats.sum += n; list[0]++");
  kernel();
  spoil(bound);
  expect(thrown(kernel)).toEqual(new TypeError(`The kernel writes ${message}`));
  expect([arena.column("hp")[0], bound.stats.sum, bound.list[0]]).toEqual([1, 15, 5]);
});

test("a ref's key cannot be written", () => {
  const keyed = five({ key: "n" });
  const kernel = compile(five(), { first: keyed.ref(keyed.handleAt(0)) }, "first.n += 10");
  expect(kernel).toThrow(/first\.n, which is a key/);
});
