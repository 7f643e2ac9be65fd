// The ratios that the project aims for.
import { type Run, workloadOf } from "../runner.js";
import { CONTENDERS, type Contender } from "../workloads.js";
import { figure, table } from "./format.js";

/** The arena's case, the rivals (the fastest counts) or another case of the arena's, and the least speed-up. */
type Target = readonly [key: string, against: readonly Contender[] | string, ratio: number, size?: number];

const TARGETS: readonly Target[] = [
  ["update: addScaled", ["typed"], 5],
  ["update: addScaled", ["objects"], 10],
  ["update: columns", ["typed"], 0.9],
  ["read: rowOf", ["objects"], 1],
  ["read: rowOf", ["map"], 5],
  ["churn: columns", ["objects"], 2],
  ["churn: columns", ["objects"], 1, 10_000],
  ["churn: columns", ["bitecs"], 10],
  ["churn: insert({…})", ["bitecs"], 5],
  ["spawn: insertMany", ["objects"], 2],
  ["frame: any order", ["objects", "bitecs", "koota", "miniplex"], 3],
  ["frame: any order", ["typed"], 1.5],
  ["frame: keeping order", ["objects", "bitecs", "koota", "miniplex"], 3],
  ["frame: keeping order", ["typed"], 1.5],
  ["filter: removeWhere", ["objects"], 3],
  ["sum", ["typed"], 3],
  ["min", ["typed"], 3],
  ["max", ["typed"], 3],
  ["count", ["typed"], 3],
  ["iterate: forEach", "iterate: rows", 1 / 3],
  ["sort", ["objects"], 5],
  ["copy: copyFrom", ["typed"], 0.5],
  ["clone", ["objects"], 20],
  ["save: snapshot", ["objects"], 20],
];

function speedUp({ results }: Run, [key, against, , size = 100_000]: Target): number | undefined {
  const timed = results.filter((result) => result.size === size && result.timing);
  const ours = timed.find((result) => result.contender === "arena" && result.key === key);
  if (!ours?.timing) return undefined;
  const rivals = timed.filter((result) =>
    typeof against === "string"
      ? result.key === against
      : against.includes(result.contender) && workloadOf(result) === workloadOf(ours),
  );
  if (rivals.length === 0) return undefined;
  return Math.min(...rivals.map(({ timing }) => timing?.ns ?? Infinity)) / ours.timing.ns;
}

export function targetTable(runs: readonly Run[]): string | undefined {
  const rows = TARGETS.flatMap((target) => {
    const [key, against, ratio, size] = target;
    const measured = runs.map((run) => speedUp(run, target));
    if (measured.every((value) => value === undefined)) return [];
    const rivals = typeof against === "string" ? against : against.map((name) => CONTENDERS[name].label).join(", ");
    const cells = measured.map((value) =>
      value === undefined ? "" : `${figure(value)}×${value < ratio ? " missed" : ""}`,
    );
    return [[size ? `${key}, at ${figure(size)}` : key, rivals, `${Number(ratio.toFixed(2))}×`, ...cells]];
  });
  return rows.length
    ? table(["slot-arena", "against", "target", ...runs.map(({ engine }) => engine)], rows)
    : undefined;
}
