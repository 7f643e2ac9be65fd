import { Arena, NULL_HANDLE, object, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { storeOf } from "../../src/arena/arena.js";
import { failure, numbered, runModule, thrown } from "../support/helpers.js";

/** Read without a column, which would expose the block. */
const ns = (arena) => Array.from(arena.values(), ({ n }) => n);
const adder = (arena) => compile(arena, { by: "i32" }, "n += by");

describe("parameters", () => {
  test.each([
    ["i8", -128, 127],
    ["u8", 255, 1],
    ["i16", -32768, 32767],
    ["u16", 65535, 1],
    ["i32", -(2 ** 31), 2 ** 31 - 1],
    ["u32", 2 ** 32 - 1, 2 ** 31],
    ["f32", Math.fround(0.1), -0],
    ["f64", 0.1, Number.NaN],
    ["bool", true, false],
    ["handle", new Arena({}, { id: 1023 }).insert(), NULL_HANDLE],
    [vector("f32", 3), [1, 2, 3], [4, 5, 6]],
    [vector("u8", 2), [255, 0], [1, 2]],
    [vector("f64", 64), Array.from({ length: 64 }, (_, i) => i / 7), Array(64).fill(1)],
  ])("one of type %j reaches every row, with the value of each run", (type, ...values) => {
    const arena = new Arena({ field: type });
    arena.insertMany(5);
    const write = compile(arena, { value: type }, "field = value");
    for (const value of values) {
      write({ value });
      expect([...arena.values()]).toEqual(Array(5).fill({ field: value }));
    }
  });

  const GOOD = { dt: 1, level: 1, on: true, foe: NULL_HANDLE, wind: [1, 2] };
  test.each([
    ["a missing value", { dt: undefined }, "TypeError"],
    ["a string for a number", { dt: "1" }, "TypeError"],
    ["a bigint for a number", { dt: 1n }, "TypeError"],
    ["null for a number", { dt: null }, "TypeError"],
    ["an integer that does not fit", { level: 256 }, "RangeError"],
    ["a fraction for an integer", { level: 0.5 }, "RangeError"],
    ["a number for a bool", { on: 1 }, "TypeError"],
    ["a string for a handle", { foe: "ada" }, "TypeError"],
    ["a scalar for a vector", { wind: 1 }, "TypeError"],
    ["a string in a vector", { wind: [1, "2"] }, "TypeError"],
    ["an unknown name", { fuel: 1 }, "TypeError"],
  ])("%s is refused by name, also after a good run, and changes nothing", (_, wrong, expected) => {
    const { arena } = numbered(2);
    const kernel = compile(arena, { dt: "f32", level: "u8", on: "bool", foe: "handle", wind: vector("f32", 2) }, "n++");
    kernel(GOOD);
    const { name, message } = thrown(() => kernel({ ...GOOD, ...wrong }));
    expect([name, message]).toEqual([expected, expect.stringContaining(Object.keys(wrong)[0])]);
    expect(ns(arena)).toEqual([1, 2]);
  });

  test("a vector of another width is refused as set refuses it", () => {
    const arena = new Arena({ pos: vector("f32", 2) });
    const handle = arena.insert();
    const place = compile(arena, { to: vector("f32", 2) }, "pos = to");
    for (const to of [[1], [1, 2, 3]]) {
      expect(failure(() => place({ to }))).toBe(failure(() => arena.set(handle, { pos: to })));
    }
  });

  test.each([undefined, null, 1, {}])("%j in place of the values is a TypeError, also with no rows", (values) => {
    expect(failure(() => adder(numbered(0).arena)(values))).toBe("TypeError");
  });

  test("a kernel without parameters needs no values, and refuses a range in their place", () => {
    const { arena } = numbered(2);
    const count = compile(arena, {}, "n++");
    count();
    count(undefined, { from: 1 });
    expect(failure(() => count({ from: 1 }))).toBe("TypeError");
    expect(ns(arena)).toEqual([1, 3]);
  });

  test("changing the declarations after compiling changes nothing", () => {
    const { arena } = numbered(1);
    const parameters = { by: "i32" };
    const add = compile(arena, parameters, "n += by");
    Object.assign(parameters, { by: "bool", more: "f32" });
    add({ by: 2 });
    expect(ns(arena)).toEqual([2]);
  });
});

test.each([
  ["no arena", (_) => compile({}, {}, "")],
  ["no parameters", (arena) => compile(arena, "n++")],
  ["a string parameter", (arena) => compile(arena, { label: "string" }, "")],
  ["an object parameter", (arena) => compile(arena, { items: object() }, "")],
  ["null in place of a type", (arena) => compile(arena, { dt: null }, "")],
  ["a function among the parameters of text", (arena) => compile(arena, { twice: (x) => 2 * x }, "")],
  ["a parameter that hides a field", (arena) => compile(arena, { n: "i32" }, "")],
])("compile with %s is a TypeError", (_, call) => {
  expect(failure(() => call(numbered(1).arena))).toBe("TypeError");
});

describe("ranges", () => {
  test("each range changes its own rows once, and no other row, live or spare", () => {
    const size = 19;
    const arena = new Arena({ small: "u8", pos: vector("f32", 3), big: "f64" }, { capacity: 24 });
    arena.insertMany(size);
    const bump = compile(arena, {}, "small++; pos += 1; big++");
    for (let from = 0; from <= size; from++) {
      for (let to = from; to <= size; to++) {
        for (const column of Object.values(arena.columns)) column.fill(7);
        bump({}, { from, to });
        const rows = Array.from({ length: arena.capacity }, (_, row) => (row >= from && row < to ? 8 : 7));
        const { small, pos, big } = arena.columns;
        expect([[...small], [...pos], [...big]]).toEqual([rows, rows.flatMap((n) => [n, n, n]), rows]);
      }
    }
  });

  test("a bound that is left out is the first or the last row", () => {
    const { arena } = numbered([0, 0, 0]);
    adder(arena)({ by: 1 }, { from: 1 });
    adder(arena)({ by: 10 }, { to: 2 });
    expect(ns(arena)).toEqual([10, 11, 1]);
  });

  test.each([
    [{ from: -1 }, "RangeError"],
    [{ to: 4 }, "RangeError"],
    [{ from: 2, to: 1 }, "RangeError"],
    [{ from: 0.5 }, "RangeError"],
    [{ from: "1" }, "TypeError"],
    [{ count: 1 }, "TypeError"],
  ])("%j is a %s, and changes nothing", (range, expected) => {
    const { arena } = numbered(3);
    expect([failure(() => adder(arena)({ by: 1 }, range)), ns(arena)]).toEqual([expected, [0, 1, 2]]);
  });
});

describe("a getter that runs during the call", () => {
  const doing = (name, value, effect) => ({
    get [name]() {
      effect();
      return value;
    },
  });

  test.each([
    ["the values", (add, grow) => add(doing("by", 5, grow))],
    ["the range", (add, grow) => add({ by: 5 }, doing("from", 0, grow))],
  ])("may relocate the arena from among %s, and the run finds it there", (_, call) => {
    const { arena } = numbered(2, { capacity: 2 });
    call(adder(arena), () => arena.reserve(3_000_000));
    expect(ns(arena)).toEqual([5, 6]);
  });

  test("may insert, and the run covers the new row", () => {
    const { arena } = numbered(2, { capacity: 2 });
    adder(arena)(doing("by", 5, () => arena.insert({ n: 10 })));
    expect(ns(arena)).toEqual([5, 6, 15]);
  });

  test("may remove rows, and a range that they were in is then refused", () => {
    const { arena, handles } = numbered(3);
    const values = doing("by", 5, () => arena.remove(handles[2]));
    expect([failure(() => adder(arena)(values, { to: 3 })), ns(arena)]).toEqual(["RangeError", [0, 1]]);
  });

  test("may run the same kernel, and each run keeps its own values", () => {
    const { arena } = numbered([0]);
    const add = compile(arena, { a: "i32", pair: vector("i32", 2) }, "n += a + pair.x + pair.y");
    const inner = () => add({ a: 100, pair: [200, 400] });
    add({ a: 1, pair: Object.assign(doing(1, 4, inner), { 0: 2, length: 2 }) });
    expect(ns(arena)).toEqual([707]);
    add({ a: 1, pair: [2, 4] }, doing("from", 0, inner));
    expect(ns(arena)).toEqual([1414]);
  });
});

describe("a kernel stays right", () => {
  test("through growing, moving to another memory and shrinking", () => {
    const { arena } = numbered(3, { capacity: 3 });
    const add = adder(arena);
    const { segment } = storeOf(arena).slotMap.block;
    add({ by: 1 });
    arena.insert({ n: 4 });
    add({ by: 10 });
    arena.reserve(3_000_000);
    expect(storeOf(arena).slotMap.block.segment === segment).toBe(false);
    add({ by: 100 });
    arena.shrinkToFit();
    add({ by: 1000 });
    expect(ns(arena)).toEqual([1111, 1112, 1113, 1114]);
  });

  test("through a copyFrom that brings more rows and another id, and leaves the original alone", () => {
    const schema = { n: "i32", self: "handle" };
    const [arena, original] = [new Arena(schema, { capacity: 1 }), new Arena(schema)];
    const mark = compile(arena, {}, "n++; self = this");
    arena.insert();
    mark();
    const handles = [...original.insertMany(50, { n: 5 })];
    arena.copyFrom(original);
    mark();
    expect([...arena.values()]).toEqual(handles.map((self) => ({ n: 6, self })));
    expect(ns(original)).toEqual(Array(50).fill(5));
  });

  test("when this is read after removals, reuse and sorting", () => {
    const arena = new Arena({ n: "i32", self: "handle" });
    const mark = compile(arena, {}, "self = this");
    arena.removeMany(arena.insertMany(6, { n: [5, 4, 3, 2, 1, 0] }).subarray(1, 3));
    arena.insertMany(3, { n: 2 });
    arena.sort("n");
    mark();
    expect([...arena.column("self")]).toEqual([...arena]);
  });

  test("when this is read beside spare rows that hold what another arena left in the block", () => {
    const arena = new Arena({ self: "handle" }, { capacity: 8 });
    arena.insertMany(5);
    storeOf(arena).slotMap.owners.fill(0x1234_5678, 5);
    compile(arena, {}, "self = this")();
    expect([...arena.column("self")].slice(0, 5)).toEqual([...arena]);
  });

  test.each([
    ["withColumns", (arena, run) => arena.withColumns(run)],
    ["a loop", (arena, run) => arena.forEach(run)],
    ["a comparator", (arena, run) => arena.sort(run)],
    ["a retain predicate", (arena, run) => arena.retain(() => run() === 0)],
    ["a removal listener", (arena, run) => arena.onRemove(run) && arena.remove(arena.insert())],
    ["a listener after removal", (arena, run) => arena.onRemove(run, { after: true }) && arena.remove(arena.insert())],
    ["a relocation listener", (arena, run) => arena.onRelocate(run) && arena.reserve(1000)],
  ])("when it is compiled and run inside %s", (_, within) => {
    const { arena } = numbered(5);
    let runs = 0;
    within(arena, () => {
      adder(arena)({ by: 10 });
      runs++;
      return 0;
    });
    expect(runs).toBeGreaterThan(0);
    expect(ns(arena)).toEqual([0, 1, 2, 3, 4].map((n) => n + 10 * runs));
  });

  test("when it runs from a getter among the values of an insertion", () => {
    const arena = new Arena({ a: "f64", n: "i32" });
    arena.insert();
    const add = adder(arena);
    arena.insert({
      a: 0.5,
      get n() {
        add({ by: 3 });
        return 9;
      },
    });
    expect([...arena.values()]).toEqual([
      { a: 0, n: 3 },
      { a: 0.5, n: 9 },
    ]);
  });
});

test.each(["+=", "-="])("a local that starts as -0 stays so in the rows that skip a %s", (operator) => {
  const arena = new Arena({ x: "f32" });
  arena.insertMany(4, { x: [0, 2, 0, 4] });
  compile(arena, {}, `let sum = -0.0; if (x > 0) sum ${operator} x; x = sum`)();
  const sign = operator === "+=" ? 1 : -1;
  expect(Array.from(arena.values(), ({ x }) => x)).toEqual([-0, 2 * sign, -0, 4 * sign]);
});

test("compiling and running do not mark the block as exposed, as taking a column does", () => {
  const { arena } = numbered(5);
  adder(arena)({ by: 1 });
  expect(storeOf(arena).slotMap.block.exposed).toBe(false);
  arena.column("n");
  expect(storeOf(arena).slotMap.block.exposed).toBe(true);
});

test("one source means what each schema, key and list of parameters makes of it", () => {
  const after = (schema, by, options) => {
    const arena = new Arena(schema, options);
    arena.insert({ n: 200 });
    compile(arena, { by }, "n += by")({ by: 100 });
    return ns(arena)[0];
  };
  expect([after({ n: "u8" }, "u8"), after({ n: "f32" }, "u8"), after({ m: "f64", n: "u8" }, "u8")]).toEqual([
    44, 300, 44,
  ]);
  expect(failure(() => after({ n: "u8" }, "f32"))).toBe("SyntaxError");
  expect(failure(() => after({ n: "u8" }, "u8", { key: "n" }))).toBe("SyntaxError");
});

// These count or refuse modules, so they run the built package in a new process.
const PRELUDE = `
  const { Arena } = await import("slot-arena");
  const { compile } = await import("slot-arena/compile");
  const arena = new Arena({ x: "f32" });
  arena.insert();`;

test("kernels with one source and schema share a module, and each changes only its own arena", () => {
  const printed = runModule(
    `${PRELUDE}
    let modules = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (real, args) => (modules++, new real(...args)) });
    const arenas = [arena, arena.clone(), new Arena({ x: "f32" }, { capacity: 5_000_000 })];
    arenas[2].insert();
    const kernels = arenas.map((each) => compile(each, { by: "f32" }, "x += by"));
    kernels.forEach((kernel, i) => kernel({ by: i + 1 }));
    const shared = modules;
    compile(arena, { by: "f32" }, "x -= by");
    console.log(shared, modules, arenas.map((each) => each.column("x")[0]).join());`,
    "--disallow-code-generation-from-strings",
  );
  expect(printed).toBe("1 2 1,2,3");
});

test("a host that forbids compiling gives WASM_UNAVAILABLE, and the same source compiles once it allows it", () => {
  const printed = runModule(`${PRELUDE}
    const { Module } = WebAssembly;
    WebAssembly.Module = function () { throw new WebAssembly.CompileError("refused") };
    try { compile(arena, {}, "x++") } catch (error) { console.log(error.code, error.message) }
    WebAssembly.Module = Module;
    compile(arena, {}, "x++")();
    console.log(arena.column("x")[0]);`);
  expect(printed).toMatch(/^WASM_UNAVAILABLE .*'wasm-unsafe-eval'.*\n1$/);
});
