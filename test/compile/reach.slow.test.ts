// Each way in which a run reaches what it looks up gives the same results: in place, in a copy, or across memories.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test, vi } from "vitest";
import { readersOf } from "../../src/compile/readers.js";
import { failure, refusing } from "../support/helpers.js";

vi.mock("../../src/compile/readers.js", { spy: true });

const FIELDS = { a: "i8", b: "u16", c: "u32", d: "f64", v: vector("f32", 3), w: vector("i16", 2), on: "bool" };
const NAMES = Object.keys(FIELDS);
const SCHEMA = { ...FIELDS, pos: vector("f32", 2), link: "handle", seen: "handle", index: "f64" };
/** Enough for a memory of its own. */
const HUGE = 400_000;
const NO_INDEX = [-1, Number.NaN, Infinity, -Infinity, 2 ** 31, 2 ** 32 + 1, -(2 ** 32)];

function filled(count, capacity = count) {
  const arena = new Arena(SCHEMA, { capacity });
  arena.insertMany(count);
  for (const name of NAMES) {
    const column = arena.column(name);
    for (let i = 0; i < column.length; i++) column[i] = name === "on" ? i & 1 : i * 7 - 100;
  }
  return arena;
}

const valuesAt = (arena, row) => {
  const entity = arena.get(arena.handleAt(row));
  return NAMES.map((name) => entity[name]);
};

describe.each([
  ["a small arena in the same memory", () => [filled(40), filled(50)], false],
  ["a small arena in another memory", () => [filled(40, HUGE), filled(50)], false],
  ["a large arena in another memory", () => [filled(40), filled(HUGE)], true],
  ["its own small arena", () => Array(2).fill(filled(50)), false],
  ["its own large arena", () => Array(2).fill(filled(HUGE)), true],
])("a few rows that look up in %s", (_, make, callsAcross) => {
  test.each([
    ["get", "others.get(link)", ""],
    ["atRow", "others.atRow(floor(index))", ""],
    ["get, after a search", "others.get(link)", 'for (const near of nobody.near("pos", pos, 1)) return;'],
  ])("by %s see each type of field as it stood, and nothing for a bad handle or index", (_, lookup, first) => {
    const [own, others] = make();
    const stale = others.handleAt(others.size - 1);
    others.remove(stale);
    const live = others.handleAt(3);
    const noHandle = [stale, live + 0.5, -live, live + 2 ** 24, 2 ** 53 - 1, 0, Number.NaN];
    const [from, to] = [3, 30];
    const wanted = [];
    for (let row = 0; row < 32; row++) {
      const target = row < 20 ? [31 - row, others.size - 1 - row][row & 1] : -1;
      own.column("index")[row] = target < 0 ? [...NO_INDEX, others.size][row % 8] : target;
      own.column("link")[row] = target < 0 ? noHandle[row % 7] : others.handleAt(target);
      const finds = row >= from && target >= 0;
      wanted.push(finds ? [valuesAt(others, target), others.handleAt(target)] : [valuesAt(own, row), 0]);
    }
    const copies = NAMES.map((name) => `${name} = other.${name};`).join("");
    const source = `${first} const other = ${lookup}; seen = other; if (other) { ${copies} }`;
    readersOf.mockClear();
    compile(own, { others, nobody: filled(0) }, source)({}, { from, to });
    expect(wanted.map((_, row) => [valuesAt(own, row), own.column("seen")[row]])).toEqual(wanted);
    if (callsAcross) expect(readersOf).toHaveBeenCalled();
    else expect(readersOf).not.toHaveBeenCalled();
  });
});

test.each(["a", "b", "c", "d", "v.z", "w.y"])("neighbouring rows give %s up to both ends of an arena", (field) => {
  for (const size of [0, 1, 2, 5, 8, 23]) {
    const [own, others] = [filled(26), filled(size)];
    const [name, axis] = field.split(".");
    const source = `const other = others.atRow(row + by); index = other ? other.${field} : 0.5`;
    const kernel = compile(own, { others, by: "i32" }, source);
    const at = (row) => {
      const value = others.get(others.handleAt(row))[name];
      return axis ? value["xyz".indexOf(axis)] : value;
    };
    for (const by of [-(2 ** 31), -27, -5, -3, -1, 0, 1, 2, 7, 2 ** 31 - 2]) {
      kernel({ by });
      const wanted = Array.from({ length: 26 }, (_, row) => (row + by >= 0 && row + by < size ? at(row + by) : 0.5));
      expect([...own.column("index")], `${size} rows, by ${by}`).toEqual(wanted);
    }
  }
});

test("a table that is refused its scratch memory is OUT_OF_MEMORY, changes nothing, and is read once there is some", () => {
  const [arena, table] = [filled(5), new Float64Array(5_000_000).fill(3, -2)];
  const kernel = compile(arena, { table }, "d = table[table.length - row]");
  const before = arena.clone();
  expect(refusing(WebAssembly, "Memory", () => failure(kernel))).toBe("OUT_OF_MEMORY");
  expect(arena.equals(before)).toBe(true);
  kernel();
  expect([...arena.column("d")]).toEqual([0, 3, 3, 0, 0]);
});

test("an int's remainder by a power of two is JavaScript's", () => {
  const values = [0, 1, -1, 511, 512, -512, -513, 2 ** 31 - 1, -(2 ** 31)];
  for (const unit of [1, 2, 512, 2 ** 30]) {
    const arena = new Arena({ n: "i32" });
    arena.insertMany(values.length, { n: values });
    compile(arena, {}, `n %= ${unit}`)();
    expect([...arena.column("n")]).toEqual(values.map((n) => (n % unit) | 0));
  }
});
