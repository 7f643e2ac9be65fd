// What a kernel that looks up allocates. Each case runs the built package in a new process, with no scratch memory yet.
import { describe, expect, test } from "vitest";
import { runProbed } from "../../support/helpers.js";

const PRELUDE = `
  import { Arena, vector } from "slot-arena";
  import { compile } from "slot-arena/compile";
  import { max, min } from "slot-arena/kernels";

  function chain(size, capacity = size) {
    const arena = new Arena({ pos: vector("f32", 2), next: "handle", n: "i32" }, { capacity });
    const handles = arena.insertMany(size, { n: 1 });
    arena.column("next").set(handles.reverse());
    // Only arenas of 16 rows are searched.
    arena.column("pos").set(arena.column("pos").subarray(0, 32).map((_, i) => i));
    return arena;
  }
`;

const run = (code) => runProbed(`${PRELUDE}\n${code}`);

// `npm run bench:memory` measures the objects on the JavaScript heap, which cannot be counted.
describe("a steady run makes no buffer, view, memory or instance", () => {
  test.each([
    ["tables", "n = bytes[n & 7] + round(floats[row])"],
    ["chained get in its own arena", "n = own.get(own.get(next)?.next ?? null)?.n ?? 0"],
    ["an arena in the same memory", "n = close.atRow(row)?.n ?? close.get(next)?.n ?? 0"],
    ["a small arena in another memory", "n = small.atRow(row)?.n ?? small.get(next)?.n ?? 0"],
    ["a large arena in another memory", "n = large.atRow(row)?.n ?? large.get(next)?.n ?? 0"],
    ["loops", "for (const other of own) for (let i = 0; i < 2; i++) n ^= other.n"],
    // An arena this large has a memory to itself, with no free space for the table's copy.
    ["a run in scratch memory", "n = long[n & 7] + (own.get(next)?.n ?? 0)", 2 ** 21],
    ["near with look-ups", 'for (const other of own.near("pos", pos, 4)) n ^= bytes[large.get(other.next)?.n ?? 1]'],
  ])("with %s", (_, source, capacity = 16) => {
    const [first, later] = run(`
      const [own, close, small, large] = [chain(16, ${capacity}), chain(16), chain(4, 2 ** 21), chain(100000, 2 ** 21)];
      const tables = { bytes: new Uint8Array(8), floats: new Float32Array(300), long: new Uint8Array(70000) };
      let kernel;
      const first = madeBy(() => {
        kernel = compile(own, { own, close, small, large, ...tables }, ${JSON.stringify(source)});
        kernel();
      });
      const later = madeBy(() => { for (let i = 0; i < 100; i++) kernel() });
      console.log(JSON.stringify([first.names, later.names]));`);
    expect(first).toContain("Instance");
    expect(later).toEqual([]);
  });
});

test.each([
  ["a table", "n += table[row] + 1"],
  ["a written field that atRow reads", "n += own.atRow(row)?.n ?? 0"],
  ["a written field that get reads", "n += own.get(next)?.n ?? 0"],
  ["a written field that a loop reads", "for (const other of own) { n += other.n; break }"],
  ["a look-up after another field is written", "pos += 1; n += table[row] + (own.get(next)?.n ?? 0)"],
])("a run that is refused the memory for %s is OUT_OF_MEMORY, changes nothing, and works later", (_, source) => {
  const outcome = run(`
    const own = chain(1000000);
    const before = own.clone();
    const kernel = compile(own, { own, table: new Int32Array(1000000) }, ${JSON.stringify(source)});
    const { Memory } = WebAssembly;
    WebAssembly.Memory = function () { throw new RangeError("out of memory") };
    let code;
    try { kernel() } catch (error) { code = error.code }
    WebAssembly.Memory = Memory;
    const isUnchanged = own.equals(before);
    kernel();
    console.log(JSON.stringify([code, isUnchanged, min(own, "n"), max(own, "n")]));`);
  expect(outcome).toEqual(["OUT_OF_MEMORY", true, 2, 2]);
});
