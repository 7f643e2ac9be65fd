// The packed tarball, installed outside the checkout, under each tool that users put it through.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/helpers.js";
import { projectWithTarball, run } from "../support/install.js";

const { folder, tarball } = projectWithTarball();
const tool = (path, ...args) => run(folder, "node", resolve("node_modules", path), ...args);

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

const PROGRAM = `
import { Arena } from "slot-arena";
import { addScaled } from "slot-arena/kernels";
import { restore, snapshot } from "slot-arena/snapshot";

const ships = new Arena({ x: "f32", vx: "f32", name: "string" });
const ada = ships.insert({ name: "Ada", vx: 2 });
addScaled(ships, "x", "vx", 3);
console.log(JSON.stringify(restore(ships.schema, snapshot(ships)).get(ada)));
`;
const OUTPUT = '{"x":6,"vx":2,"name":"Ada"}';
write("main.js", PROGRAM);

function bundle(contents, format) {
  const options = { stdin: { contents, resolveDir: folder }, bundle: true, minify: true, write: false, format };
  return buildSync(options).outputFiles[0].text;
}

/** What a script prints in a context that has the language and WebAssembly, and no DOM, Buffer, fetch or TextDecoder. */
function inBareContext(script, globals = {}, wasm = true) {
  const lines = [];
  runInNewContext(
    script,
    { console: { log: (line) => lines.push(line) }, ...globals },
    { contextCodeGeneration: { strings: false, wasm } },
  );
  return lines.join("\n");
}

test("Node runs it in the main thread and in a worker", () => {
  write("spawn.js", 'import { Worker } from "node:worker_threads"; new Worker("./main.js");');
  expect([run(folder, "node", "main.js"), run(folder, "node", "spawn.js")]).toEqual([OUTPUT, OUTPUT]);
});

describe.each(["typescript", "typescript-5"])("%s", (compiler) => {
  test.each([
    ["nodenext", "nodenext"],
    ["bundler", "esnext"],
  ])("checks and compiles it under %s, with no DOM or Node types", (resolution, module) => {
    const wrong = `// @ts-expect-error\nexport const wrong = () => ships.get(1);\ndeclare const console: { log(text: string): void };`;
    const keyed = `const S = { name: "string", level: "u8" } as const;
      export const keyed: Arena<typeof S> = new Arena(S, { key: "name" });
      export const view: import("slot-arena").ReadonlyArena<typeof S> = new Arena(S, { key: "name" });`;
    const flags = [
      "--strict",
      "--lib",
      "es2022",
      "--target",
      "es2022",
      "--module",
      module,
      "--moduleResolution",
      resolution,
    ];
    tool(
      `${compiler}/bin/tsc`,
      write("typed.ts", PROGRAM + wrong + keyed),
      ...flags,
      "--declaration",
      "--outDir",
      "typed",
    );
    expect(run(folder, "node", "typed/typed.js")).toBe(OUTPUT);
  });
});

test("esbuild makes an IIFE that runs in a bare context", () => {
  expect(inBareContext("console.log([typeof document, typeof Buffer, typeof fetch, typeof TextDecoder].join())")).toBe(
    Array(4).fill("undefined").join(),
  );
  expect(inBareContext(bundle(PROGRAM, "iife"))).toBe(OUTPUT);
});

test("useWasmModule makes it work where compiling from bytes is forbidden", () => {
  const path = run(folder, "node", "-p", 'require.resolve("slot-arena/arena.wasm")');
  const precompiled = new WebAssembly.Module(readFileSync(path));
  expect(() => inBareContext(bundle(PROGRAM, "iife"), {}, false)).toThrow(/useWasmModule/);
  const program = `import { useWasmModule } from "slot-arena"; useWasmModule(precompiled); ${PROGRAM}`;
  expect(inBareContext(bundle(program, "iife"), { precompiled }, false)).toBe(OUTPUT);
});

const COMPILING = `
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";

const ships = new Arena({ x: "f32", vx: "f32" });
const ada = ships.insert({ vx: 2 });
try {
  compile(ships, { dt: "f32" }, "x += vx * dt")({ dt: 3 });
  console.log(ships.get(ada).x);
} catch (error) {
  console.log(error.code ?? error);
}
`;

test("a minified bundle compiles a kernel in a bare context", () => {
  expect(inBareContext(bundle(COMPILING, "iife"))).toBe("6");
});

test("a flock heeds its neighbours and its hawks, with the same bits in Node and from a minified bundle", () => {
  write("compiled.js", readFileSync("test/browser/pages/compiled.js", "utf8"));
  const program = (args) => `import { fly } from "./compiled.js"; console.log(JSON.stringify(fly(${args})));`;
  const inNode = (args) => run(folder, "node", write("fly.mjs", program(args)));
  const firstBird = (printed) => JSON.parse(printed).pos.slice(0, 2);
  const flock = inNode("100");
  expect(flock).not.toContain("NaN");
  expect(firstBird(inNode('100, "neighbours"'))).not.toEqual(firstBird(flock));
  expect(firstBird(inNode('100, "hawks"'))).not.toEqual(firstBird(flock));
  expect(inBareContext(bundle(program("100"), "iife"))).toBe(flock);
});

test("enemies steer by a table, a tile map and a chain of handles, in Node and from a minified bundle", () => {
  for (const page of ["compiled.js", "lookups.js"]) write(page, readFileSync(`test/browser/pages/${page}`, "utf8"));
  const program = 'import { steerThree } from "./lookups.js"; console.log(JSON.stringify(steerThree()));';
  const inNode = run(folder, "node", write("steer.mjs", program));
  // The captain stops at the wall, the second goes with the flow, and the third is drawn to the captain too.
  expect(JSON.parse(inNode)).toEqual([
    { pos: [30, 8], vel: [8, 0] },
    { pos: [4, 20], vel: [4, 0] },
    { pos: [28, 8], vel: [8, -8] },
  ]);
  expect(inBareContext(bundle(program, "iife"))).toBe(inNode);
});

test("shots damage enemies, keep totals and remove themselves, in Node and from a minified bundle", () => {
  for (const page of ["compiled.js", "shots.js"]) write(page, readFileSync(`test/browser/pages/${page}`, "utf8"));
  const program = 'import { shootFour } from "./shots.js"; console.log(JSON.stringify(shootFour()));';
  const inNode = run(folder, "node", write("shoot.mjs", program));
  expect(JSON.parse(inNode)).toEqual({
    hp: [-3, 5, 3.5],
    frozen: [1, 0, 1],
    stats: { damage: 9.5 },
    byKind: [1, 0, 2],
    left: [{ pos: { x: 50, y: 0 }, power: 7 }],
  });
  expect(inBareContext(bundle(program, "iife"))).toBe(inNode);
});

test.each(["typescript", "typescript-5"])(
  "%s checks functions as kernels, which give the bits of refs in Node and from a minified bundle",
  (compiler) => {
    const flags = "--strict --lib es2022 --target es2020 --module nodenext --outDir typed".split(" ");
    tool(`${compiler}/bin/tsc`, write("chase.ts", readFileSync("test/browser/pages/chase.ts", "utf8")), ...flags);
    const program = 'import { chaseFor } from "./typed/chase.js"; console.log(JSON.stringify(chaseFor(100)));';
    const inNode = run(folder, "node", write("chase.mjs", program));
    const { kernel, refs } = JSON.parse(inNode);
    expect(kernel).toEqual(refs);
    expect(new Set(kernel.map(({ hp }) => hp)).size).toBeGreaterThan(30);
    expect(inBareContext(bundle(program, "iife"))).toBe(inNode);
  },
);

test("compile gives WASM_UNAVAILABLE where only a precompiled module may run", () => {
  const precompiled = new WebAssembly.Module(readFileSync(join(folder, "node_modules/slot-arena/dist/arena.wasm")));
  const program = `import { useWasmModule } from "slot-arena"; useWasmModule(precompiled); ${COMPILING}`;
  expect(inBareContext(bundle(program, "iife"), { precompiled }, false)).toBe("WASM_UNAVAILABLE");
});

const ASKING = `
import { Arena } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";

const ships = new Arena({ pos: "vec2", name: "string" });
const [ada] = ["Ada", "Bo", "Cy"].map((name, x) => ships.insert({ name, pos: [x, 0] }));
const index = new SpatialIndex(ships, "pos");
ships.remove(ada);
console.log(index.kNearest({ x: 0, y: 0 }, 5).map((ship) => ships.ref(ship).name).join());
`;

test("a spatial index answers in Node, and from a minified bundle in a bare context", () => {
  expect(run(folder, "node", write("ask.js", ASKING))).toBe("Bo,Cy");
  expect(inBareContext(bundle(ASKING, "iife"))).toBe("Bo,Cy");
});

test.each(["typescript", "typescript-5"])("%s checks a spatial index with no DOM or Node types", (compiler) => {
  const wrong = `// @ts-expect-error\nexport const wrong = () => new SpatialIndex(ships, "name");
    declare const console: { log(text: string): void };`;
  const flags = "--strict --lib es2022 --target es2022 --module nodenext --outDir typed".split(" ");
  tool(`${compiler}/bin/tsc`, write("asking.ts", ASKING + wrong), ...flags);
  expect(run(folder, "node", "typed/asking.js")).toBe("Bo,Cy");
});

test("a spatial index says why it cannot work where only a precompiled module may run", () => {
  const precompiled = new WebAssembly.Module(readFileSync(join(folder, "node_modules/slot-arena/dist/arena.wasm")));
  const program = `import { useWasmModule } from "slot-arena"; useWasmModule(precompiled); ${ASKING}`;
  const { code, message } = thrown(() => inBareContext(bundle(program, "iife"), { precompiled }, false));
  expect(code).toBe("WASM_UNAVAILABLE");
  expect(message).toMatch(/forbids compiling.*slot-arena\/spatial.*useWasmModule\(\) is no way round/);
});

test("enemies burn, and queries find them, in Node and from a minified bundle in a bare context", () => {
  write("queries.js", readFileSync("test/browser/pages/queries.js", "utf8"));
  const program = 'import { burn } from "./queries.js"; console.log(JSON.stringify(burn()));';
  const inNode = run(folder, "node", write("burn.mjs", program));
  expect(JSON.parse(inNode)).toEqual({
    states: [null, { seconds: 2.5, damage: 2 }, null],
    found: { count: 2, first: "imp", hasYeti: false },
    hp: [0, 9, 10, 10],
    removed: 1,
    changes: [
      { entered: ["imp", "troll"], exited: [] },
      { entered: ["yeti"], exited: ["imp"] },
      { entered: [], exited: [] },
    ],
  });
  expect(inBareContext(bundle(program, "iife"))).toBe(inNode);
});

test.each(["typescript", "typescript-5"])("%s narrows a query's refs, and refuses a wrong condition", (compiler) => {
  const program = `import { Arena, optional, query } from "slot-arena";
    declare const console: { log(value: unknown): void };
    const enemies = new Arena({ hp: "f32", frozen: "bool", burning: optional({ seconds: "f32", damage: "f32" }) });
    const enemy = enemies.ref(enemies.insert({ hp: 10 }));
    enemy.burning = { seconds: 3, damage: 2 };
    for (const one of query(enemies, { burning: true, frozen: false }).refs()) one.hp -= one.burning.damage;
    enemies.removeMany(query(enemies, { hp: { "<=": 0 } }));
    enemy.burning = null;
    // @ts-expect-error
    export const unchecked = () => [...query(enemies, { frozen: false }).refs()][0].burning.damage;
    // @ts-expect-error
    export const unknown = () => query(enemies, { wet: true });
    console.log(enemy.hp);`;
  const flags = "--strict --lib es2022 --target es2022 --module nodenext --outDir typed".split(" ");
  tool(`${compiler}/bin/tsc`, write("burning.ts", program), ...flags);
  expect(run(folder, "node", "typed/burning.js")).toBe("8");
});

test("webpack bundles it with no configuration", () => {
  write(
    "pack.cjs",
    `require(${JSON.stringify(resolve("node_modules/webpack"))})({ entry: "./main.js", mode: "production" }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
  });`,
  );
  run(folder, "node", "pack.cjs");
  expect(inBareContext(readFileSync(join(folder, "dist/main.js"), "utf8"))).toBe(OUTPUT);
});

const BUNDLERS = {
  esbuild: (entry) => bundle(readFileSync(join(folder, entry), "utf8"), "iife"),
  webpack(entry) {
    const config = { entry: `./${entry}`, mode: "production", output: { filename: entry } };
    const script = `require(${JSON.stringify(resolve("node_modules/webpack"))})(${JSON.stringify(config)}, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
    });`;
    run(folder, "node", write("pack.cjs", script));
    return readFileSync(join(folder, "dist", entry), "utf8");
  },
  Vite(entry) {
    const build = { outDir: "vite", rollupOptions: { input: entry, output: { entryFileNames: entry } } };
    write("vite.config.js", `export default ${JSON.stringify({ build })};`);
    tool("vite/bin/vite.js", "build");
    return readFileSync(join(folder, "vite", entry), "utf8");
  },
};

test.each(Object.keys(BUNDLERS))("a bare import of the jit survives a production build by %s", (name) => {
  const program = `import { Arena } from "slot-arena";
    const ships = new Arena({ x: "f32" });
    const ada = ships.insert();
    for (let i = 0; i < 10000; i++) ships.set(ada, { x: ships.ref(ada).x + 1 });
    let stack;
    ships.insert({ get x() { stack = new Error().stack; return 1; } });
    console.log(ships.get(ada).x, stack.includes("eval at ") ? "generated" : "plain");`;
  const build = BUNDLERS[name];
  const bundles = [build(write("plain.js", program)), build(write("fast.js", `import "slot-arena/jit"; ${program}`))];
  expect(bundles.map((text) => /\bFunction\(/.test(text))).toEqual([false, true]);
  expect(bundles.map((text) => run(folder, "node", write("built.js", text)))).toEqual([
    "10000 plain",
    "10000 generated",
  ]);
});

test("no other entry point loads a file that makes code from text", () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.keys(exports).filter((path) => exports[path].types);
  const makesCode = (path) => {
    const stdin = { contents: `export * from "slot-arena${path.slice(1)}";`, resolveDir: folder };
    const options = { stdin, bundle: true, write: false, format: "esm", treeShaking: false, ignoreAnnotations: true };
    return /\b(Function|eval)\(/.test(buildSync(options).outputFiles[0].text);
  };
  expect(entries.filter(makesCode)).toEqual(["./jit"]);
});

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(".", "npx", "publint", "run", tarball, "--strict")).toMatch(/All good/);
  // A binary has no types.
  expect(run(".", "npx", "attw", tarball, "--profile", "esm-only", "--exclude-entrypoints", "arena.wasm")).toMatch(
    /slot-arena\/kernels/,
  );
});

test("a stack trace leads to the TypeScript source", () => {
  write(
    "fails.js",
    'import { Arena } from "slot-arena"; try { new Arena({}).ref(1) } catch ({ stack }) { console.log(stack) }',
  );
  expect(run(folder, "node", "--enable-source-maps", "fails.js")).toMatch(/src\/handle\.ts:\d+/);
});

const gzipped = (text) => gzipSync(text, { level: 9 }).length;
const ARENA = 'export { Arena } from "slot-arena";';

// These bounds are there to show growth that nobody meant. docs/hosts.md has the sizes.
test("minified and gzipped, Arena alone takes at most 29 KB", () => {
  const bytes = gzipped(bundle(ARENA, "esm"));
  console.log(`Arena alone: ${bytes} bytes`);
  expect(bytes).toBeLessThanOrEqual(29_000);
});

test("minified and gzipped, compile adds at most 100 KB", () => {
  const [alone, both] = [ARENA, `${ARENA} export * from "slot-arena/compile";`].map((text) => bundle(text, "esm"));
  expect(gzipped(both) - gzipped(alone)).toBeLessThanOrEqual(100_000);
});

test("minified and gzipped, the spatial index adds at most 9 KB, and no compiler", () => {
  const [alone, both] = [ARENA, `${ARENA} export * from "slot-arena/spatial";`].map((text) => bundle(text, "esm"));
  expect(gzipped(both) - gzipped(alone)).toBeLessThanOrEqual(9_000);
  expect(both).not.toContain("atan2");
});

test.each([
  ['{ Links, SecondaryMap } from "slot-arena"', "dispose"],
  ['{ optional } from "slot-arena"', "cannot be nested"],
  ['{ query } from "slot-arena"', "Query("],
  ['{ World } from "slot-arena"', "is not a part"],
  ['* from "slot-arena/kernels"', "this kernel takes"],
  ['* from "slot-arena/snapshot"', "SLOTAREN"],
  ['* from "slot-arena/patch"', "does not fit"],
  ['* from "slot-arena/compile"', "atan2"],
  ['* from "slot-arena/spatial"', "The low corner"],
  ['* from "slot-arena/jit"', "new Function"],
])("%s drops out of a bundle that does not import it", (exported, trace) => {
  const [alone, both] = [ARENA, `${ARENA} export ${exported};`].map((contents) => bundle(contents, "esm"));
  console.log(`${exported} adds ${gzipped(both) - gzipped(alone)} bytes`);
  expect([alone.includes(trace), both.includes(trace)]).toEqual([false, true]);
});

test("random and compile each drop out of a bundle that imports only the other", () => {
  const [random, compile] = ["random", "compile"].map((name) =>
    bundle(`export { ${name} } from "slot-arena/compile";`, "esm"),
  );
  console.log(`random alone: ${gzipped(random)} bytes`);
  const traces = (text) => ["a handle or a ref", "atan2"].map((trace) => text.includes(trace));
  expect([traces(random), traces(compile)]).toEqual([
    [true, false],
    [false, true],
  ]);
});

test("World pulls in neither snapshots nor patches", () => {
  expect(bundle('export { World } from "slot-arena";', "esm")).not.toMatch(/SLOTAREN|SLOTWRLD|does not fit/);
});
