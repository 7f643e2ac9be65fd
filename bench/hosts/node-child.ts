// The process of one case: `node node-child.js <task> <job as JSON> <milliseconds>` prints the result as JSON.
import { GCProfiler } from "node:v8";
import { type Job, prepare, steadyFrames, time } from "../measure.js";
import type { Collections } from "./host.js";

function heldBytes(): number {
  // The second collection waits for the buffers that the first one frees.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function bytesPerEntity(job: Job): Promise<number> {
  const make = await prepare(job);
  const before = heldBytes();
  const subject = make();
  subject.run();
  return (heldBytes() - before + (subject.wasmBytes?.() ?? 0)) / job.size;
}

async function collections(job: Job): Promise<Collections> {
  const run = await steadyFrames(job);
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  run();
  const types = profiler.stop().statistics.map(({ gcType }) => gcType);
  const count = (type: string): number => types.filter((other) => other === type).length;
  return { minor: count("Scavenge"), full: count("MarkSweepCompact") };
}

const [task, job, milliseconds] = process.argv.slice(2);
const tasks = { time, bytesPerEntity, collections };
console.log(JSON.stringify(await tasks[task as keyof typeof tasks](JSON.parse(job), Number(milliseconds))));
