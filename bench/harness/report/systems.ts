import { workloadOf } from "../case.js";
import type { SystemTimes } from "../measure.js";
import type { Result, Run } from "../results.js";
import { figure, labelOf, table } from "./format.js";

function systemTable(results: readonly Result[]): string {
  const columns = results.map(({ timing }): SystemTimes => {
    const times = timing?.systems ?? {};
    return { ...times, all: Object.values(times).reduce((a, b) => a + b) };
  });
  const objects = columns[results.findIndex(({ contender }) => contender === "objects")] as SystemTimes | undefined;
  const cell = (times: SystemTimes, name: string): string => {
    const microseconds = figure((times[name] * results[0].size) / 1000);
    return objects && times !== objects ? `${microseconds}, ${figure(objects[name] / times[name])}×` : microseconds;
  };
  const rows = Object.keys(columns[0]).map((name) => [name, ...columns.map((times) => cell(times, name))]);
  return table(["system", ...results.map(labelOf)], rows);
}

/** A table for each workload and size that was timed by system. */
export function systemTables({ engine, results }: Run): string[] {
  const titleOf = (result: Result): string =>
    `${workloadOf(result)}, ${figure(result.size)} entities, in ${engine}: mean microseconds a frame, and speed against objects`;
  const timed = results.filter(({ timing }) => timing?.systems);
  return [...new Set(timed.map(titleOf))].map(
    (title) => `### ${title}\n\n${systemTable(timed.filter((result) => titleOf(result) === title))}`,
  );
}
