// The table that a plain run ends with: each piece of work done several ways, the first of which is plain objects.
import type { Job } from "../case.js";
import type { Contender } from "../contenders.js";
import { type Run, resultOf } from "../results.js";
import { cellsByEngine, enginesOf, fastOrSlow, figure, table } from "./format.js";

export interface Way {
  readonly label: string;
  readonly contender: Contender;
  readonly key: string;
}

export interface Section {
  readonly work: string;
  readonly size: number;
  readonly unit: "ms a frame" | "ns an entity" | "bytes an entity";
  /** The others are held against the first. */
  readonly ways: readonly Way[];
}

export function jobsIn({ ways, size }: Section): Job[] {
  return ways.map(({ contender, key }) => ({ contender, key, size }));
}

/** In the section's unit. A time is that of the median round. */
export function amountOf(run: Run, { size, unit }: Section, way: Way): number | undefined {
  const result = resultOf(run, { ...way, size });
  if (unit === "bytes an entity") return result?.bytes;
  return result?.timing && result.timing.ns * (unit === "ms a frame" ? size / 1e6 : 1);
}

/** Of the amounts themselves, so that a reader who divides them gets the same. Empty for the first way. */
function verdictOf(run: Run, section: Section, way: Way): string {
  const [plain, own] = [section.ways[0], way].map((one) => amountOf(run, section, one));
  if (way === section.ways[0] || plain === undefined || own === undefined) return "";
  return section.unit === "bytes an entity"
    ? `${Math.round((own / plain) * 100)}% of the memory`
    : fastOrSlow(plain / own);
}

function costOf(run: Run, section: Section, way: Way, unit: string): string | undefined {
  const failure = resultOf(run, { ...way, size: section.size })?.failure;
  if (failure !== undefined) return `failed: ${failure}`;
  const amount = amountOf(run, section, way);
  return amount === undefined ? undefined : `${figure(amount)} ${unit}`;
}

function oneTable(runs: readonly Run[], sections: readonly Section[]): string[] {
  const rows = sections.flatMap((section) =>
    section.ways
      .map((way) => [
        way.label,
        ...cellsByEngine(runs, (run) => costOf(run, section, way, section.unit)),
        ...cellsByEngine(runs, (run) => verdictOf(run, section, way)),
      ])
      .filter(([, cost]) => cost)
      .map((cells, i) => [i ? "" : section.work, ...cells]),
  );
  return rows.length ? [table(["work", "written with", "takes", "against plain objects"], rows)] : [];
}

function sectionTable(runs: readonly Run[], section: Section): string[] {
  const [shortUnit] = section.unit.split(" ");
  const cell = (run: Run, way: Way): string | undefined => {
    const [cost, verdict] = [costOf(run, section, way, shortUnit), verdictOf(run, section, way)];
    return verdict ? `${cost} (${verdict})` : cost;
  };
  const measured = runs.filter((run) => section.ways.some((way) => cell(run, way)));
  if (measured.length === 0) return [];
  const rows = section.ways.map((way) => [way.label, ...cellsByEngine(measured, (run) => cell(run, way))]);
  return [`### ${section.work}: ${section.unit}`, table(["written with", ...enginesOf(measured)], rows)];
}

/** One table for one engine. For several, a table for each section, with a column for each engine. */
export function headlineTables(runs: readonly Run[], sections: readonly Section[]): string[] {
  if (enginesOf(runs).length === 1) return oneTable(runs, sections);
  return sections.flatMap((section) => sectionTable(runs, section));
}
