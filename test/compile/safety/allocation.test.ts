// What a kernel that looks up allocates. Each case runs the built package in a new process, with no scratch memory yet.
import { describe, expect, test } from "vitest";
import { runModule } from "../../support/helpers.js";

const PRELUDE = `
  import { Arena, vector } from "slot-arena";
  import { compile } from "slot-arena/compile";

  function chain(size, capacity = size) {
    const arena = new Arena({ pos: vector("f32", 2), next: "handle", n: "i32" }, { capacity });
    const handles = arena.insertMany(size, { n: 1 });
    arena.column("next").set(handles.reverse());
    arena.column("pos").set(arena.column("pos").map((_, i) => i));
    return arena;
  }
`;

const run = (code, ...flags) =>
  JSON.parse(runModule(`${PRELUDE}\n${code}`, "--expose-gc", "--min-semi-space-size=16", ...flags));

const UNOPTIMISED = "--no-opt";
/** At once, so that the outcome does not depend on when another thread has time. */
const OPTIMISED = "--no-concurrent-recompilation";

describe("a steady run allocates nothing", () => {
  test.each([
    ["tables", "n = bytes[n & 7] + round(floats[row])", UNOPTIMISED],
    ["chained get in its own arena", "n = own.get(own.get(next)?.next ?? null)?.n ?? 0", UNOPTIMISED],
    ["an arena in the same memory", "n = close.atRow(row)?.n ?? close.get(next)?.n ?? 0", UNOPTIMISED],
    ["a small arena in another memory", "n = small.atRow(row)?.n ?? small.get(next)?.n ?? 0", UNOPTIMISED],
    ["a large arena in another memory", "n = large.atRow(row)?.n ?? large.get(next)?.n ?? 0", UNOPTIMISED],
    ["loops", "for (const other of own) for (let i = 0; i < 2; i++) n ^= other.n", UNOPTIMISED],
    // An arena this large has a memory to itself, with no free space for the table's copy.
    ["a run in scratch memory", "n = long[n & 7] + (own.get(next)?.n ?? 0)", UNOPTIMISED, 2 ** 21],
    // Until a run is optimised, the engine boxes the radius.
    [
      "near with look-ups",
      'for (const other of own.near("pos", pos, 4)) n ^= bytes[large.get(other.next)?.n ?? 1]',
      OPTIMISED,
    ],
  ])("with %s", (_, source, flag, capacity = 16) => {
    const [made, bytesInARun] = run(
      `
      const [own, close, small, large] = [chain(16, ${capacity}), chain(16), chain(4, 2 ** 21), chain(100000, 2 ** 21)];
      const tables = { bytes: new Uint8Array(8), floats: new Float32Array(300), long: new Uint8Array(70000) };
      const kernel = compile(own, { own, close, small, large, ...tables }, ${JSON.stringify(source)});
      const repeat = (runs) => { for (let i = 0; i < runs; i++) kernel() };
      repeat(20000);
      const before = process.memoryUsage().arrayBuffers;
      let made = 0;
      for (const name of ["Memory", "Instance", "Module"]) {
        WebAssembly[name] = new Proxy(WebAssembly[name], { construct: (real, args) => (made++, new real(...args)) });
      }
      // The least of a few, since the engine's own compiler allocates now and then.
      const growths = Array.from({ length: 5 }, () => {
        gc();
        const start = process.memoryUsage().heapUsed;
        repeat(4000);
        return (process.memoryUsage().heapUsed - start) / 4000;
      });
      made += Number(process.memoryUsage().arrayBuffers > before);
      console.log(JSON.stringify([made, Math.min(...growths)]));`,
      flag,
    );
    expect(made).toBe(0);
    // The smallest object has 12 bytes.
    expect(bytesInARun).toBeLessThan(4);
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
    console.log(JSON.stringify([code, isUnchanged, ...new Set(own.column("n"))]));`);
  expect(outcome).toEqual(["OUT_OF_MEMORY", true, 2]);
});
