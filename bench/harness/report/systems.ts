import { workloadOf } from "../../workloads/index.js";
import type { Result, Run } from "../results.js";
import { figure, labelOf, table } from "./format.js";

function systemTable(results: readonly Result[]): string {
  const all = results.map(({ timing }) => timing?.systems ?? {});
  const microseconds = (ns: number | undefined): string =>
    ns === undefined ? "" : figure((ns * results[0].size) / 1000);
  const rows = [...new Set(all.flatMap(Object.keys))].map((name) => [
    name,
    ...all.map((times) => microseconds(times[name])),
  ]);
  const totals = all.map((times) => microseconds(Object.values(times).reduce((a, b) => a + b)));
  return table(["system", ...results.map(labelOf)], [...rows, ["all", ...totals]]);
}

/** A title and a table for each workload and size that was timed by system. */
export function systemSections({ engine, results }: Run): [string, string][] {
  const titleOf = (result: Result): string =>
    `${workloadOf(result)}, ${figure(result.size)} entities, in ${engine}: mean microseconds a frame`;
  const timed = results.filter(({ timing }) => timing?.systems);
  return [...new Set(timed.map(titleOf))].map((title) => [
    title,
    systemTable(timed.filter((result) => titleOf(result) === title)),
  ]);
}
