// Runs inside the process or page of one case.
import { Bench } from "tinybench";
import { dataFor } from "../data.js";
import { type Case, type Job, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import { type Contender, isArena } from "./contenders.js";
import { median } from "./statistics.js";

/** The medians of a short stretch of samples. */
export interface Slice {
  /** Nanoseconds an entity. */
  readonly ns: number;
  /** Page faults in a run, where the host counts them. */
  readonly faults: number | undefined;
}

/** The mean nanoseconds an entity of each system in a run. */
export type SystemTimes = Record<string, number>;

const LEAST_RUNS_BY_SYSTEM = 20;
/** The least timed work in a sample, so that a browser's coarse timer can resolve it. */
const SAMPLE_MS = 1;
/** Where a sample ends anyway, if its resets are slow. */
const SAMPLE_LIMIT_MS = 10;

/** What a process or page does once, before it makes its case. */
async function setUp(contender: Contender): Promise<void> {
  const usesJit = contender === "jit" || contender === "baseline-jit";
  if (usesJit && !(await import("slot-arena/jit")).isJitActive()) throw new Error("The jit is not active");
  if (isArena(contender)) (await import("./other-schemas.js")).useOtherSchemas();
}

/** Loads the contender and its data, and returns what makes the case. */
export async function prepare(catalog: Catalog, { contender, key, size }: Job): Promise<() => Case> {
  await setUp(contender);
  const make = (await catalog.casesOf(contender, workloadOf({ key })))[key];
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

/** Allocates about 100 MB that dies young, so that the engine has touched all pages of its young generation. */
function touchYoungPages(): void {
  const recent: number[][] = Array.from({ length: 64 }, () => []);
  for (let i = 0; i < 100_000; i++) recent[i % recent.length] = new Array(128).fill(0.5);
}

/** A case that is ready, and is timed whenever its turn comes. */
export interface Stopwatch {
  readonly checksum: number;
  warm(milliseconds: number): Promise<void>;
  slice(milliseconds: number): Promise<Slice>;
  bySystem(milliseconds: number): Promise<SystemTimes | undefined>;
}

/** Runs the case once, at its first turn, and gives that time at every turn. */
function coldStopwatch(subject: Case, size: number): Stopwatch {
  let ns: number | undefined;
  const time = (): number => {
    const start = performance.now();
    subject.run();
    return ((performance.now() - start) * 1e6) / size;
  };
  return {
    checksum: 0,
    warm: async () => {},
    async slice() {
      ns ??= time();
      return { ns, faults: undefined };
    },
    bySystem: async () => undefined,
  };
}

class WarmStopwatch implements Stopwatch {
  readonly checksum: number;
  /** Runs between two readings of the clock. */
  private repeats = 1;

  constructor(
    private readonly subject: Case,
    private readonly size: number,
    private readonly pageFaults?: () => number,
  ) {
    this.checksum = checksumOf(subject);
  }

  /** Runs the case until it is compiled, and then until a typical run touches no fresh page, or time is up. */
  async warm(milliseconds: number): Promise<void> {
    await this.slice(milliseconds / 2);
    touchYoungPages();
    // Without a count of faults, there is no telling when they end.
    const end = performance.now() + milliseconds * (this.pageFaults ? 8 : 1);
    let faults: number | undefined;
    do ({ faults } = await this.slice(milliseconds / 2));
    while (faults !== 0 && performance.now() < end);
  }

  async slice(milliseconds: number): Promise<Slice> {
    const faults: number[] = [];
    const start = performance.now();
    // tinybench counts only the durations that it is told, so the slice ends by a signal.
    const limit = new AbortController();
    // The warm-up is one sample, which finds the caches full of another contender's data.
    const bench = new Bench({ time: Infinity, warmupTime: 0, warmupIterations: 1, throws: true });
    const takeSample = (): { overriddenDuration: number } => {
      const sample = this.sample();
      faults.push(sample.faults ?? 0);
      return { overriddenDuration: sample.ns };
    };
    bench.add("slice", takeSample, {
      async: false,
      signal: limit.signal,
      afterEach() {
        // A slice may overrun to get the few samples that outvote a slow one.
        const allowed = milliseconds * (faults.length < 4 ? 4 : 1);
        if (faults.length > 1 && performance.now() - start > allowed) limit.abort();
        // Each sample is a task of its own, as a frame is, so that the engine's tasks and finalizers run in between.
        return nextTask();
      },
    });
    const [{ result }] = await bench.run();
    if (!("latency" in result)) throw new Error(`The case ended as ${result.state}`);
    return { ns: result.latency.p50, faults: this.pageFaults && median(faults.slice(1)) };
  }

  /** Means, since one system may take less than a tick of a browser's timer. So garbage collections count here. */
  async bySystem(milliseconds: number): Promise<SystemTimes | undefined> {
    const { subject } = this;
    if (!subject.systems) return undefined;
    const systems = Object.entries(subject.systems).map(([name, run]) => ({ name, run, elapsed: 0 }));
    const end = performance.now() + milliseconds;
    let runs = 0;
    for (; runs < LEAST_RUNS_BY_SYSTEM || performance.now() < end; runs++) {
      subject.reset?.();
      for (const system of systems) {
        const start = performance.now();
        system.run();
        system.elapsed += performance.now() - start;
      }
      await nextTask();
    }
    return Object.fromEntries(systems.map(({ name, elapsed }) => [name, (elapsed * 1e6) / runs / this.size]));
  }

  private sample(): Slice {
    const { subject, repeats } = this;
    const limit = performance.now() + SAMPLE_LIMIT_MS;
    let [elapsed, runs, faults] = [0, 0, 0];
    while (elapsed === 0 || (elapsed < SAMPLE_MS && performance.now() < limit)) {
      subject.reset?.();
      faults -= this.pageFaults?.() ?? 0;
      const start = performance.now();
      for (let i = 0; i < repeats; i++) subject.run();
      elapsed += performance.now() - start;
      faults += this.pageFaults?.() ?? 0;
      runs += repeats;
    }
    if (!subject.reset) this.repeats = Math.ceil((1.2 * SAMPLE_MS * runs) / elapsed);
    return { ns: (elapsed * 1e6) / runs / this.size, faults: faults / runs };
  }
}

export async function stopwatchFor(catalog: Catalog, job: Job, pageFaults?: () => number): Promise<Stopwatch> {
  const subject = (await prepare(catalog, job))();
  if (catalog.specificationOf(workloadOf(job)).measures === "first run") return coldStopwatch(subject, job.size);
  return new WarmStopwatch(subject, job.size, pageFaults);
}

/** Settles a case, and returns what runs the 1,000 frames in which collections are counted. */
export async function steadyFrames(catalog: Catalog, job: Job): Promise<() => void> {
  const subject = (await prepare(catalog, job))();
  for (let frame = 0; frame < 100; frame++) subject.run();
  return () => {
    for (let frame = 0; frame < 1000; frame++) subject.run();
  };
}
