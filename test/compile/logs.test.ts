// The two ways in which a log reaches its target: place by place after few writes, and all at once after many.
import { Arena, optional } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { madeBy } from "../support/made.js";

const TABLES = [
  [Int8Array, -128, 127],
  [Uint8Array, 0, 255],
  [Int16Array, -32768, 32767],
  [Uint16Array, 0, 65535],
  [Int32Array, -(2 ** 31), 2 ** 31 - 1],
  [Uint32Array, 0, 2 ** 32 - 1],
  [Float32Array],
  [Float64Array],
];

const WRITES = [
  ["table[at] += x", (old, all) => old + all.reduce((sum, x) => sum + x)],
  ["table[at] = max(table[at], x)", (old, all) => Math.max(old, ...all)],
  ["table[at] = min(table[at], x)", (old, all) => Math.min(old, ...all)],
  ["table[at] = x", (_, all) => all.at(-1)],
];

const LENGTH = 4001;
const VALUES = [1, -3, 100, -200, 40_000, -70_000, 2 ** 31, -(2 ** 33), 7];

function writers(count, capacity = count) {
  const arena = new Arena({ at: "i32", x: "f64" }, { capacity });
  // Pairs of rows share a place, and the first and last places are among them.
  for (let i = 0; i < count; i++) arena.insert({ at: (((i >> 1) * 4000) % (LENGTH + 5)) % 4003, x: VALUES[i % 9] });
  return arena;
}

describe.each([
  ["few", 41],
  ["enough to fill the log", 1500],
])("with %s writes", (_, count) => {
  test.each(WRITES)("%s gives each type of table the nearest value that it holds", (source, combine) => {
    const arena = writers(count);
    const written = new Map();
    for (const handle of arena) {
      const { at, x } = arena.get(handle);
      written.set(at, [...(written.get(at) ?? []), x]);
    }
    for (const [Type, least = -Infinity, greatest = Infinity] of TABLES) {
      const table = Type.from({ length: LENGTH }, (_, i) => i * 0x01234567);
      const expected = table.map((old, i) =>
        written.has(i) ? Math.min(Math.max(combine(old, written.get(i)), least), greatest) : old,
      );
      compile(arena, { table }, source.replace(/\bx\b/, "trunc(x)"))();
      expect(table.findIndex((value, i) => value !== expected[i])).toBe(-1);
    }
  });

  test("a sum has the same bits in a direct run and a staged one, and into a short table or a long one", () => {
    const sums = [count, 2 ** 21].flatMap((capacity) =>
      [4, 100_000].map((length) => {
        const [table, stats] = [new Float64Array(length), { sum: 0 }];
        compile(writers(count, capacity), { table, stats }, "table[row % 3] += x / 7; stats.sum += x / 7")();
        return [...table.subarray(0, 3), stats.sum];
      }),
    );
    expect(sums[0]).not.toContain(0);
    expect(sums).toEqual(sums.map(() => sums[0]));
  });

  test("a member counts only where its optional field is there", () => {
    const targets = new Arena({ burning: optional({ heat: "vec2" }) });
    for (let i = 0; i < LENGTH; i++) targets.insert({ burning: { heat: [1, 1] } });
    const source = `
      const other = targets.atRow(row);
      if (!other || !other.burning) return;
      other.burning.heat = 5;
      if (row % 2 == 1) other.burning = null;`;
    compile(writers(count), { targets }, source)();
    const heat = (row) => (row >= count ? 1 : row % 2 ? 0 : 5);
    expect(targets.column("burning.heat").findIndex((value, i) => value !== heat(i >> 1))).toBe(-1);
  });

  test("a steady run makes no view or buffer, also while entities come and go", () => {
    const arena = writers(count, 2000);
    const bound = { arena, table: new Float32Array(LENGTH), list: [0, 0], stats: { sum: 0 } };
    const source = `
      const other = arena.atRow(row ^ 1);
      if (other) other.x += 1;
      table[at] += x; list[row & 1]++; stats.sum++;
      if (row < 2) arena.remove(this);`;
    const kernel = compile(arena, bound, source);
    expect(madeBy(kernel).names).toContain("Int32Array");
    for (let frame = 0; frame < 10; frame++) {
      arena.insertMany(frame % 2 ? 1 : 3);
      expect(madeBy(kernel).names).toEqual([]);
    }
    expect(arena.size).toBe(count - 2);
  });
});

test.each([1, 3, 8, 9, 40])("a log that fills up loses none of a row's %i writes", (writes) => {
  const [first, second] = [new Float64Array(3), new Float64Array(3)];
  const source = `${"first[0]++;".repeat(writes)} if (row % 8 < 3) second[1]++;`;
  compile(writers(4000), { first, second }, source)();
  expect([...first, ...second]).toEqual([4000 * writes, 0, 0, 0, 1500, 0]);
});

test.each([
  ["in row order", "row", 20],
  ["against it", "3999 - row", 20],
  ["twice each", "row >> 1", 20],
  ["against it, and more than the log holds", "3999 - row", 3000],
])("removals that come %s go as by removeMany in row order", (_, index, to) => {
  const arena = writers(4000);
  const [twin, handles, rows] = [arena.clone(), [...arena], new Int32Array(4000)];
  compile(arena, { arena, rows }, `arena.remove(arena.atRow(${index})); rows[${index}] = 1`)({}, { to });
  twin.removeMany(handles.filter((_, row) => rows[row]));
  expect(arena.size).toBeLessThan(4000);
  expect([...arena]).toEqual([...twin]);
});

test("a few writes to a large table copy none of it", () => {
  const copiedBy = (count) => {
    const kernel = compile(writers(count), { table: new Float32Array(100_000) }, "table[at] += x");
    const prototype = Object.getPrototypeOf(Int8Array.prototype);
    const { set } = prototype;
    let elements = 0;
    prototype.set = function (source, offset) {
      if (this instanceof Int32Array) elements += source.length;
      set.call(this, source, offset);
    };
    try {
      kernel();
    } finally {
      prototype.set = set;
    }
    return elements;
  };
  expect([copiedBy(250), copiedBy(20_000)]).toEqual([0, 200_000]);
});
