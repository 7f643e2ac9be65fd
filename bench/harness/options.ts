import { parseArgs } from "node:util";
import { BROWSERS, type BrowserName } from "../../scripts/browsers.js";
import type { Catalog } from "./catalog.js";
import { CONTENDERS, type Contender, isBaseline } from "./contenders.js";

/** Those that --contenders can name. --baseline adds the others. */
const NAMED_CONTENDERS = (Object.keys(CONTENDERS) as Contender[]).filter((name) => !isBaseline(name));

export function usage(catalog: Catalog): string {
  const width = Math.max(...catalog.names.map(({ length }) => length));
  return `npm run bench -- [flags]

With no flags, it compares slot-arena with plain arrays. To run something else:
  --summary         the comparisons in docs/benchmarks.md
  --targets         the speeds that the project aims for, and whether it meets them
  --workloads a,b   every case of these workloads; with --summary or --targets, only their rows
  --all             every case of every workload

  --browser name    ${BROWSERS.join(" or ")}, instead of Node
  --contenders a,b  only these of ${NAMED_CONTENDERS.join(", ")}
  --sizes a,b       entities, 100 to 1000000, for --workloads or --all (default: each workload's own)
  --baseline commit build that commit too, and run slot-arena's cases on it
  --details         add each case's time and page faults, a game's time by system, and garbage collections
  --time ms         timed work for each case in a round (default 400 for the plain run, otherwise 150)
  --rounds n        fresh processes or pages for each case, of which the median counts (default 1)
  --json file       write the results
  --from a,b        report on these JSON files instead of measuring, with a column for each engine
  --svg file        write a chart of the tower-defence game

Workloads:
${catalog.names.map((name) => `  ${name.padEnd(width)}  ${catalog.specificationOf(name).work}`).join("\n")}`;
}

/** Which table a run ends with. That decides which cases it runs. */
export type View = "headline" | "summary" | "targets" | "cases";

export interface Options {
  readonly help: boolean;
  readonly view: View;
  readonly details: boolean;
  readonly workloads: readonly string[];
  readonly contenders: readonly Contender[];
  readonly baseline: string | undefined;
  readonly sizes: number[] | undefined;
  readonly browser: BrowserName | undefined;
  readonly time: number;
  readonly rounds: number;
  readonly json: string | undefined;
  readonly from: string[] | undefined;
  readonly svg: string | undefined;
}

function oneOf<T extends string>(flag: string, name: string, known: readonly T[]): T {
  if (known.includes(name as T)) return name as T;
  throw new Error(`--${flag} takes ${known.join(", ")}, not "${name}"`);
}

function someOf<T extends string>(flag: string, list: string | undefined, known: readonly T[]): T[] | undefined {
  return list?.split(",").map((name) => oneOf(flag, name, known));
}

function integer(flag: string, text: string, low: number, high: number): number {
  const value = Number(text);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw new Error(`--${flag} takes an integer from ${low} to ${high}, not "${text}"`);
}

export function readOptions(catalog: Catalog): Options {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: {
      help: flag,
      workloads: text,
      all: flag,
      summary: flag,
      targets: flag,
      details: flag,
      contenders: text,
      baseline: text,
      sizes: text,
      browser: text,
      time: text,
      rounds: text,
      json: text,
      from: text,
      svg: text,
    },
  });
  const rowsOf = (["summary", "targets"] as const).find((name) => values[name]);
  const view = rowsOf ?? (values.all || values.workloads ? "cases" : "headline");
  if (values.all && values.workloads) throw new Error("Give --all or --workloads, not both");
  if (values.summary && values.targets) throw new Error("Give --summary or --targets, not both");
  if (values.sizes && rowsOf) throw new Error(`Give --${rowsOf} or --sizes, not both`);
  if (values.sizes && view === "headline") throw new Error("--sizes needs --workloads or --all");
  return {
    help: values.help ?? false,
    view,
    details: values.details ?? false,
    workloads: someOf("workloads", values.workloads, catalog.names) ?? catalog.names,
    contenders: someOf("contenders", values.contenders, NAMED_CONTENDERS) ?? NAMED_CONTENDERS,
    baseline: values.baseline,
    sizes: values.sizes?.split(",").map((size) => integer("sizes", size, 100, 1_000_000)),
    browser: values.browser === undefined ? undefined : oneOf("browser", values.browser, BROWSERS),
    time: integer("time", values.time ?? (view === "headline" ? "400" : "150"), 1, 60_000),
    rounds: integer("rounds", values.rounds ?? "1", 1, 99),
    json: values.json,
    from: values.from?.split(","),
    svg: values.svg,
  };
}
