// The ratios and times that the project aims for.

import { type Cases, USUAL_SIZE } from "../../workloads/index.js";
import { type Against, compare } from "../comparison.js";
import { CONTENDERS } from "../contenders.js";
import type { Run } from "../results.js";
import { median } from "../statistics.js";
import { figure, nameOf, table, times } from "./format.js";

/** The least speed-up, which may differ by engine. */
type Ratio = number | { readonly v8: number; readonly firefox: number };

type Target = readonly [key: keyof Cases, against: Against, ratio: Ratio, size?: number, contender?: "jit"];

function indexTargets(size: number): Target[] {
  return [
    ["index-update", ["grid"], 3, size],
    ["index-frame", ["kdbush", "flatbush", "quadtree"], 4, size],
    ["index-near", ["grid"], 1, size],
    ["index-nearest", ["grid"], 1, size],
    ["index-k-nearest", ["flatbush"], 1.5, size],
    ["index-frame", size, 1 / 2.5, size * 10],
    ["index-frame: half at NaN", "index-frame", 1 / 2.5, size],
    ["index-frame: with a stray", "index-frame", 1 / 2.5, size],
    ["index-frame: two clusters", "index-frame", 1 / 2.5, size],
  ];
}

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
  ["checksum", "checksum: snapshot", 4],
  ["frame: any order", ["typed"], 1, 1_000_000],
  ["filter: retain", "baseline", 2, 10_000],
  ["mixed-filter: retain", "baseline", 1.5, 10_000],
  ["clear: with companions", "clear", 0.5, 10_000],
  ["filter: removeWhere, with companions", "filter: removeWhere", 0.5, 10_000],
  ["step: compile", "step: addScaled", 0.9],
  ["bounce", ["typed"], 5],
  ["bounce", ["typed"], 1, 100],
  ["bounce-vec3", ["typed"], 3],
  ["seek", ["typed"], 3.5],
  ["turn", ["typed"], 10],
  ["burn", ["typed"], 3],
  ["flock-5", ["typed"], 4, 25_000],
  ["flock-22", ["typed"], 4, 25_000],
  ["nearest", ["typed"], 3, 25_000],
  ["homing: get", "homing: rowOf", 1.2],
  ["homing: get", "homing: rowOf", 1.2, 10_000],
  ["flow", ["typed"], 1.3, 10_000],
  ["stencil", ["typed"], 1.5, 512 * 512],
  ["scene-graph: get", "scene-graph: rowOf", 1, 10_000],
  ["gravity", ["typed"], 4, 1_000],
  ["few-lookups: get among 2,000,000", "few-lookups: get among 1,000", 0.5, 100],
  ["few-lookups: atRow among 2,000,000", "few-lookups: atRow among 1,000", 0.5, 100],
  ["total", ["typed"], 3, 10_000],
  ["springs: effects", "springs: rowOf", 1.2, 10_000],
  ["trail", ["typed"], 1],
  ["expire: remove", "expire: removeWhere", 1, 10_000],
  ["hits: among 1,000,000", "hits: among 10,000", 0.1, 250],
  ["flock-5", 25_000, 1 / 1.5, 250_000],
  ["flock-5: with a stray", "flock-5", 1 / 1.5, 25_000],
  ["diff", ["typed"], 2],
  ["diff-fields: two of eight", "diff-fields: all eight", 2],
  ["apply: 1% changed", "apply: copyFrom", 1],
  ["apply: ten of each kind of change", "apply: copyFrom", 1],
  ["apply: a removal in the middle, keeping order", "apply: copyFrom", 1],
  ["rollback: world", "rollback: its arenas alone", 1 / 3, 10_000],
  ["game", ["typed", "objects", "bitecs"], 4, 25_000],
  ["towers: function kernels", ["objects"], { v8: 1.8, firefox: 1.6 }, 10_000],
  ["towers: function kernels", ["objects"], 1.2, 1_000],
  ["towers: text kernels", ["objects"], 2.5, 10_000, "jit"],
  ["towers: text kernels", ["objects"], 1, 1_000, "jit"],
  ["vector-loop: function kernel", ["objects"], 3, 10_000],
  ["vector-loop: refs", ["objects"], 0.4, 10_000, "jit"],
  ["vector-loop: refs", ["objects"], 0.3, 10_000],
  ["towers: refs", ["objects"], { v8: 0.55, firefox: 0.4 }, 10_000, "jit"],
  ["towers: refs", ["objects"], { v8: 0.5, firefox: 0.4 }, 10_000],
  ["query-loop", ["objects"], 2, 10_000],
  ["query-loop", ["koota"], 1, 10_000],
  ["query-count", ["objects"], 10],
  ["query-toggle", ["bitecs", "koota"], 2, 10_000],
  ["query-watch", "query-watch: a bare loop", 1 / 3],
  ...indexTargets(10_000),
  ...indexTargets(100_000),
];

/** Work that has no rival, and the time that one run of it must stay under. */
type Limit = readonly [key: keyof Cases, milliseconds: number, size: number];

const LIMITS: readonly Limit[] = [
  ["compile", 5, 100],
  ["towers-compile", 100, 100],
  ["refs-first", 7, 10_000],
];

/** A target is met only if every round meets it. */
function cell(run: Run, [key, against, ratio, size = USUAL_SIZE, contender]: Target): string {
  const measured = compare(run, { key, against, size, contender });
  if (!measured) return "";
  const least = typeof ratio === "number" ? ratio : ratio[/^firefox/i.test(run.engine) ? "firefox" : "v8"];
  return `${times(measured)}${(measured.lowest ?? measured.median) < least ? " missed" : ""}`;
}

function limitCell({ results }: Run, [key, limit, size]: Limit): string {
  const timing = results.find((r) => r.contender === "arena" && r.key === key && r.size === size)?.timing;
  if (!timing) return "";
  const milliseconds = (ns: number): number => (ns * size) / 1e6;
  const slowest = Math.max(...timing.rounds.map((slices) => median(slices.filter((ns) => ns !== null))));
  return `${figure(milliseconds(timing.ns))} ms${milliseconds(slowest) < limit ? "" : " missed"}`;
}

export function targetTable(runs: readonly Run[]): string | undefined {
  const rows = TARGETS.flatMap((target) => {
    const [key, against, ratio, size, contender] = target;
    const cells = runs.map((run) => cell(run, target));
    if (!cells.some(Boolean)) return [];
    const rivals = nameOf(against);
    const aim =
      typeof ratio === "number" ? `${Number(ratio.toFixed(2))}×` : `${ratio.v8}×, in Firefox ${ratio.firefox}×`;
    const name = [key, contender && CONTENDERS[contender].label, size && `at ${figure(size)}`].filter(Boolean);
    return [[name.join(", "), rivals, aim, ...cells]];
  });
  for (const limit of LIMITS) {
    const cells = runs.map((run) => limitCell(run, limit));
    if (cells.some(Boolean)) rows.push([limit[0], "", `under ${limit[1]} ms`, ...cells]);
  }
  return rows.length
    ? table(["slot-arena", "against", "target", ...runs.map(({ engine }) => engine)], rows)
    : undefined;
}
