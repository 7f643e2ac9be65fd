// The ratios and times that the project aims for.

import { USUAL_SIZE } from "../case.js";
import { type Against, compare } from "../comparison.js";
import { CONTENDERS } from "../contenders.js";
import type { Run } from "../results.js";
import { median } from "../statistics.js";
import { figure, nameOf, table, times } from "./format.js";

/** The least speed-up, which may differ by engine. */
type Ratio = number | { readonly v8: number; readonly firefox: number };

export type Target = readonly [key: string, against: Against, ratio: Ratio, size?: number, contender?: "jit"];

/** Work that has no rival, and the time that one run of it must stay under. */
export type Limit = readonly [key: string, milliseconds: number, size: number];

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

export function targetTable(
  runs: readonly Run[],
  targets: readonly Target[],
  limits: readonly Limit[],
): string | undefined {
  const rows = targets.flatMap((target) => {
    const [key, against, ratio, size, contender] = target;
    const cells = runs.map((run) => cell(run, target));
    if (!cells.some(Boolean)) return [];
    const rivals = nameOf(against);
    const aim =
      typeof ratio === "number" ? `${Number(ratio.toFixed(2))}×` : `${ratio.v8}×, in Firefox ${ratio.firefox}×`;
    const name = [key, contender && CONTENDERS[contender].label, size && `at ${figure(size)}`].filter(Boolean);
    return [[name.join(", "), rivals, aim, ...cells]];
  });
  for (const limit of limits) {
    const cells = runs.map((run) => limitCell(run, limit));
    if (cells.some(Boolean)) rows.push([limit[0], "", `under ${limit[1]} ms`, ...cells]);
  }
  return rows.length
    ? table(["slot-arena", "against", "target", ...runs.map(({ engine }) => engine)], rows)
    : undefined;
}
