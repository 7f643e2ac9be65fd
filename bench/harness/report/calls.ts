import { type Cases, workloadOf } from "../../workloads/index.js";
import { CALL_LINES, type CallLine } from "../calls.js";
import type { Contender } from "../contenders.js";
import { type Run, speedUp, type Timing } from "../results.js";
import { figure, table } from "./format.js";

const HEAD = [
  "work",
  "jit",
  "no jit",
  "baseline",
  "Map",
  "target",
  "jit, to baseline",
  "no jit, to baseline",
  "jit, to Map",
  "no jit, to Map",
  "jit, to its older way",
];

function ratio(ours: Timing | undefined, theirs: Timing | undefined, target = 0): string {
  if (!ours || !theirs) return "";
  const { median, lowest = median } = speedUp(ours, [theirs]);
  return `${figure(median)}×${lowest < target ? " missed" : ""}`;
}

function row({ results }: Run, size: number, line: CallLine): string[][] {
  const timing = (contender: Contender, key: keyof Cases): Timing | undefined =>
    results.find((result) => result.contender === contender && result.key === key && result.size === size)?.timing;
  const [jit, plain] = [timing("jit", line.key), timing("arena", line.key)];
  const [baseline, map] = [timing("baseline", line.older), timing("map", workloadOf(line))];
  if (!(jit ?? plain) || !(baseline ?? map)) return [];
  return [
    [
      line.key,
      ...[jit, plain, baseline, map].map((one) => (one ? figure(one.ns) : "")),
      line.target ? `${line.target}×` : "",
      ratio(jit, baseline, line.target),
      ratio(plain, baseline),
      ratio(jit, map),
      ratio(plain, map),
      line.older === line.key ? "" : ratio(jit, timing("jit", line.older)),
    ],
  ];
}

/** Nanoseconds an entity, and how many times as fast slot-arena is in the median round. */
export function callsTable(run: Run, size: number): string | undefined {
  const rows = CALL_LINES.flatMap((line) => row(run, size, line));
  return rows.length ? table(HEAD, rows) : undefined;
}
