// npm run bench:memory. Measures memory, each scenario in its own process. With a name, prints its JSON.
import { execFileSync } from "node:child_process";
import { Session } from "node:inspector/promises";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { apply, diff } from "slot-arena/patch";
import { checksum, restore, snapshot } from "slot-arena/snapshot";
import { SpatialIndex } from "slot-arena/spatial";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32" };
const values = { x: 1, y: 1, vx: 1, vy: 1 };

/** MiB, once the collector, the finalizers and then the collector again have had their turn. */
async function resident() {
  for (let turn = 0; turn < 4; turn++) {
    globalThis.gc();
    await setTimeout(50);
  }
  return process.memoryUsage.rss() / 2 ** 20;
}

/** MiB on the JavaScript heap, after collection. */
async function heap() {
  await resident();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

function fill(arena, size) {
  while (arena.size < size) arena.insertMany(10_000, values);
}

/** Resident MiB after each quarter of 100,000 arenas of 1,000 entities, 28 KB each. */
async function makeAndDrop(pause) {
  const levels = {};
  for (let made = 1; made <= 100_000; made++) {
    new Arena(schema).insertMany(1000, values);
    if (pause && made % 500 === 0) await setTimeout();
    if (made % 25_000 === 0) levels[`MiB after ${made}`] = process.memoryUsage.rss() / 2 ** 20;
  }
  return levels;
}

/**
 * The bytes that one warm `call` allocates on the JavaScript heap, by the sampling heap profiler.
 * `heapUsed` cannot tell: it jumps by up to a page of 256 KiB whenever the engine allocates something of its own.
 */
async function allocatedBy(call, calls = 20_000) {
  function repeat() {
    for (let i = 0; i < calls; i++) call();
  }
  for (let round = 0; round < 3; round++) repeat();
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", {
    samplingInterval: 64,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  repeat();
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();
  const total = (node, isInside) => {
    const counts = isInside || node.callFrame.functionName === "repeat";
    return node.children.reduce((sum, child) => sum + total(child, counts), counts ? node.selfSize : 0);
  };
  return total(profile.head, false) / calls;
}

/** Entities on a line, each with the handle of another. */
function chain(size, capacity = size) {
  const arena = new Arena({ pos: "vec2", next: "handle", n: "i32" }, { capacity });
  const handles = arena.insertMany(size, { n: 1 });
  arena.column("next").set(handles.reverse());
  arena.column("pos").set(arena.column("pos").map((_, i) => i));
  return arena;
}

const SCENARIOS = {
  async bookkeeping() {
    const before = await resident();
    const arena = new Arena(schema, { capacity: 4_000_000 });
    fill(arena, 4_000_000);
    return { "bytes an entity": (((await resident()) - before) * 2 ** 20) / arena.size - 16 };
  },
  async reserve() {
    const arena = new Arena(schema);
    const before = await resident();
    arena.reserve(10_000_000);
    return { "MiB added": (await resident()) - before, "MiB reserved": arena.byteLength / 2 ** 20 };
  },
  async shrinkToFit() {
    const before = await resident();
    const arena = new Arena(schema);
    fill(arena, 4_000_000);
    const full = (await resident()) - before;
    arena.clear();
    fill(arena, 10_000);
    arena.shrinkToFit();
    return { "MiB full": full, "MiB shrunk": (await resident()) - before, "MiB reserved": arena.byteLength / 2 ** 20 };
  },
  /** The heap and the buffers, since the resident size moves by more than this takes. */
  async undo() {
    const level = new Arena({ ...schema, name: "string" });
    const handles = level.insertAll(Array.from({ length: 100_000 }, (_, i) => ({ name: `crate ${i}` })));
    const seen = level.clone();
    const held = async () => {
      await resident();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return (heapUsed + arrayBuffers) / 2 ** 20;
    };
    const before = await held();
    const steps = Array.from(handles.subarray(0, 100), (handle, step) => {
      if (step % 2) level.remove(handle, { keepOrder: true });
      else level.set(handle, { name: `renamed ${step}` });
      const [redo, undo] = [diff(seen, level), diff(level, seen)];
      apply(seen, redo);
      return { redo, undo };
    });
    return { "MiB added": (await held()) - before, steps: steps.length, "entities in both": level.size + seen.size };
  },
  /** The heap, where strings are. */
  async deadSlots() {
    const arena = new Arena({ a: "string", b: "string", c: "string", d: "string" });
    const before = await heap();
    const last = arena.insertMany(2_000_000).at(-1);
    arena.retain((handle) => handle === last);
    arena.shrinkToFit();
    const restored = restore(arena.schema, snapshot(arena));
    return { "MiB added": (await heap()) - before, "entities in both": arena.size + restored.size };
  },
  async refs() {
    const bytes = async (fields) => {
      const arena = new Arena(fields);
      arena.insertMany(100_000);
      const before = await heap();
      for (const ref of arena.refs()) for (const field in fields) ref[field];
      return (((await heap()) - before) * 2 ** 20) / arena.size;
    };
    return { "bytes a ref": await bytes(schema), "with two vectors": await bytes({ pos: "vec2", vel: "vec2" }) };
  },
  async kernelRun() {
    const own = chain(16);
    const others = { own, close: chain(16), large: chain(100_000, 2 ** 21), table: new Uint8Array(8) };
    const bytes = (source) => allocatedBy(compile(own, others, source));
    return {
      "bytes with a table": await bytes("n = table[n & 7]"),
      "with get": await bytes("n = close.get(next)?.n ?? own.get(next)?.n ?? 0"),
      "with another memory": await bytes("n = large.atRow(row)?.n ?? 0"),
      "with a loop": await bytes("for (const other of own) n ^= other.n"),
      "with near": await bytes('for (const other of own.near("pos", pos, 4)) n ^= table[other.n & 7]'),
    };
  },
  async indexUpdate() {
    const arena = chain(100);
    const index = new SpatialIndex(arena, "pos");
    const [a, b] = arena;
    return {
      bytes: await allocatedBy(() => index.update()),
      "with a swap of rows": await allocatedBy(() => {
        arena.swap(a, b);
        index.update();
      }),
    };
  },
  async checksum() {
    const [small, large] = [chain(1000), chain(300_000)];
    return {
      "bytes at 1,000 entities": await allocatedBy(() => checksum(small), 500),
      "at 300,000": await allocatedBy(() => checksum(large), 500),
    };
  },
  dropInOneTask: () => makeAndDrop(false),
  dropOverManyTasks: () => makeAndDrop(true),
};

const [name] = process.argv.slice(2);
if (name) {
  // The module and the compiler's own memory are not the arena's.
  fill(new Arena(schema), 20_000);
  console.log(JSON.stringify(await SCENARIOS[name]()));
} else {
  for (const scenario of Object.keys(SCENARIOS)) {
    const output = execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), scenario]);
    const figures = Object.entries(JSON.parse(output)).map(([unit, value]) => `${value.toFixed(1)} ${unit}`);
    console.log(`${scenario}: ${figures.join(", ")}`);
  }
}
