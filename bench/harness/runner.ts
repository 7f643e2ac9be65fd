import { cpus } from "node:os";
import { type Job, USUAL_SIZE, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import type { Contender } from "./contenders.js";
import type { Host, Player } from "./hosts/host.js";
import type { Options } from "./options.js";
import { untilQuiet } from "./quiet.js";
import { checkAgreement, type Result, type Round, type Run, timingOf } from "./results.js";

/** Those whose 1,000 frames take only seconds, and whose garbage collections are therefore counted. */
const QUICK: readonly Contender[] = ["arena", "jit", "baseline", "objects", "typed"];
/** A longer time for each case means more turns, not longer ones. */
const TURN_MS = 17;
const LEAST_PASSES = 3;
/** A case that has used far more than its share of the time takes only one turn in this many. */
const SLOW_STRIDE = 3;

/** The cases of one workload at one size, which are timed together. */
type Heat = readonly Result[];

function heatsOf(results: readonly Result[]): Heat[] {
  const nameOf = (job: Job): string => `${workloadOf(job)} ${job.size}`;
  return [...new Set(results.map(nameOf))].map((name) => results.filter((result) => nameOf(result) === name));
}

function progress(text: string): void {
  process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
}

/** A case that fails is marked, and takes no further step. */
async function attempt(result: Result, step: () => Promise<void>): Promise<void> {
  if (result.failure !== undefined) return;
  try {
    await step();
  } catch (error) {
    result.failure = (error as Error).message.split("\n")[0];
  }
}

interface Entrant {
  readonly result: Result;
  readonly player: Player;
  readonly round: Round;
  /** Milliseconds, resets included. */
  spent: number;
}

async function takeTurn(entrant: Entrant, pass: number, milliseconds: number): Promise<void> {
  const { player, round } = entrant;
  if (pass % SLOW_STRIDE !== 0 && entrant.spent > 4 * milliseconds * pass) return void round.slices.push(null);
  const start = performance.now();
  const { ns, faults } = await player.slice(milliseconds);
  entrant.spent += performance.now() - start;
  round.slices.push(ns);
  if (faults !== undefined) round.faults.push(faults);
}

/** Opens every case of the heat, and times them in turns, so that a slow second of the machine falls on all alike. */
async function playRound(host: Host, heat: Heat, { time, details }: Options): Promise<Entrant[]> {
  const entrants: Entrant[] = [];
  const enter = async (result: Result): Promise<void> => {
    const { contender, key, size } = result;
    const player = await host.open({ contender, key, size });
    entrants.push({ result, player, round: { slices: [], faults: [], checksum: player.checksum }, spent: 0 });
  };
  await Promise.all(heat.map((result) => attempt(result, () => enter(result))));
  await untilQuiet(host.patience);
  for (const { result, player } of entrants) await attempt(result, () => player.warm(time));
  const passes = Math.max(LEAST_PASSES, Math.round(time / TURN_MS));
  for (let pass = 0; pass < passes; pass++) {
    for (const entrant of entrants) await attempt(entrant.result, () => takeTurn(entrant, pass, time / passes));
    // So that no case always runs in the wake of the same one.
    entrants.reverse();
  }
  for (const { result, player, round } of details ? entrants : []) {
    await attempt(result, async () => {
      round.systems = await player.bySystem(time);
    });
  }
  await Promise.all(entrants.map(({ player }) => player.close()));
  return entrants;
}

/** A rival may fail, but not the arena. */
function checkArena(results: readonly Result[]): void {
  const failed = results.find(
    ({ contender, failure }) => (contender === "arena" || contender === "jit") && failure !== undefined,
  );
  if (failed) throw new Error(`The case "${failed.key}" of ${failed.contender} failed: ${failed.failure}`);
}

async function timeAll(host: Host, results: readonly Result[], options: Options): Promise<void> {
  const heats = heatsOf(results);
  const rounds = new Map(results.map((result): [Result, Round[]] => [result, []]));
  for (let round = 0; round < options.rounds; round++) {
    for (const [i, heat] of heats.entries()) {
      const step = `${round * heats.length + i + 1}/${options.rounds * heats.length}`;
      progress(`[${step}] ${workloadOf(heat[0])}, ${heat[0].size.toLocaleString("en")} entities`);
      for (const entrant of await playRound(host, heat, options)) rounds.get(entrant.result)?.push(entrant.round);
      checkArena(heat);
    }
  }
  for (const [result, played] of rounds) if (result.failure === undefined) result.timing = timingOf(played);
}

export async function runAll(catalog: Catalog, jobs: readonly Job[], host: Host, options: Options): Promise<Run> {
  const results = jobs.map((job): Result => ({ ...job }));
  const isWeighed = (job: Job): boolean => catalog.specificationOf(workloadOf(job)).measures === "bytes";
  await timeAll(
    host,
    results.filter((result) => !isWeighed(result)),
    options,
  );
  checkAgreement(catalog, results);
  for (const [i, job] of jobs.entries()) {
    const result = results[i];
    const { countsCollections } = catalog.specificationOf(workloadOf(job));
    await attempt(result, async () => {
      if (isWeighed(job)) result.bytes = await host.bytesPerEntity?.(job);
      if (options.details && countsCollections && QUICK.includes(job.contender) && job.size <= USUAL_SIZE) {
        result.collections = await host.collections?.(job);
      }
    });
  }
  checkArena(results);
  progress("");
  return { engine: host.engine, hardware: `${cpus().length} cores of ${cpus()[0]?.model}`, results };
}
