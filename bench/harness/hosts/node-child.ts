// The process of one case. It answers each message from the runner, and ends at the first error.
import { GCProfiler } from "node:v8";
import type { Job } from "../case.js";
import type { Catalog } from "../catalog.js";
import { prepare, type Stopwatch, steadyFrames, stopwatchFor } from "../measure.js";
import type { Collections } from "./host.js";

/** The least of a few readings: buffers are freed a collection late, and `heapUsed` is at times 200 KB too high. */
function heldBytes(): number {
  const readings = Array.from({ length: 5 }, () => {
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  });
  return Math.min(...readings);
}

async function bytesPerEntity(catalog: Catalog, job: Job): Promise<number> {
  const make = await prepare(catalog, job);
  const before = heldBytes();
  const subject = make();
  subject.run();
  const growth = heldBytes() - before;
  // This use of the case keeps it alive through the collections above.
  return (growth + (subject.wasmBytes?.() ?? 0)) / job.size;
}

async function collections(catalog: Catalog, job: Job): Promise<Collections> {
  const run = await steadyFrames(catalog, job);
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  run();
  const types = profiler.stop().statistics.map(({ gcType }) => gcType);
  const count = (type: string): number => types.filter((other) => other === type).length;
  return { minor: count("Scavenge"), full: count("MarkSweepCompact") };
}

export function answerRunner(catalog: Catalog): void {
  let stopwatch: Stopwatch;
  const tasks = {
    async open(job: Job): Promise<number> {
      stopwatch = await stopwatchFor(catalog, job, () => process.resourceUsage().minorPageFault);
      return stopwatch.checksum;
    },
    warm: (milliseconds: number) => stopwatch.warm(milliseconds),
    slice: (milliseconds: number) => stopwatch.slice(milliseconds),
    bySystem: (milliseconds: number) => stopwatch.bySystem(milliseconds),
    bytesPerEntity: (job: Job) => bytesPerEntity(catalog, job),
    collections: (job: Job) => collections(catalog, job),
  };

  process.on("message", async ({ task, argument }: { task: keyof typeof tasks; argument: Job & number }) => {
    process.send?.({ answer: await tasks[task](argument) });
  });
}
