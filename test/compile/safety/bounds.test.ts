// No index and no handle reads memory that is not its own. Whatever lies round the data is filled with a sentinel.
import { Arena, NULL_HANDLE, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { beforeAll, describe, expect, test } from "vitest";
import { ARRAYS } from "../oracle/bindings.js";
import { times } from "../oracle/dice.js";

const SENTINEL = 99;
const NONE = -7;
const RESULT = { out: "f64", found: "handle" };

/** Those with a large power of two in them come back into range if an index or a byte offset wraps. */
function indicesRound(length) {
  const powers = [8, 16, 23, 24, 28, 29, 30, 31, 32, 33, 53, 64].flatMap((bits) => [2 ** bits, -(2 ** bits)]);
  const edges = [NaN, Infinity, -Infinity, -0, 0, 1, -1, -2, length - 1, length, length + 1, length + 3, 1e300];
  return [...edges, ...powers.flatMap((power) => [power - 1, power, power + 1])];
}

/** The type of the field `i`, and a whole number made of it. */
const INDICES = [
  ["f64", "floor(i)"],
  ["f32", "floor(i)"],
  ["f32", "floor(i) * 1 + 0"],
  ["i32", "i"],
  ["u32", "i"],
  ["i8", "i"],
];

function probes(type, length) {
  const arena = new Arena({ i: type, ...RESULT });
  const indices = indicesRound(length);
  arena.insertMany(indices.length);
  arena.column("i").set(indices);
  return arena;
}

const constantOf = (x) => (Object.is(x, -0) ? "-0" : `${x}`);

/** An arena whose row r holds r + 1, with sentinels in its spare rows, its other columns and its neighbours. */
function tilesOf(size, capacity, type = "i32") {
  const schema = { before: type, n: type, wide: vector(type, 3), after: type };
  const [left, tiles, right] = [16, capacity, 16].map((capacity) => new Arena(schema, { capacity }));
  const gone = tiles.insertMany(size + Math.min(capacity - size, 3)).slice(size);
  tiles.removeMany(gone);
  for (const arena of [left, tiles, right]) {
    for (const column of Object.values(arena.columns)) column.fill(SENTINEL, 0, (size + 100) * 3);
  }
  tiles.column("n").set(times(size, (row) => (row % 90) + 1));
  tiles.column("wide").set(times(size * 3, (i) => (Math.floor(i / 3) % 90) + 1));
  return { tiles, gone: [...gone], strangers: [left.insert(), right.insert()] };
}

const ARENAS = [
  ["with spare rows", 5, 16],
  ["that is full", 8, 8],
  ["that is empty", 0, 16],
  ["with no capacity", 0, 0],
  ["that is large", 70_000, 70_016],
  ["in another memory", 5, 2 ** 21],
  ["that is large, in another memory", 70_000, 2 ** 21],
  ["that is empty, in another memory", 0, 2 ** 21],
];

describe.each(ARENAS)("in an arena %s", (_, size, capacity) => {
  const expected = (tiles, i) => tiles.column("n")[i + 0] ?? NONE;

  // No test changes the tiles, so they share them.
  let tilesByType;
  beforeAll(() => {
    tilesByType = ["u8", "i32", "f64"].map((type) => tilesOf(size, capacity, type).tiles);
    return () => tilesByType.splice(0);
  });

  test.each(INDICES)("atRow finds only live rows, by an %s as %s", (type, index) => {
    for (const tiles of tilesByType) {
      const arena = probes(type, size);
      const indices = [...arena.column("i")];
      for (const read of ["n", "wide[2]"]) {
        compile(arena, { tiles }, `const tile = tiles.atRow(${index}); found = tile; out = tile?.${read} ?? ${NONE}`)();
        expect([...arena.column("out")]).toEqual(indices.map((i) => expected(tiles, i)));
        expect([...arena.column("found")]).toEqual(
          indices.map((i) => (i >= 0 && i < size ? tiles.handleAt(i + 0) : 0)),
        );
      }
    }
  });

  test("atRow finds only live rows, by an index that all rows share", () => {
    const [{ tiles }, arena] = [tilesOf(size, capacity), probes("i32", size)];
    const shared = compile(arena, { tiles, at: "f64" }, `out = tiles.atRow(floor(at))?.n ?? ${NONE}`);
    for (const at of indicesRound(size)) {
      shared({ at });
      expect(new Set(arena.column("out")), `at ${at}`).toEqual(new Set([expected(tiles, at)]));
    }
  });

  test("get finds only live handles, in a field, in a local and in another entity's field", () => {
    const { tiles, gone, strangers } = tilesOf(size, capacity);
    const live = size ? [tiles.handleAt(0), tiles.handleAt(size - 1)] : [];
    const offsets = [0, 0.5, 2 ** -8, -1, 1, size, capacity, 2 ** 23, 2 ** 24, -(2 ** 24), 2 ** 32, 2 ** 43, 2 ** 52];
    const nearly = [...live, ...gone, ...strangers].flatMap((handle) => [-handle, ...offsets.map((by) => handle + by)]);
    const handles = [...nearly, ...indicesRound(size), 0.5, 5e-324, 2 ** 53 - 1];
    const arena = new Arena({ to: "handle", ...RESULT });
    arena.insertMany(handles.length);
    arena.column("to").set(handles);
    const rows = new Map([...tiles].map((handle, row) => [handle, row]));
    for (const handle of ["to", "held", "arena.atRow(row)?.to ?? null", "arena.get(this)?.to ?? null"]) {
      const source = `let held = null; if (row >= 0) held = to
        const tile = tiles.get(${handle}); found = tile; out = tile?.n ?? ${NONE}`;
      compile(arena, { arena, tiles }, source)();
      expect([...arena.column("out")], handle).toEqual(handles.map((to) => expected(tiles, rows.get(to) ?? -1)));
      expect([...arena.column("found")], handle).toEqual(handles.map((to) => (rows.has(to) ? to : NULL_HANDLE)));
    }
  });

  test("a loop over all meets only live rows", () => {
    const { tiles } = tilesOf(size, capacity);
    const arena = new Arena({ count: "i32", sum: "i32", size: "i32" });
    arena.insertMany(5);
    compile(arena, { tiles }, "size = tiles.size; for (const tile of tiles) { count++; sum += tile.n }")();
    const sum = tiles.column("n").reduce((total, n) => total + n, 0);
    expect([...arena.values()]).toEqual(times(5, () => ({ count: size, sum, size })));
  });
});

test("a slot that is free, or was never used, is found by no handle", () => {
  const tiles = new Arena({ n: "i32" }, { capacity: 16 });
  const handles = [...tiles.insertMany(8, { n: 1 })];
  tiles.removeMany(handles.slice(2, 6));
  const slots = times(20, (slot) => handles[0] + slot);
  const guesses = slots.flatMap((handle) => times(6, (step) => handle + (step - 2) * 2 ** 24));
  const arena = new Arena({ to: "handle", ...RESULT });
  arena.insertMany(guesses.length);
  arena.column("to").set(guesses);
  compile(arena, { tiles }, "found = tiles.get(to)")();
  expect([...arena.column("found")].filter(Boolean)).toEqual([...handles.slice(0, 2), ...handles.slice(6)]);
});

test("a kernel reads no spare row of its own arena, and writes none", () => {
  const line = new Arena({ n: "i32" }, { capacity: 16 });
  line.insertMany(5);
  line.columns.n.fill(SENTINEL).set([1, 2, 3, 4, 5]);
  compile(line, { line }, "n = (line.atRow(row + 1)?.n ?? 0) * 10 + (line.atRow(row - 1)?.n ?? 0)")();
  expect([...line.columns.n.subarray(0, 9)]).toEqual([20, 31, 42, 53, 4, ...times(4, () => SENTINEL)]);
});

describe.each(Object.entries(ARRAYS))("a table of %s", (_, Type) => {
  const tableOf = (length) => {
    const table = new Type(length + 40).fill(SENTINEL).subarray(3, 3 + length);
    for (let i = 0; i < length; i++) table[i] = (i % 90) + 1;
    return table;
  };

  test.each(INDICES)("gives 0 outside itself, by an %s as %s", (type, index) => {
    // The long one leaves its copy behind in scratch memory.
    for (const length of [70_000, 5, 1, 0]) {
      const [table, arena] = [tableOf(length), probes(type, length)];
      compile(arena, { table }, `out = table[${index}]`)();
      expect([...arena.column("out")]).toEqual([...arena.column("i")].map((i) => table[i + 0] ?? 0));
    }
  });

  test("gives 0 outside itself, by an index that all rows share", () => {
    const [table, arena] = [tableOf(5), probes("i32", 5)];
    const shared = compile(arena, { table, at: "f64" }, "out = table[floor(at)]");
    for (const at of indicesRound(5)) {
      shared({ at });
      expect(new Set(arena.column("out")), `at ${at}`).toEqual(new Set([table[at + 0] ?? 0]));
    }
  });
});

test("a constant index reads only what is there", () => {
  const [{ tiles }, table] = [tilesOf(5, 16), Int32Array.of(1, 2, 3, 4, 5)];
  const arena = new Arena({ out: vector("i32", 2) });
  arena.insert();
  for (const at of indicesRound(5).filter(Number.isFinite)) {
    compile(arena, { tiles, table }, `const at = ${constantOf(at)}; out = vec(table[at], tiles.atRow(at)?.n ?? 0)`)();
    expect([...arena.column("out")], `at ${at}`).toEqual(times(2, () => table[at + 0] ?? 0));
  }
});

test("an index made of rounded f32s is exact where f32 arithmetic or an int's would not be", () => {
  const table = Int32Array.from(times(300, (i) => i + 1));
  const edges = [0, 1, -1, 2, 2 ** 17, -(2 ** 17), 2 ** 24, -(2 ** 24), 2 ** 25, -(2 ** 31), 2 ** 32, -(2 ** 32), 1e30];
  const pairs = [...edges, NaN, Infinity].flatMap((y) => [...edges, -Infinity].map((x) => [x, y]));
  const arena = new Arena({ x: "f32", y: "f32", out: "i32" });
  arena.insertAll(pairs.map(([x, y]) => ({ x, y })));
  for (const index of ["floor(y) * 128 + floor(x)", "floor(y) * 128 + 1 + floor(x)", "floor(y) * floor(x) + 3"]) {
    compile(arena, { table }, `out = table[${index}]`)();
    const exact = new Function("floor", "x", "y", `return ${index}`);
    const expected = [...arena.values()].map(({ x, y }) => table[exact(Math.floor, x, y) + 0] ?? 0);
    expect([...arena.column("out")], index).toEqual(expected);
  }
});
