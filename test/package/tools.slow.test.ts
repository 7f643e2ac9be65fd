// The soak and the benchmark, briefly. Both run on the built package.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workloadOf } from "../../bench/harness/case.js";
import { CONTENDERS } from "../../bench/harness/contenders.js";
import { jobsFor } from "../../bench/harness/plan.js";
import { checkAgreement } from "../../bench/harness/results.js";
import { SUITE } from "../../bench/suite.js";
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

test("a plain run ends with one table, in words for users, and its JSON gives that table again and a chart", () => {
  const [json, svg] = [join(folder, "run.json"), join(folder, "chart.svg")];
  const printed = run(".", "node", ...BENCH, "--time", "1", "--json", json);
  const rows = printed.split("\n").filter((line) => line.startsWith("|"));
  expect(rows).toHaveLength(2 + SUITE.headline.flatMap(({ ways }) => ways).length);
  expect(printed).not.toMatch(/target|missed|baseline|failed|NaN/i);
  expect(run(".", "node", ...BENCH, "--from", json, "--svg", svg)).toBe(printed);
  expect(readFileSync(svg, "utf8")).toMatch(/<svg.*Tower-defence.*Milliseconds.*koota.*<\/svg>/s);
});

test("the benchmark's contenders agree on the particle frame and on what is near", () => {
  const json = join(folder, "cases.json");
  const workloads = "frame,index-frame,index-nearest";
  run(".", "node", ...BENCH, "--workloads", workloads, "--sizes", "500", "--time", "1", "--json", json);
  const { results } = JSON.parse(readFileSync(json, "utf8"));
  expect(results.filter(({ timing }) => !(timing?.checksum > 0))).toEqual([]);
  expect(new Set(results.map(({ contender }) => contender)).size).toBe(11);
});

test("the summary runs just the cases that its rows compare, at their sizes", () => {
  const json = join(folder, "summary.json");
  const table = run(".", "node", ...BENCH, "--summary", "--workloads", "get", "--time", "1", "--json", json);
  const { results } = JSON.parse(readFileSync(json, "utf8"));
  expect(results.map(({ contender, key, size }) => [contender, key, size])).toEqual([
    ["arena", "get", 10_000],
    ["map", "get", 10_000],
    ["jit", "get", 10_000],
    ["objects", "get", 10_000],
  ]);
  expect(table).toMatch(/`get.*10,000 +\| plain objects \| .* as (fast|slow) \(jit: /);
});

test("the benchmark refuses contenders that disagree, and flags that it does not know", () => {
  const result = (contender, checksum) => ({ contender, key: "sort", size: 1, timing: { checksum } });
  expect(() => checkAgreement(SUITE.catalog, [result("arena", 1), result("typed", 2)])).toThrow(/typed "sort" has 2/);
  const { status, stderr } = spawnSync("node", [...BENCH, "--all", "--sizes", "5"], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("--sizes takes an integer from 100 to")]);
});

test.each([
  [["--baseline", "no-such-commit"], "--baseline takes a commit"],
  [["--contenders", "baseline"], "--contenders takes"],
  [["--workloads", "sort", "--contenders", "koota"], "No case fits"],
  [["--sizes", "100"], "needs --workloads"],
  [["--all", "--workloads", "sort"], "not both"],
  [["--summary", "--sizes", "100"], "not both"],
])("the benchmark refuses %j", (flags, message) => {
  const { status, stderr } = spawnSync("node", [...BENCH, ...flags], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test.each(["headline", "summary", "targets"])("each case in the %s table exists", async (view) => {
  const { catalog } = SUITE;
  const jobs = await jobsFor(SUITE, { view, workloads: catalog.names, contenders: Object.keys(CONTENDERS) });
  const rows = {
    headline: SUITE.headline.flatMap(({ ways }) => ways),
    summary: SUITE.summary,
    targets: [...SUITE.targets, ...SUITE.limits.map(({ job }) => job)],
  }[view];
  for (const job of [...rows, ...jobs]) {
    expect(Object.keys(await catalog.casesOf(job.contender, workloadOf(job))), job.contender).toContain(job.key);
  }
  for (const row of rows.filter(({ against }) => Array.isArray(against))) {
    const rivals = jobs.filter((job) => workloadOf(job) === workloadOf(row)).map(({ contender }) => contender);
    expect(rivals, row.key).toEqual(expect.arrayContaining(row.against));
  }
});
