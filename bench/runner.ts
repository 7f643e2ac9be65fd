import { cpus } from "node:os";
import type { Collections, Host } from "./hosts/host.js";
import type { Job, Timing } from "./measure.js";
import type { Options } from "./options.js";
import { type Cases, CONTENDERS, type Contender, type Workload } from "./workloads.js";

export interface Result extends Job {
  timing?: Timing;
  /** Why a rival has no figure. */
  failure?: string;
  bytes?: number;
  collections?: Collections;
}

export interface Run {
  readonly engine: string;
  readonly hardware: string;
  readonly results: readonly Result[];
}

/** Those whose 1,000 frames take seconds. */
const QUICK: readonly Contender[] = ["arena", "objects", "typed"];

export function workloadOf({ key }: Job): Workload {
  return key.split(":")[0] as Workload;
}

async function jobsFor({ sizes, workloads, contenders }: Options): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const size of sizes) {
    for (const workload of workloads) {
      for (const contender of contenders) {
        const keys = Object.keys((await CONTENDERS[contender].load()).cases) as (keyof Cases)[];
        jobs.push(...keys.map((key) => ({ contender, key, size })).filter((job) => workloadOf(job) === workload));
      }
    }
  }
  return jobs;
}

function progress(text: string): void {
  process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
}

/** The median round. Its spread is widened to that between the rounds, if that is greater. */
function medianOf(rounds: Timing[]): Timing | undefined {
  rounds.sort((a, b) => a.ns - b.ns);
  const median = rounds[rounds.length >> 1];
  if (!median) return undefined;
  const deviations = rounds.map(({ ns }) => Math.abs(ns / median.ns - 1)).sort((a, b) => a - b);
  return { ...median, spread: Math.max(median.spread, deviations[rounds.length >> 1]) };
}

export function checkAgreement(results: readonly Result[]): void {
  for (const result of results) {
    const first = results.find(
      (other) => other.timing && other.size === result.size && workloadOf(other) === workloadOf(result),
    );
    if (!result.timing || result.timing.checksum === first?.timing?.checksum) continue;
    const [a, b] = [result, first as Result].map((r) => `${r.contender} "${r.key}" has ${r.timing?.checksum}`);
    throw new Error(`The checksums disagree at size ${result.size}: ${a}, and ${b}`);
  }
}

export async function runAll(host: Host, options: Options): Promise<Run> {
  const results: Result[] = await jobsFor(options);
  const timings = results.map((): Timing[] => []);
  // Round by round, so that a slow minute of the machine falls on all contenders alike.
  for (let round = 0; round < options.rounds; round++) {
    for (const [i, result] of results.entries()) {
      const { contender, key, size } = result;
      progress(`[${round * results.length + i + 1}/${options.rounds * results.length}] ${key}, ${contender}, ${size}`);
      try {
        timings[i].push(await host.time({ contender, key, size }, options.time));
        if (round > 0 || size !== options.sizes[0]) continue;
        if (workloadOf(result) === "update") result.bytes = await host.bytesPerEntity?.(result);
        if (workloadOf(result) === "frame" && (options.collections || QUICK.includes(contender))) {
          result.collections = await host.collections?.(result);
        }
      } catch (error) {
        if (contender === "arena") throw error;
        result.failure = (error as Error).message.split("\n")[0];
      }
    }
  }
  progress("");
  for (const [i, result] of results.entries()) result.timing = medianOf(timings[i]);
  checkAgreement(results);
  return { engine: host.engine, hardware: `${cpus().length} cores of ${cpus()[0]?.model}`, results };
}
