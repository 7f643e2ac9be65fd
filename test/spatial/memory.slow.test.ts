// What an index allocates and keeps alive. Each case runs the built package in a new process.
import { describe, expect, test } from "vitest";
import { runProbed } from "../support/helpers.js";

const PRELUDE = `
  import { Arena, vector } from "slot-arena";
  import { SpatialIndex } from "slot-arena/spatial";

  const memories = [];
  let isRefused = false;
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(real, args) {
      if (isRefused) throw new RangeError("out of memory");
      const memory = new real(...args);
      memories.push(new WeakRef(memory.buffer));
      return memory;
    },
  });
  async function largeMemories() {
    await collect();
    return memories.filter((buffer) => buffer.deref()?.byteLength > 8 * 2 ** 20).length;
  }

  /** An index of so many has a memory to itself. */
  const MANY = 400000;
  function line(size, capacity = size, more = {}) {
    const arena = new Arena({ pos: "vec2", x: "f32", y: "f32", ...more }, { capacity });
    arena.insertMany(size);
    arena.column("pos").set(arena.column("pos").map((_, i) => (i % 2 ? 0 : i / 2)));
    return arena;
  }
  const rowsNear = (arena, index, x) => index.kNearest([x, 0], 3).map((handle) => arena.rowOf(handle));
  function codeOf(call) {
    try { call() } catch (error) { return error.code ?? String(error) }
  }
  const print = (...values) => console.log(JSON.stringify(values));
`;

const run = (code) => runProbed(`${PRELUDE}\n${code}`);

// `npm run bench:memory` measures the objects on the JavaScript heap, which cannot be counted.
describe("a steady update makes no buffer, view, memory or instance", () => {
  test.each([
    ["of a vector", '"pos"', ""],
    ["of listed fields", '["x", "y"]', ""],
    ["after a where has thrown", '"pos"', "codeOf(() => index.nearest([0, 0], { where() { throw 1 } }))"],
    ["of rows that keep changing", '"pos"', "change = () => arena.swap(a, b)"],
  ])("%s", (_, position, setUp) => {
    const [first, later] = run(`
      const arena = line(100);
      const [a, b] = arena;
      let index;
      const first = madeBy(() => (index = new SpatialIndex(arena, ${position})));
      let change = () => {};
      ${setUp};
      const update = () => (change(), madeBy(() => index.update()).names.length);
      update();
      print(first.names.length, Math.max(...Array.from({ length: 100 }, update)));`);
    expect(first).toBeGreaterThan(0);
    expect(later).toBe(0);
  });
});

describe("when memory is refused", () => {
  test("a new index is OUT_OF_MEMORY, and can be made later", () => {
    const printed = run(`
      const arena = line(MANY);
      isRefused = true;
      const code = codeOf(() => new SpatialIndex(arena, "pos"));
      isRefused = false;
      print(code, rowsNear(arena, new SpatialIndex(arena, "pos"), 7));`);
    expect(printed).toEqual(["OUT_OF_MEMORY", [7, 6, 8]]);
  });

  test("an update is OUT_OF_MEMORY, the last answers stand, and a later one works", () => {
    const printed = run(`
      const arena = line(10);
      const index = new SpatialIndex(arena, "pos");
      arena.insertMany(MANY, { pos: [20, 0] });
      arena.set(arena.handleAt(9), { pos: [-5, 0] });
      isRefused = true;
      const code = codeOf(() => index.update());
      const last = rowsNear(arena, index, 20);
      isRefused = false;
      index.update();
      print(code, last, rowsNear(arena, index, 20));`);
    expect(printed).toEqual(["OUT_OF_MEMORY", [9, 8, 7], [10, 11, 12]]);
  });

  test("an update inside where is OUT_OF_MEMORY, and one outside needs no more", () => {
    const printed = run(`
      const arena = line(MANY);
      const index = new SpatialIndex(arena, "pos");
      arena.set(arena.handleAt(7), { pos: [-5, 0] });
      isRefused = true;
      const code = codeOf(() => index.nearest([0, 0], { where: () => index.update() }));
      const last = rowsNear(arena, index, 7);
      index.update();
      print(code, last, rowsNear(arena, index, 7));`);
    expect(printed).toEqual(["OUT_OF_MEMORY", [7, 6, 8], [6, 8, 5]]);
  });
});

describe("the collector takes", () => {
  test.each([
    ["a dropped index, while its arena lives", "index = undefined"],
    ["the room of an index whose arena has become small", "arena.retain((_, row) => row < 9); index.update()"],
    ["the room that an update inside where left", "index.nearest([0, 0], { where: () => !index.update() })", 0],
  ])("%s", (_, drop, fewer = 1) => {
    const [before, after, size] = run(`
      const arena = line(MANY);
      let index = new SpatialIndex(arena, "pos");
      const before = await largeMemories();
      ${drop};
      print(before, await largeMemories(), arena.size, typeof index);`);
    expect([before - after, size > 0]).toEqual([fewer, true]);
  });

  test("the memory that an arena has left, with no update since", () => {
    const printed = run(`
      const arena = line(10, 40000, { pad: vector("f64", 64) });
      const index = new SpatialIndex(arena, "pos");
      const before = await largeMemories();
      arena.shrinkToFit();
      print(before, await largeMemories(), rowsNear(arena, index, 7));`);
    expect(printed).toEqual([1, 0, [7, 6, 8]]);
  });
});
