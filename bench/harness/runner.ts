import { cpus } from "node:os";
import { CALL_LINES, CALLS_SIZE } from "./calls.js";
import { USUAL_SIZE, workloadOf } from "./case.js";
import type { Catalog } from "./catalog.js";
import { type Comparison, isOurs, isRival } from "./comparison.js";
import type { Contender } from "./contenders.js";
import type { Host, Player } from "./hosts/host.js";
import type { Options } from "./options.js";
import { untilQuiet } from "./quiet.js";
import { checkAgreement, type Result, type Round, type Run, timingOf } from "./results.js";

/** Those whose 1,000 frames take seconds. */
const QUICK: readonly Contender[] = ["arena", "jit", "baseline", "objects", "typed"];
/** A longer time for each case means more turns, not longer ones. */
const TURN_MS = 17;
const LEAST_PASSES = 3;
/** A case that has used far more than its share of the time takes only one turn in this many. */
const SLOW_STRIDE = 3;
/** How many times the timed work of a case it is worth waiting for a quiet machine. */
const PATIENCE = 60;

/** The cases of one workload at one size, which are timed together. */
interface Heat {
  readonly results: readonly Result[];
  /** Memory is measured at a workload's first size, and not for the summary or the table of calls. */
  readonly measuresMemory: boolean;
}

async function heatsFor(
  catalog: Catalog,
  rows: readonly Comparison[],
  { sizes, workloads, contenders, summary, calls }: Options,
): Promise<Heat[]> {
  const cases: Omit<Result, "size">[] = [];
  for (const contender of contenders) {
    for (const workload of new Set(workloads)) {
      const keys = Object.keys(await catalog.casesOf(contender, workload));
      cases.push(...keys.map((key) => ({ contender, key })).filter((one) => workloadOf(one) === workload));
    }
  }
  const given = summary ? [...new Set(rows.map(({ size }) => size))] : (sizes ?? (calls ? [CALLS_SIZE] : undefined));
  return workloads
    .flatMap((workload) =>
      (given ?? catalog.specificationOf(workload).sizes ?? [USUAL_SIZE]).map((size, i) => ({
        results: cases
          .map((one) => ({ ...one, size }))
          .filter(
            (job) =>
              workloadOf(job) === workload &&
              (!summary || rows.some((row) => isOurs(row, job) || isRival(row, job))) &&
              (!calls || CALL_LINES.includes(job.key)),
          ),
        measuresMemory: i === 0 && !summary && !calls,
      })),
    )
    .filter(({ results }) => results.length > 0);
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
async function playRound(host: Host, { results }: Heat, time: number): Promise<Entrant[]> {
  const entrants: Entrant[] = [];
  const enter = async (result: Result): Promise<void> => {
    const { contender, key, size } = result;
    const player = await host.open({ contender, key, size });
    entrants.push({ result, player, round: { slices: [], faults: [], checksum: player.checksum }, spent: 0 });
  };
  await Promise.all(results.map((result) => attempt(result, () => enter(result))));
  await untilQuiet(time * PATIENCE);
  for (const { result, player } of entrants) await attempt(result, () => player.warm(time));
  const passes = Math.max(LEAST_PASSES, Math.round(time / TURN_MS));
  for (let pass = 0; pass < passes; pass++) {
    for (const entrant of entrants) await attempt(entrant.result, () => takeTurn(entrant, pass, time / passes));
    // So that no case always runs in the wake of the same one.
    entrants.reverse();
  }
  for (const { result, player, round } of entrants) {
    await attempt(result, async () => {
      round.systems = await player.bySystem(time);
    });
  }
  await Promise.all(entrants.map(({ player }) => player.close()));
  return entrants;
}

async function measureMemory(catalog: Catalog, host: Host, result: Result, options: Options): Promise<void> {
  const { contender, key, size } = result;
  const job = { contender, key, size };
  const workload = workloadOf(job);
  if (workload === "update") result.bytes = await host.bytesPerEntity?.(job);
  if (catalog.specificationOf(workload).allocation) result.allocated = await host.bytesPerRun?.(job);
  if (workload === "frame" && (options.collections || (QUICK.includes(contender) && size <= USUAL_SIZE))) {
    result.collections = await host.collections?.(job);
  }
}

/** A rival may fail, but not the arena. */
function checkArena(results: readonly Result[]): void {
  const failed = results.find(
    ({ contender, failure }) => (contender === "arena" || contender === "jit") && failure !== undefined,
  );
  if (failed) throw new Error(`The case "${failed.key}" of ${failed.contender} failed: ${failed.failure}`);
}

export async function runAll(
  catalog: Catalog,
  rows: readonly Comparison[],
  host: Host,
  options: Options,
): Promise<Run> {
  const heats = await heatsFor(catalog, rows, options);
  const results = heats.flatMap((heat) => heat.results);
  const rounds = new Map(results.map((result): [Result, Round[]] => [result, []]));
  for (let round = 0; round < options.rounds; round++) {
    for (const [i, heat] of heats.entries()) {
      const [lead] = heat.results;
      progress(`[${round * heats.length + i + 1}/${options.rounds * heats.length}] ${workloadOf(lead)}, ${lead.size}`);
      for (const entrant of await playRound(host, heat, options.time)) rounds.get(entrant.result)?.push(entrant.round);
      checkArena(heat.results);
    }
  }
  for (const [result, played] of rounds) if (result.failure === undefined) result.timing = timingOf(played);
  checkAgreement(catalog, results);
  for (const result of heats.flatMap((heat) => (heat.measuresMemory ? heat.results : []))) {
    await attempt(result, () => measureMemory(catalog, host, result, options));
  }
  checkArena(results);
  progress("");
  return { engine: host.engine, hardware: `${cpus().length} cores of ${cpus()[0]?.model}`, results };
}
