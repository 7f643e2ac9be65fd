import { readFileSync, writeFileSync } from "node:fs";
import { buildBaseline } from "./harness/baseline.js";
import { browserHost } from "./harness/hosts/browser.js";
import { nodeHost } from "./harness/hosts/node.js";
import { type Options, readOptions, usage } from "./harness/options.js";
import { chart } from "./harness/report/chart.js";
import { report } from "./harness/report/tables.js";
import type { Run } from "./harness/results.js";
import { runAll } from "./harness/runner.js";
import { SUMMARY } from "./summary.js";
import { LIMITS, TARGETS } from "./targets.js";
import { CATALOG } from "./workloads/index.js";

async function measure(options: Options): Promise<Run> {
  const baseline = options.baseline === undefined ? undefined : await buildBaseline(options.baseline);
  const host = await (options.browser
    ? browserHost("bench/page.ts", options.browser, baseline)
    : nodeHost("bench/child.ts", baseline));
  try {
    return { ...(await runAll(CATALOG, SUMMARY, host, options)), baseline: baseline?.commit };
  } finally {
    await host.close();
  }
}

async function main(options: Options): Promise<void> {
  const runs: Run[] = options.from?.map((file) => JSON.parse(readFileSync(file, "utf8"))) ?? [await measure(options)];
  if (runs[0].results.length === 0) throw new Error("None of those contenders has a case for those workloads");
  console.log(report(runs, SUMMARY, TARGETS, LIMITS));
  if (options.json) writeFileSync(options.json, JSON.stringify(runs[0], undefined, 2));
  if (options.svg) writeFileSync(options.svg, chart(CATALOG, runs[0]));
}

try {
  const options = readOptions(CATALOG);
  if (options.help) console.log(usage(CATALOG));
  else await main(options);
} catch (error) {
  console.error(`${(error as Error).message}\nSee npm run bench -- --help`);
  process.exitCode = 1;
}
