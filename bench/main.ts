import { readFileSync, writeFileSync } from "node:fs";
import { buildBaseline } from "./harness/baseline.js";
import { browserHost } from "./harness/hosts/browser.js";
import { nodeHost } from "./harness/hosts/node.js";
import { type Options, readOptions, usage } from "./harness/options.js";
import { jobsFor, report } from "./harness/plan.js";
import { chart } from "./harness/report/chart.js";
import type { Run } from "./harness/results.js";
import { runAll } from "./harness/runner.js";
import { GAME } from "./headline.js";
import { SUITE } from "./suite.js";

async function measure(options: Options): Promise<Run> {
  const jobs = await jobsFor(SUITE, options);
  const baseline = options.baseline === undefined ? undefined : await buildBaseline(options.baseline);
  const host = await (options.browser
    ? browserHost("bench/page.ts", options.browser, baseline)
    : nodeHost("bench/child.ts", baseline));
  try {
    return { ...(await runAll(SUITE.catalog, jobs, host, options)), baseline: baseline?.commit };
  } finally {
    await host.close();
  }
}

async function main(options: Options): Promise<void> {
  const runs: Run[] = options.from?.map((file) => JSON.parse(readFileSync(file, "utf8"))) ?? [await measure(options)];
  console.log(report(SUITE, runs, options));
  if (options.json) writeFileSync(options.json, JSON.stringify(runs[0], undefined, 2));
  if (options.svg) writeFileSync(options.svg, chart(runs, GAME));
}

try {
  const options = readOptions(SUITE.catalog);
  if (options.help) console.log(usage(SUITE.catalog));
  else await main(options);
} catch (error) {
  console.error(`${(error as Error).message}\nSee npm run bench -- --help`);
  process.exitCode = 1;
}
