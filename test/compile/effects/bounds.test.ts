// No index, handle or table lets an effect reach memory that is not its own.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { ARRAYS } from "../oracle/bindings.js";
import { times } from "../oracle/dice.js";

const POWERS = [8, 16, 24, 28, 29, 30, 31, 32, 33, 53].flatMap((power) => [2 ** power, 2 ** power + 1, -(2 ** power)]);
/** None of them is an index of something with three elements. */
const OUTSIDE = [-1, -2, 3, 4, 2 ** 31 - 1, 2 ** 32 - 1, 1e300, Infinity, -Infinity, NaN, ...POWERS];
const WRITES = ["P += 5", "P = 5", "P = max(P, 5)"];

function holding(numbers, type = "f64") {
  const arena = new Arena({ x: type });
  arena.insertMany(numbers.length);
  arena.column("x").set(numbers);
  return arena;
}

describe.each(WRITES)("%s", (write) => {
  test.each(Object.entries(ARRAYS))("outside a table of %s does nothing", (_, Type) => {
    const whole = new Type(16).fill(1);
    const table = whole.subarray(5, 8);
    for (const type of ["f64", "f32", "i32"]) {
      const indexes = type === "i32" ? OUTSIDE.filter((x) => x === (x | 0)) : OUTSIDE;
      compile(holding(indexes, type), { table }, write.replaceAll("P", "table[floor(x)]"))();
    }
    expect([...whole]).toEqual(times(16, () => 1));
  });

  test("outside a plain array adds no element and no property", () => {
    const list = [1, 1, 1];
    compile(holding(OUTSIDE), { list }, write.replaceAll("P", "list[floor(x)]"))();
    expect(Object.entries(list)).toEqual(Object.entries([1, 1, 1]));
  });

  test("outside a vector, or in a row that is not there, changes no entity and no spare row", () => {
    const others = new Arena({ v: vector("i16", 3) }, { capacity: 8 });
    others.insertMany(3);
    const source = `
      const a = others.atRow(1); if (a) ${write.replaceAll("P", "a.v[floor(x)]")};
      const b = others.atRow(floor(x)); if (b) ${write.replaceAll("P", "b.v")}`;
    compile(holding(OUTSIDE), { others }, source)();
    expect(new Set(others.columns.v)).toEqual(new Set([0]));
  });
});

test("an entity's write outside its own vector reaches no neighbour", () => {
  const arena = new Arena({ x: "f64", v: vector("u8", 3), seen: "u8" });
  arena.insertMany(OUTSIDE.length, { x: OUTSIDE });
  arena.column("v").fill(1);
  compile(arena, {}, "seen = v[floor(x)]; v[floor(x)] = 9")();
  expect([new Set(arena.column("v")), new Set(arena.column("seen"))]).toEqual([new Set([1]), new Set([0])]);
});

test("a stale, foreign or made-up handle neither writes nor removes", () => {
  const others = new Arena({ hp: "i32" }, { id: 1 });
  const stale = others.insert();
  others.remove(stale);
  const live = others.insert();
  const foreign = new Arena({ hp: "i32" }, { id: 2 }).insert();
  const handles = [0, stale, foreign, live + 0.5, live + 1, live + 2 ** 24, -live, ...OUTSIDE];
  const source = "const other = others.get(x); if (other) other.hp++; others.remove(x)";
  compile(holding(handles, "handle"), { others }, source)();
  expect([[...others], new Set(others.columns.hp)]).toEqual([[live], new Set([0])]);
});

describe("a written table", () => {
  const counter = (table) => compile(holding([0, 1, 1, 2, 5], "i32"), { table }, "table[x]++");

  test("that is detached is empty, and its bytes are left to their new owner", () => {
    const table = new Int32Array(3);
    const count = counter(table);
    count();
    const taken = structuredClone(table, { transfer: [table.buffer] });
    count();
    counter(table)();
    expect([...taken]).toEqual([1, 2, 1]);
  });

  test("that follows a resizable buffer is written at its length of the moment", () => {
    const buffer = new ArrayBuffer(12, { maxByteLength: 2 ** 22 });
    const table = new Int32Array(buffer);
    const count = counter(table);
    count();
    buffer.resize(8);
    count();
    buffer.resize(2 ** 22);
    count();
    expect([...table.subarray(0, 7)]).toEqual([3, 6, 1, 0, 0, 1, 0]);
  });

  test("of a fixed length is not written while its buffer is too short for it", () => {
    const buffer = new ArrayBuffer(12, { maxByteLength: 12 });
    const count = counter(new Int32Array(buffer, 0, 3));
    buffer.resize(8);
    count();
    expect([...new Int32Array(buffer)]).toEqual([0, 0]);
  });

  test("that a getter shrinks is written at its new length", () => {
    const buffer = new ArrayBuffer(24, { maxByteLength: 24 });
    const table = new Int32Array(buffer);
    const record = {
      get step() {
        buffer.resize(8);
        return 1;
      },
    };
    const count = compile(holding([0, 1, 5], "i32"), { table, record }, "table[x] += round(record.step)");
    buffer.resize(24);
    count();
    expect([...table]).toEqual([1, 1]);
  });

  test("over shared memory is written, also after that has grown", () => {
    const buffer = new SharedArrayBuffer(4, { maxByteLength: 16 });
    const table = new Uint16Array(buffer);
    const count = counter(table);
    count();
    buffer.grow(6);
    count();
    expect([...table]).toEqual([2, 4, 1]);
  });

  test("that is given twice is one place", () => {
    const table = Uint8Array.of(10, 10);
    const arena = holding([1, 2, 3], "i32");
    compile(arena, { a: table, b: table }, "a[0] -= 100; b[0] += 101")();
    compile(arena, { a: table, b: table }, "if (row == 2) a[1] = 7; else b[1] = x")();
    expect([...table]).toEqual([13, 7]);
    expect(() => compile(arena, { a: table, b: table }, "a[0] += 1; b[1] = 2")).toThrow(SyntaxError);
  });

  test("shares no module with the same source over two tables", () => {
    const [one, a, b] = times(3, () => new Int32Array(1));
    const arena = holding([1], "i32");
    for (const bound of [
      { a: one, b: one },
      { a, b },
    ])
      compile(arena, bound, "a[0] += 1; b[0] += 2")();
    expect([one[0], a[0], b[0]]).toEqual([3, 1, 2]);
  });

  test("that overlaps another loses the adds of neither", () => {
    const whole = new Int32Array(3);
    const bound = { a: whole.subarray(0, 2), b: whole.subarray(1) };
    compile(holding([0, 1], "i32"), bound, "a[x] += 1; b[x] += 10")();
    expect([...whole]).toEqual([1, 11, 10]);
  });

  test("that is a column of the kernel's arena gets its effects after the own writes, and before the removals", () => {
    const own = holding([1, 2, 3, 4, 5], "i32");
    const table = own.column("x");
    compile(own, { own, table }, "x *= 10; table[row + 1] += table[row]; if (row == 0) own.remove(this)")();
    expect([...own.column("x")]).toEqual([54, 21, 32, 43]);
  });

  test("that is a column which another effect writes loses the adds of neither", () => {
    const others = holding([1, 2], "i32");
    const source = "table[x] += 10; const other = others.atRow(x); if (other) other.x += 100";
    compile(holding([0, 1, 1], "i32"), { others, table: others.column("x") }, source)();
    expect([...others.column("x")]).toEqual([111, 222]);
  });

  test.each([50_000, 3_000_000])("that was a column changes no arena after a move to %i rows", (capacity) => {
    const own = holding(
      times(100, (row) => row),
      "i32",
    );
    const kernel = compile(own, { table: own.column("x") }, "table[row] = -1");
    own.reserve(capacity);
    const arenas = [own, ...times(4, () => holding([...own.column("x")], "i32"))];
    kernel();
    for (const arena of arenas) expect([...arena.column("x")]).toEqual(times(100, (row) => row));
  });
});
