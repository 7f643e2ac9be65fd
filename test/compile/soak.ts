// npm run soak:kernels -- [--kernels 100000] [--seed 1] [--functions].
// Each kernel has its own seed, with which it can be rerun.
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { disagreement as disagreementWithJavaScript } from "./functions/trial.js";
import { disagreement, EFFECTS, LOOKUPS, PLAIN, REFUSED } from "./oracle/trial.js";

const MOST_REPORTS = 10;
const LEVELS = [PLAIN, LOOKUPS, EFFECTS, EFFECTS];
const { values } = parseArgs({
  options: {
    kernels: { type: "string", default: "100000" },
    seed: { type: "string", default: "1" },
    functions: { type: "boolean" },
  },
});
for (const flag of ["kernels", "seed"]) {
  const text = values[flag];
  if (!/^\d+$/.test(text)) throw new RangeError(`--${flag} takes a whole number, not "${text}"`);
}

const goal = Number(values.kernels);
const started = performance.now();
let [failures, refused] = [0, 0];
for (let done = 1; done <= goal && failures < MOST_REPORTS; done++) {
  const seed = Number(values.seed) + done - 1;
  const report = values.functions ? disagreementWithJavaScript(seed) : disagreement(seed, LEVELS[seed % LEVELS.length]);
  if (report === REFUSED) refused++;
  else if (report) {
    failures++;
    console.error(`${report}\n`);
  }
  if (done % Math.ceil(goal / 20) === 0 || done === goal) {
    const seconds = Math.round((performance.now() - started) / 1000);
    console.log(`${done.toLocaleString("en")} kernels, ${seconds} s, ${process.memoryUsage.rss() >> 20} MiB resident`);
  }
  // Lets finalizers run, so that blocks are reused.
  await setImmediate();
}
if (failures) throw new Error(`${failures} kernels failed. Rerun one with its --seed and --kernels 1`);
console.log(
  values.functions
    ? "The kernels agreed with JavaScript throughout."
    : `The kernels agreed with the evaluator throughout. ${refused} assigned a place from itself, and were refused.`,
);
