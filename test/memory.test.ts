// What arenas keep alive and give back. `npm run bench:memory` has the figures of resident memory.
import { expect, test } from "vitest";
import { runProbed } from "./support/helpers.js";

const PRELUDE = `
  import { getHeapSnapshot, queryObjects } from "node:v8";
  import { text } from "node:stream/consumers";
  import { Arena, object } from "slot-arena";
  import { removeWhere } from "slot-arena/kernels";

  let memories = 0;
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct: (real, args) => (memories++, new real(...args)) });
  const print = (value) => console.log(JSON.stringify(value));
`;

const run = (code) => runProbed(`${PRELUDE}\n${code}`);

test("removed strings and objects can be collected, by whatever call they go", () => {
  const [objects, strings] = run(`
    const ways = [
      (a, h) => a.remove(h), (a, h) => a.remove(h, { keepOrder: true }), (a, h) => a.take(h), (a, h) => a.removeMany([h]),
      (a) => a.retain(() => false), (a) => a.clear(), (a) => removeWhere(a, "n", "==", 0),
      (a) => a.copyFrom(new Arena(a.schema, { key: "text" })), () => {},
    ];
    const textOf = (i) => Buffer.alloc(200, 65 + i).toString("latin1");
    const cases = ways.map((way, i) => {
      const arena = new Arena({ n: "u8", text: "string", data: object() }, { key: "text" });
      const data = {};
      way(arena, arena.insert({ data, text: textOf(i) }));
      return [arena, new WeakRef(data)];
    });
    await collect();
    // A string cannot have a WeakRef, but a heap snapshot lists each one that can be reached.
    const reachable = await text(getHeapSnapshot());
    print([cases.map(([, ref]) => !!ref.deref()), ways.map((_, i) => reachable.includes('"' + textOf(i) + '"'))]);`);
  // Only the last way removes nothing.
  const kept = [...Array(8).fill(false), true];
  expect({ objects, strings }).toEqual({ objects: kept, strings: kept });
});

test("shrinkToFit gives up the memory of a large arena", () => {
  const outcome = run(`
    const arena = new Arena({ x: "f64" }, { capacity: 4_000_000 });
    arena.insertMany(10);
    const buffer = new WeakRef(arena.column("x").buffer);
    const isKept = async () => (await collect(), !!buffer.deref());
    const before = await isKept();
    arena.shrinkToFit();
    print([before, await isKept(), arena.size]);`);
  expect(outcome).toEqual([true, false, 10]);
});

test("the memories of dropped arenas can be collected within the task", () => {
  const [made, alive] = run(`
    for (let i = 0; i < 1000; i++) new Arena({ x: "f64" }, { capacity: 50_000 });
    print([memories, queryObjects(WebAssembly.Memory, { format: "count" })]);`);
  expect(alive).toBeLessThan(made / 4);
});

test("blocks that shrinking has freed are reused, also in older segments", () => {
  const counts = run(`
    const kept = [];
    const counts = [];
    for (let round = 0; round < 5; round++) {
      for (let i = 0; i < 120; i++) kept.push(new Arena({ x: "f32" }, { capacity: 65_000 }), new Arena({}, { capacity: 0 }));
      for (const arena of kept) arena.shrinkToFit();
      await collect();
      counts.push(memories);
    }
    print(counts);`);
  // Without reuse, each round takes four more.
  expect(counts[4] - counts[0]).toBeLessThan(4);
});

test("the block of a collected arena is reused, and that of one whose columns were taken is not", () => {
  const blocks = run(`
    const make = () => new Arena({ x: "f64" }, { capacity: 1000 });
    const [first, , view, last] = (() => [make(), make().insertMany(1000, { x: 7 }), make().columns.x, make()])();
    await collect();
    const offsets = [first, make(), last, make()].map(({ columns: { x } }) => (x.some(Boolean) ? NaN : x.byteOffset));
    print([...offsets, view.byteOffset].map((offset) => (offset - offsets[0]) / first.byteLength));`);
  expect(blocks).toEqual([0, 1, 3, 4, 2]);
});

test("a removed entity's ref and vectors can be collected, by whatever call it goes", () => {
  const outcome = run(`
    const ways = [
      (a, h) => a.remove(h), (a, h) => a.remove(h, { keepOrder: true }), (a, h) => a.take(h), (a, h) => a.removeMany([h]),
      (a) => a.retain(() => false), (a) => a.clear(), (a) => removeWhere(a, "n", "==", 0),
      (a) => a.copyFrom(new Arena(a.schema)), () => {},
    ];
    const cases = ways.map((way) => {
      const arena = new Arena({ n: "u8", pos: "vec2" });
      const handle = arena.insert();
      const loop = arena.refs();
      const ref = loop.next().value;
      const weak = [new WeakRef(ref), new WeakRef(ref.pos)];
      way(arena, handle);
      return { arena, loop, weak };
    });
    await collect();
    print(cases.map(({ weak }) => weak.map((each) => !!each.deref())));`);
  // Only the last way removes nothing.
  expect(outcome).toEqual([...Array(8).fill([false, false]), [true, true]]);
});

test("an arena makes a ref only when it is asked for, and a huge loop that ends early makes few", () => {
  const counts = run(`
    const arena = new Arena({ n: "u8", pos: "vec2" });
    const [first, second] = arena.insertMany(40_000);
    const { constructor: Ref } = arena.ref(first);
    const count = () => queryObjects(Ref, { format: "count" });
    const other = arena.clone();
    for (const handle of other) other.get(handle);
    other.sort("n");
    other.remove(first);
    other.copyFrom(arena);
    const counts = [count()];
    arena.ref(second);
    counts.push(count());
    for (const ref of other.refs()) break;
    print([...counts, count(), arena.size + other.size]);`);
  expect(counts).toEqual([1, 2, 3, 80_000]);
});
