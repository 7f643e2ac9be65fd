// A kernel runs four rows at once. That must not show in what its effects leave.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { times } from "../oracle/dice.js";

/** Each kind of place, holding 10, with the source that names it and a way to read it. */
const PLACES = {
  "a field": () => {
    const others = new Arena({ hp: "f32" });
    others.insert({ hp: 10 });
    return { bound: { others }, place: "other.hp", held: () => others.column("hp")[0] };
  },
  "an element": () => {
    const others = new Arena({ at: "vec3" });
    others.insert({ at: { x: 0, y: 10, z: 0 } });
    return { bound: { others }, place: "other.at.y", held: () => others.column("at")[1] };
  },
  "a table's cell": () => {
    const table = Int16Array.of(0, 10);
    return { bound: { table }, place: "table[1]", held: () => table[1] };
  },
  "a plain array's cell": () => {
    const list = [0, 10];
    return { bound: { list }, place: "list[1]", held: () => list[1] };
  },
  "a record's number": () => {
    const stats = { total: 10 };
    return { bound: { stats }, place: "stats.total", held: () => stats.total };
  },
};
const WRITES = [
  ["P += n", (ns) => ns.reduce((sum, n) => sum + n, 10)],
  ["P -= n", (ns) => ns.reduce((sum, n) => sum - n, 10)],
  ["P = max(P, n)", (ns) => Math.max(10, ...ns)],
  ["P = min(P, n)", (ns) => Math.min(10, ...ns)],
  ["P = n", (ns) => ns.at(-1) ?? 10],
];
const NS = [16, 2, 64, 1, 32, 4, 128, 8];

describe.each(Object.keys(PLACES))("on %s", (kind) => {
  /** Gives a function that runs the write in the rows whose bits are in `mask`, and returns what the place holds. */
  function prepare(write, wrap = (statement) => `if (on) ${statement}`) {
    return (mask, range) => {
      const { bound, place, held } = PLACES[kind]();
      const arena = new Arena({ n: "i32", on: "bool" });
      for (const [row, n] of NS.entries()) arena.insert({ n, on: Boolean((mask >> row) & 1) });
      const lookUp = bound.others ? "const other = others.atRow(0); if (!other) return;" : "";
      compile(arena, bound, lookUp + wrap(write.replaceAll("P", place)))({}, range);
      return held();
    };
  }
  const chosen = (mask) => NS.filter((_, row) => (mask >> row) & 1);

  test.each(WRITES)("%s counts each lane that runs it, and no other", (write, combine) => {
    const masks = [...times(16, (mask) => mask), 0x81, 0x18, 0xf0, 0xff];
    expect(masks.map((mask) => prepare(write)(mask))).toEqual(masks.map((mask) => combine(chosen(mask))));
  });

  test.each(WRITES)("%s leaves out the lanes beyond the range", (write, combine) => {
    expect(prepare(write)(0xff, { from: 1, to: 6 })).toBe(combine(NS.slice(1, 6)));
    expect(prepare(write)(0xff, { from: 3, to: 3 })).toBe(10);
  });

  test.each([
    ["returned", (write) => `if (!on) return; ${write}`],
    ["broken out", (write) => `for (let i = 0; i < 1; i++) { if (!on) break; ${write} }`],
    ["continued", (write) => `for (let i = 0; i < 1; i++) { if (!on) continue; ${write} }`],
    ["no round to run", (write) => `for (let i = 0; i < (on ? 1 : 0); i++) ${write}`],
  ])("a lane that has %s writes nothing", (_, wrap) => {
    for (const [write, combine] of WRITES) expect(prepare(write, wrap)(0x25)).toBe(combine(chosen(0x25)));
  });

  test("a higher row's assignment wins over a lower row's later one", () => {
    const run = prepare("P = 1; if (row < 3) P = 2; if (row == 3) P = 3; if (row == 0) P = 4", (all) => all);
    expect(times(5, (to) => run(0, { to }))).toEqual([10, 4, 2, 2, 3]);
  });
});

test("a masked lane's NaN reaches nothing, and a cell that nobody writes keeps its -0", () => {
  const arena = new Arena({ x: "f32" });
  arena.insertMany(4, { x: [NaN, 1, Infinity, 2] });
  const [stats, table] = [{ sum: 0, most: 0, idle: -0 }, Float32Array.of(-0, 0, 0, -0)];
  const source = `if (x < 9) { stats.sum += x; stats.most = max(stats.most, x); table[row] += x } if (x < 0) stats.idle++`;
  compile(arena, { stats, table }, source)();
  expect([stats, [...table]]).toEqual([{ sum: 3, most: 2, idle: -0 }, [-0, 1, 0, 2]]);
});

test("the highest row's assignment wins in a search too, which runs the rows in another order", () => {
  const arena = new Arena({ pos: "vec2" });
  arena.insertMany(50, { pos: times(50, (row) => [100 - 2 * row, 0]).flat() });
  const marks = new Arena({ pos: "vec2", by: "i32" });
  marks.insertMany(26, { pos: times(26, (row) => [4 * row, 0]).flat() });
  const stats = { last: -1 };
  compile(arena, { marks, stats }, 'for (const mark of marks.near("pos", pos, 3)) mark.by = row; stats.last = row')();
  expect([...marks.column("by")]).toEqual(times(26, (row) => Math.min(51 - 2 * row, 49)));
  expect(stats.last).toBe(49);
});

describe("an entity that is its own target", () => {
  function run(source) {
    const own = new Arena({ hp: "i32", seen: "i32" });
    own.insertMany(5, { hp: 10 });
    compile(own, { own }, `const me = own.get(this); if (!me) return; ${source}`)();
    return [...own.values()];
  }

  test("gets the effect after its own write, and sees neither through the other", () => {
    expect(run("me.hp += 1; hp = hp * 2; seen = me.hp + hp")).toEqual(times(5, () => ({ hp: 21, seen: 30 })));
  });

  test("keeps the effect's assignment, though its own came later", () => {
    expect(run("me.hp = 1; hp = 2; seen = hp")).toEqual(times(5, () => ({ hp: 1, seen: 2 })));
  });

  test("takes the greatest of its own write and the effect", () => {
    expect(run("hp = row; me.hp = max(me.hp, 2)").map(({ hp }) => hp)).toEqual([2, 2, 2, 3, 4]);
  });

  test("goes on with its turn after it removes itself", () => {
    const left = run("if (row == 0) own.remove(me); const last = own.atRow(4); if (last) last.seen++");
    expect(left.map(({ seen }) => seen)).toEqual([5, 0, 0, 0]);
  });
});
