import { parseArgs } from "node:util";
import { BROWSERS, type BrowserName } from "../scripts/browsers.js";
import { CONTENDERS, type Contender, WORKLOADS, type Workload } from "./workloads.js";

export const USAGE = `npm run bench -- [flags]
  --workloads a,b   ${Object.keys(WORKLOADS).join(", ")}
  --contenders a,b  ${Object.keys(CONTENDERS).join(", ")}
  --sizes a,b       entities, 10000 to 1000000 (default 100000)
  --browser name    ${BROWSERS.join(" or ")}, instead of Node
  --time ms         timed work for each case (default 150)
  --rounds n        fresh processes for each case, of which the median counts (default 1)
  --collections     count garbage collections in 1,000 frames for every contender, not only the quick ones
  --json file       write the results
  --from a,b        report on these JSON files instead of measuring
  --svg file        write a chart`;

export interface Options {
  readonly help: boolean;
  readonly workloads: Workload[];
  readonly contenders: Contender[];
  readonly sizes: number[];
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

function someOf<T extends string>(flag: string, list: string | undefined, table: Record<T, unknown>): T[] {
  const known = Object.keys(table) as T[];
  return list?.split(",").map((name) => oneOf(flag, name, known)) ?? known;
}

function integer(flag: string, text: string, low: number, high: number): number {
  const value = Number(text);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw new Error(`--${flag} takes an integer from ${low} to ${high}, not "${text}"`);
}

export function readOptions(): Options {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: {
      help: flag,
      workloads: text,
      contenders: text,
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
  return {
    help: values.help ?? false,
    workloads: someOf("workloads", values.workloads, WORKLOADS),
    contenders: someOf("contenders", values.contenders, CONTENDERS),
    sizes: (values.sizes ?? "100000").split(",").map((size) => integer("sizes", size, 10_000, 1_000_000)),
    browser: values.browser === undefined ? undefined : oneOf("browser", values.browser, BROWSERS),
    time: integer("time", values.time ?? "150", 1, 60_000),
    rounds: integer("rounds", values.rounds ?? "1", 1, 99),
    collections: values.collections ?? false,
    json: values.json,
    from: values.from?.split(","),
    svg: values.svg,
  };
}
