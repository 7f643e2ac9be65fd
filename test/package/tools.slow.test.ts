// The soak and the benchmark, briefly. Both run on the built package.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkAgreement } from "../../bench/harness/results.js";
import { CATALOG } from "../../bench/workloads/index.js";
import { emptyProject, run } from "../support/install.js";

const folder = emptyProject();
const BENCH = ["scripts/run.js", "bench/main.ts"];

test("the built package agrees with the model", () => {
  expect(run(".", "node", "scripts/run.js", "test/model/soak.ts", "--calls", "100000")).toMatch(/agreed/);
});

test("the built package agrees with the model with the jit too", () => {
  const printed = run(".", "node", "scripts/run.js", "test/model/soak.ts", "--calls", "50000", "--jit");
  expect(printed).toMatch(/agreed.*with the jit/);
});

test("the benchmark's contenders agree, and it writes a table, JSON and a chart", () => {
  const [json, svg] = [join(folder, "run.json"), join(folder, "chart.svg")];
  const table = run(
    ".",
    "node",
    ...BENCH,
    "--workloads",
    "frame,churn",
    "--sizes",
    "100",
    "--time",
    "1",
    "--json",
    json,
  );
  const { results } = JSON.parse(readFileSync(json, "utf8"));
  expect(new Set(results.filter(({ timing }) => timing).map(({ contender }) => contender)).size).toBe(9);
  expect(run(".", "node", ...BENCH, "--from", json, "--svg", svg)).toBe(table);
  expect(readFileSync(svg, "utf8")).toMatch(/<svg.*frame, 100 entities.*move, age.*miniplex.*<\/svg>/s);
});

test("the spatial index finds what its rivals find, in the hard scenes too", () => {
  const json = join(folder, "index.json");
  const workloads = "index-frame,index-nearest,index-k-nearest,index-frame-3d";
  const contenders = "arena,grid,kdbush,flatbush,quadtree";
  run(
    ".",
    "node",
    ...BENCH,
    "--workloads",
    workloads,
    "--contenders",
    contenders,
    "--sizes",
    "500",
    "--time",
    "1",
    "--json",
    json,
  );
  const { results } = JSON.parse(readFileSync(json, "utf8"));
  expect(results.filter(({ timing }) => timing?.checksum > 0)).toHaveLength(17);
});

test("the summary runs just the cases that its rows compare, at their sizes", () => {
  const json = join(folder, "summary.json");
  const table = run(".", "node", ...BENCH, "--summary", "--workloads", "access", "--time", "1", "--json", json);
  const { results } = JSON.parse(readFileSync(json, "utf8"));
  expect(results.map(({ contender, key, size }) => [contender, key, size])).toEqual([
    ["arena", "access: ref", 10_000],
    ["jit", "access: ref", 10_000],
    ["objects", "access", 10_000],
    ["map", "access", 10_000],
  ]);
  expect(table).toMatch(/`ref.*10,000 +\| array of objects \| [\d.]+×/);
});

test("the benchmark refuses contenders that disagree, and flags that it does not know", () => {
  const result = (contender, checksum) => ({ contender, key: "sum", size: 1, timing: { checksum } });
  expect(() => checkAgreement(CATALOG, [result("arena", 1), result("typed", 2)])).toThrow(/typed "sum" has 2/);
  const { status, stderr } = spawnSync("node", [...BENCH, "--sizes", "5"], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("--sizes takes an integer from 100 to")]);
});

test.each([
  [["--baseline", "no-such-commit"], "--baseline takes a commit"],
  [["--contenders", "baseline"], "needs --baseline"],
  [["--all", "--workloads", "sum"], "not both"],
  [["--summary", "--sizes", "100"], "not both"],
])("the benchmark refuses %j", (flags, message) => {
  const { status, stderr } = spawnSync("node", [...BENCH, ...flags], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
