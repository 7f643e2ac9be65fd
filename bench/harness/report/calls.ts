import { CALL_LINES } from "../calls.js";
import type { Contender } from "../contenders.js";
import { type Run, speedUp, type Timing } from "../results.js";
import { figure, table, times } from "./format.js";

const HEAD = ["work", "jit", "baseline's jit", "ratio", "no jit", "baseline", "ratio"];

function cells(ours: Timing | undefined, theirs: Timing | undefined): string[] {
  return ours && theirs ? [figure(ours.ns), figure(theirs.ns), times(speedUp(ours, [theirs]))] : ["", "", ""];
}

/** Nanoseconds an entity, and how many times as fast slot-arena is as the baseline. */
export function callsTable({ results }: Run, size: number): string | undefined {
  const rows = CALL_LINES.flatMap((key) => {
    const timing = (contender: Contender): Timing | undefined =>
      results.find((result) => result.contender === contender && result.key === key && result.size === size)?.timing;
    const row = [...cells(timing("jit"), timing("baseline-jit")), ...cells(timing("arena"), timing("baseline"))];
    return row.some(Boolean) ? [[key, ...row]] : [];
  });
  return rows.length ? table(HEAD, rows) : undefined;
}
