// The direction of imports, type imports too. docs/architecture.md has the same table.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A file imports from its own entry and from later rows, and never from another entry of its row. */
const LAYERS = [
  [
    "src/index.ts",
    "src/kernels.ts",
    "src/compile.ts",
    "src/snapshot.ts",
    "src/patch.ts",
    "src/jit.ts",
    "src/spatial.ts",
  ],
  ["src/snapshot/", "src/patch/"],
  ["src/format/"],
  ["src/world/"],
  ["src/companions/", "src/kernels/", "src/query/", "src/compile/", "src/jit/", "src/spatial/"],
  ["src/arena/", "src/optional/"],
  ["src/refs/", "src/scan/"],
  ["src/schema/"],
  ["src/wasm/"],
  ["src/handle.ts", "src/checks.ts", "src/out-of-line.ts", "src/hash-index.ts", "src/showing.ts", "src/intrinsics.ts"],
  ["src/errors.ts"],
  ["assembly/", "build/"],
];

/** The same rule, for these among themselves. */
const COMPILER = [
  ["src/compile/kernel.ts", "src/compile/random.ts"],
  ["src/compile/types.ts"],
  ["src/compile/run/"],
  ["src/compile/modules.ts"],
  ["src/compile/readers.ts", "src/compile/near-module.ts", "src/compile/effects-module.ts"],
  ["src/compile/check/", "src/compile/narrow/", "src/compile/emit/"],
  ["src/compile/syntax/", "src/compile/frame.ts"],
  ["src/compile/record-types.ts"],
  ["src/compile/ir/"],
  ["src/compile/signature.ts"],
  ["src/compile/ref-fields.ts", "src/compile/mistake.ts"],
];

/** The same rule, for the benchmark. The entry files in bench/ itself hand the workloads to the harness. */
const BENCH = [["bench/workloads/"], ["bench/harness/"], ["bench/data.ts"]];

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesIn(path) : path;
  });
}

function importsOf(file: string): string[] {
  const matches = readFileSync(file, "utf8").matchAll(/(?:from |import[ (])"(\.[^"]*?)(?:\.js)?"/g);
  return Array.from(matches, ([, path]) => posix.join(posix.dirname(file), `${path}.ts`));
}

const files = [...filesIn("src"), ...filesIn("assembly")].filter((file) => file.endsWith(".ts"));
const benchFiles = filesIn("bench").filter((file) => file.endsWith(".ts"));
const imports = new Map([...files, ...benchFiles].map((file) => [file, importsOf(file)]));

function entryOf(layers: string[][], file: string): string | undefined {
  return layers.flat().find((entry) => file.startsWith(entry));
}

function wrongWay(layers: string[][]): string[] {
  const rowOf = (entry: string): number => layers.findIndex((row) => row.includes(entry));
  const isWrong = (file: string, imported: string): boolean => {
    const [from, to] = [entryOf(layers, file), entryOf(layers, imported)];
    return from !== undefined && to !== undefined && from !== to && rowOf(from) >= rowOf(to);
  };
  return [...imports].flatMap(([file, all]) =>
    all.filter((imported) => isWrong(file, imported)).map((imported) => `${file} imports ${imported}`),
  );
}

test("every file belongs to a layer", () => {
  expect(files.filter((file) => !entryOf(LAYERS, file))).toEqual([]);
});

test("every file of the compiler belongs to a pass", () => {
  expect(files.filter((file) => file.startsWith("src/compile/") && !entryOf(COMPILER, file))).toEqual([]);
});

test("the emitter imports nothing of a source's language", () => {
  const imported = files.filter((file) => file.startsWith("src/compile/emit/")).flatMap(importsOf);
  expect(imported.filter((file) => /^src\/compile\/(syntax|check)\//.test(file))).toEqual([]);
});

test("imports point down the layers", () => {
  expect(wrongWay(LAYERS)).toEqual([]);
});

test("imports point down the compiler's passes", () => {
  expect(wrongWay(COMPILER)).toEqual([]);
});

test("the benchmark's workloads import its harness, and never the reverse", () => {
  expect(wrongWay(BENCH)).toEqual([]);
});

test("no files import each other in a circle", () => {
  const circles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const imported of imports.get(file) ?? []) visit(imported, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(circles).toEqual([]);
});
