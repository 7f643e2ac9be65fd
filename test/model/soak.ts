// npm run soak -- [--calls 10000000] [--seed 1] [--jit].
// Each episode has its own seed, with which a failure can be rerun.
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { random } from "../../bench/data.js";
import { useCheckedBuild } from "../support/checked-build.js";
import { Stage } from "./stage.js";
import { WorldStage } from "./world/stage.js";

const STEPS_AN_EPISODE = 2000;
const ARENA_CALLS_A_WORLD_CALL = 4;
const { values } = parseArgs({
  options: {
    calls: { type: "string", default: "10000000" },
    seed: { type: "string", default: "1" },
    jit: { type: "boolean" },
  },
});
const { jit, ...numbers } = values;
for (const [flag, text] of Object.entries(numbers)) {
  if (!/^\d+$/.test(text)) throw new RangeError(`--${flag} takes a whole number, not "${text}"`);
}

/** Returns the number of calls. */
function play(stage, goesOn) {
  for (let steps = 0; goesOn(stage, steps); ) {
    stage.step();
    if (++steps % 100 === 0) stage.verify();
  }
  stage.verify();
  return stage.calls;
}

useCheckedBuild();
// The schemas are shared by all episodes, so they have generated code after the first few.
const isJitActive = jit ? (await import("slot-arena/jit")).isJitActive : () => false;
const goal = Number(values.calls);
// Many calls are meant to throw, and stacks are slow to record. Only the rerun of one episode has them.
Error.stackTraceLimit = goal === 1 ? 30 : undefined;
const started = performance.now();
let calls = 0;
let worldCalls = 0;
for (let seed = Number(values.seed), reported = 0; calls < goal; seed++) {
  const next = random(Math.imul(seed, 0x9e3779b1));
  const int = (n) => Math.floor(next() * n);
  try {
    const ofArenas = play(new Stage(int), (_, steps) => steps < STEPS_AN_EPISODE);
    const ofWorld = play(new WorldStage(int), (stage) => stage.calls * ARENA_CALLS_A_WORLD_CALL < ofArenas);
    calls += ofArenas + ofWorld;
    worldCalls += ofWorld;
  } catch (cause) {
    throw new Error(`Episode ${seed} failed. Rerun it with --seed ${seed} --calls 1${jit ? " --jit" : ""}`, { cause });
  }
  if (calls - reported >= goal / 20 || calls >= goal) {
    reported = calls;
    const seconds = Math.round((performance.now() - started) / 1000);
    const counts = `${calls.toLocaleString("en")} calls (${worldCalls.toLocaleString("en")} on worlds)`;
    console.log(`${counts}, ${seconds} s, ${process.memoryUsage.rss() >> 20} MiB resident`);
  }
  // Lets finalizers run, so that blocks are reused.
  await setImmediate();
}
if (jit && !isJitActive()) throw new Error("The jit has stopped, so the plain code was tested in its place");
console.log(`The arenas and worlds agreed with the model throughout${jit ? ", with the jit" : ""}.`);
