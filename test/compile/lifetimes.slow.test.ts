// What kernels and sorts keep alive. Each case runs the built package in a new process, which can force a collection.
import { describe, expect, test } from "vitest";
import { runProbed } from "../support/helpers.js";

const PRELUDE = `
  import { Arena, object, vector } from "slot-arena";
  import { compile } from "slot-arena/compile";

  const MiB = 2 ** 20;
  const memories = [];
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(real, args) {
      const memory = new real(...args);
      memories.push({ bytes: memory.buffer.byteLength, buffer: new WeakRef(memory.buffer) });
      return memory;
    },
  });
  const largeMemories = () => memories.filter(({ bytes, buffer }) => bytes > 8 * MiB && buffer.deref()).length;

  /** Wide rows make few entities large: 40,000 have a memory to themselves. */
  function wide(count) {
    const arena = new Arena({ pos: vector("f32", 2), mate: "handle", n: "i32", pad: vector("f64", 64) });
    arena.insertMany(count, { n: 1 });
    return arena;
  }
  const GET = "const other = others.get(mate); if (other) n += other.n";
  const NEAR = 'for (const other of others.near("pos", pos, 1)) n += 1';
`;

const run = (code) => runProbed(`${PRELUDE}\n${code}`);

describe("modules", () => {
  test("those of dropped kernels go within the task, and a kernel that is kept still runs", () => {
    // A WeakRef would itself keep its module to the end of the task.
    const [alive, x] = run(`
      const { queryObjects } = await import("node:v8");
      const modules = () => queryObjects(WebAssembly.Module, { format: "count" });
      const arena = new Arena({ x: "f64" });
      const handle = arena.insert();
      const kept = compile(arena, {}, "x = -x");
      for (let i = 0; i < 500; i++) compile(arena, {}, "x += " + i + ".5")();
      const alive = modules();
      kept();
      console.log(JSON.stringify([alive, arena.get(handle).x]));`);
    expect(alive).toBeGreaterThan(200);
    expect(alive).toBeLessThan(350);
    expect(x).toBe(-125_000);
  });

  test("one that is often asked for stays shared while many others pass", () => {
    const modules = run(`
      const arena = new Arena({ x: "f32" });
      let modules = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (real, args) => (modules++, new real(...args)) });
      for (let i = 0; i < 300; i++) {
        compile(arena, {}, "x *= 2");
        compile(arena, {}, "x += " + i);
      }
      console.log(modules);`);
    expect(modules).toBe(301);
  });

  test("one that is kept for sharing holds no arena, memory or part of a schema", () => {
    const kept = run(`
      const clone = (() => {
        const clone = (value) => value;
        const others = wide(40000);
        const arena = new Arena({ mate: "handle", n: "i32", data: object({ clone }) });
        arena.insert();
        compile(arena, { others }, GET)();
        compile(others, {}, "n += 1")();
        return new WeakRef(clone);
      })();
      await collect();
      console.log(JSON.stringify([largeMemories(), clone.deref() !== undefined]));`);
    expect(kept).toEqual([0, false]);
  });
});

describe("workspaces", () => {
  test.each([
    ["kernel with get", "compile(small, { others: small }, GET)"],
    ["kernel with near", "compile(small, { others: small }, NEAR)"],
    ["sort", '() => small.sort("n")'],
  ])("a small %s in each frame does not keep that of a large sort", (_, frame) => {
    const counts = run(`
      const [large, small] = [wide(40000), wide(9)];
      const frame = ${frame};
      large.sort("n");
      const before = largeMemories();
      frame();
      await collect(frame);
      console.log(JSON.stringify([before, largeMemories(), large.size]));`);
    expect(counts).toEqual([2, 1, 40_000]);
  });

  test("a kernel keeps its own through collections, and leaves it once it needs far less", () => {
    const counts = run(`
      const arena = wide(40000);
      const kernel = compile(arena, { others: arena }, GET + "; pad[0] += 1");
      kernel();
      const made = memories.length;
      await collect();
      kernel();
      const [remade, before] = [memories.length - made, largeMemories()];
      arena.retain((_, row) => row < 9);
      await collect(kernel);
      console.log(JSON.stringify([remade, before, largeMemories()]));`);
    expect(counts).toEqual([0, 2, 1]);
  });

  test("a kernel whose need wavers around a power of two stays in one", () => {
    const made = run(`
      const arena = wide(3000);
      const kernel = compile(arena, { others: arena }, GET + "; pad[0] += 1");
      kernel({}, { to: 2200 });
      const before = memories.length;
      for (const to of [1200, 2200, 1200]) kernel({}, { to });
      console.log(memories.length - before);`);
    expect(made).toBe(0);
  });

  test("a larger one stands in where the engine refuses another memory, which is asked for only once", () => {
    const result = run(`
      const [large, small] = [wide(5000), wide(2)];
      large.sort("n");
      let refusals = 0;
      WebAssembly.Memory = function () { refusals++; throw new RangeError("out of memory") };
      small.column("n").set([5, 3]);
      small.sort("n");
      const kernel = compile(small, { others: small }, NEAR);
      kernel();
      kernel();
      console.log(JSON.stringify([refusals, ...small.column("n")]));`);
    expect(result).toEqual([1, 5, 7]);
  });
});

test.each([
  ["its own arena, in place", 'compile(large, {}, "n += 1")'],
  ["its own arena, with get", 'compile(large, { others: small }, GET + "; pad[0] += 1")'],
  ["its own arena, with near", "compile(large, { others: small }, NEAR)"],
  ["an arena that it reads with get", "compile(small, { others: large }, GET)"],
  ["an arena that it reads with near", "compile(small, { others: large }, NEAR)"],
])("an idle kernel holds neither old memory nor scratch memory after a relocation of %s", (_, kernel) => {
  const [before, after, grew] = run(`
    const [large, small] = [wide(40000), wide(1)];
    small.set(small.handleAt(0), { mate: large.handleAt(0) });
    large.set(large.handleAt(0), { mate: small.handleAt(0) });
    const kernel = ${kernel};
    kernel();
    const before = largeMemories();
    large.retain((_, row) => row < 9);
    large.shrinkToFit();
    await collect();
    const after = largeMemories();
    const total = () => large.column("n")[0] + small.column("n")[0];
    const old = total();
    kernel();
    console.log(JSON.stringify([before, after, total() > old]));`);
  expect(before).toBeGreaterThan(0);
  expect([after, grew]).toEqual([0, true]);
});
