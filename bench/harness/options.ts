import { parseArgs } from "node:util";
import { BROWSERS, type BrowserName } from "../../scripts/browsers.js";
import type { Catalog } from "./catalog.js";
import { CONTENDERS, type Contender, isBaseline } from "./contenders.js";

const headlineOf = (catalog: Catalog): string[] =>
  catalog.names.filter((name) => catalog.specificationOf(name).headline);

export const usage = (catalog: Catalog): string => `npm run bench -- [flags]
  --workloads a,b   ${catalog.names.join(", ")}
                    (default ${headlineOf(catalog).join(", ")})
  --all             every workload
  --summary         just the cases that the table in docs/benchmarks.md compares
  --calls           just the checked calls and the tower-defence games, at 10000 entities; best with --baseline
  --contenders a,b  ${Object.keys(CONTENDERS).join(", ")}
  --baseline commit build that commit too, and run slot-arena's cases on it as the contender "baseline"
  --sizes a,b       entities, 100 to 1000000 (default: each workload's own, mostly 100000)
  --browser name    ${BROWSERS.join(" or ")}, instead of Node
  --time ms         timed work for each case in a round (default 150)
  --rounds n        fresh processes for each case, for the median and the lowest of each ratio (default 1)
  --collections     count garbage collections in 1,000 frames for every contender, not only where that is quick
  --json file       write the results
  --from a,b        report on these JSON files instead of measuring
  --svg file        write a chart`;

export interface Options {
  readonly help: boolean;
  readonly workloads: readonly string[];
  readonly summary: boolean;
  readonly calls: boolean;
  readonly contenders: Contender[];
  readonly baseline: string | undefined;
  readonly sizes: number[] | undefined;
  readonly browser: BrowserName | undefined;
  readonly time: number;
  readonly rounds: number;
  readonly collections: boolean;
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

function contendersFor(list: string | undefined, hasBaseline: boolean): Contender[] {
  const known = Object.keys(CONTENDERS) as Contender[];
  const named = someOf("contenders", list, known);
  if (hasBaseline) {
    const ofBaseline: Contender[] = named?.includes("jit") ? ["baseline", "baseline-jit"] : ["baseline"];
    return [...new Set([...(named ?? known), ...ofBaseline])];
  }
  if (named?.some(isBaseline)) throw new Error('The contender "baseline" needs --baseline');
  return named ?? known.filter((name) => !isBaseline(name));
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
      calls: flag,
      contenders: text,
      baseline: text,
      sizes: text,
      browser: text,
      time: text,
      rounds: text,
      collections: flag,
      json: text,
      from: text,
      svg: text,
    },
  });
  if (values.all && values.workloads) throw new Error("Give --all or --workloads, not both");
  if (values.summary && values.sizes) throw new Error("Give --summary or --sizes, not both");
  if (values.summary && values.calls) throw new Error("Give --summary or --calls, not both");
  return {
    help: values.help ?? false,
    workloads:
      someOf("workloads", values.workloads, catalog.names) ??
      (values.all || values.summary || values.calls ? catalog.names : headlineOf(catalog)),
    summary: values.summary ?? false,
    calls: values.calls ?? false,
    contenders: contendersFor(values.contenders, values.baseline !== undefined),
    baseline: values.baseline,
    sizes: values.sizes?.split(",").map((size) => integer("sizes", size, 100, 1_000_000)),
    browser: values.browser === undefined ? undefined : oneOf("browser", values.browser, BROWSERS),
    time: integer("time", values.time ?? "150", 1, 60_000),
    rounds: integer("rounds", values.rounds ?? "1", 1, 99),
    collections: values.collections ?? false,
    json: values.json,
    from: values.from?.split(","),
    svg: values.svg,
  };
}
