// Runs inside the process or page of one case.
import { Bench } from "tinybench";
import { dataFor } from "./data.js";
import { type Case, type Cases, CONTENDERS, type Contender } from "./workloads.js";

export interface Job {
  readonly contender: Contender;
  readonly key: keyof Cases;
  readonly size: number;
}

export interface Timing {
  /** The median nanoseconds for each entity. */
  readonly ns: number;
  /** The median absolute deviation, as a share of the median. */
  readonly spread: number;
  readonly checksum: number;
}

/** Loads the contender and its data, and returns what makes the case. */
export async function prepare({ contender, key, size }: Job): Promise<() => Case> {
  const make = (await CONTENDERS[contender].load()).cases[key];
  if (!make) throw new Error(`${contender} has no case "${key}"`);
  dataFor(size);
  return () => make(size);
}

/** What two runs compute and leave behind. */
function checksumOf(subject: Case): number {
  let checksum = 0;
  for (let run = 0; run < 2; run++) {
    subject.reset?.();
    checksum += Number(subject.run() ?? 0);
  }
  for (const x of subject.xs?.() ?? []) checksum += x;
  return checksum;
}

/** `setTimeout` would let the processor idle for milliseconds. */
function nextTask(): Promise<void> {
  return new Promise((resume) => {
    if (typeof setImmediate === "function") return void setImmediate(resume);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resume();
    port2.postMessage(0);
  });
}

export async function time(job: Job, milliseconds: number): Promise<Timing> {
  const subject = (await prepare(job))();
  const checksum = checksumOf(subject);
  // Short work is repeated within a sample, so that a browser's coarse timer can resolve it.
  const repeats = subject.reset ? 1 : repeatsFor(subject);
  const bench = new Bench({
    time: milliseconds,
    iterations: 5,
    warmupTime: milliseconds / 2,
    warmupIterations: 1,
    throws: true,
  });
  const sample = (): void => {
    for (let i = 0; i < repeats; i++) subject.run();
  };
  // tinybench counts only the timed part against its budget, so a slow reset needs a limit of its own.
  const limit = new AbortController();
  let samples = -Infinity;
  let start = 0;
  bench.add(job.key, sample, {
    async: false,
    signal: limit.signal,
    beforeAll(phase) {
      if (phase === "run") [samples, start] = [0, performance.now()];
    },
    beforeEach: () => subject.reset?.(),
    afterEach() {
      if (++samples >= 5 && performance.now() - start > milliseconds * 1.5) limit.abort();
      // Each sample is a task of its own, as a frame is, so that the engine's tasks and finalizers run in between.
      return nextTask();
    },
  });
  const [{ result }] = await bench.run();
  if (!("latency" in result)) throw new Error(`The case ended as ${result.state}`);
  const { p50, mad } = result.latency;
  return { ns: (p50 * 1e6) / repeats / job.size, spread: mad / p50, checksum };
}

function repeatsFor(subject: Case): number {
  let runs = 0;
  const start = performance.now();
  for (; performance.now() - start < 20; runs++) subject.run();
  return Math.ceil(runs / (performance.now() - start));
}

/** Settles a `frame` case, and returns what runs the 1,000 frames in which collections are counted. */
export async function steadyFrames(job: Job): Promise<() => void> {
  const subject = (await prepare(job))();
  for (let frame = 0; frame < 100; frame++) subject.run();
  return () => {
    for (let frame = 0; frame < 1000; frame++) subject.run();
  };
}
