// A panel of bars for each of the main workloads, each at its first size in one run.

import { workloadOf } from "../case.js";
import type { Catalog } from "../catalog.js";
import type { Result, Run } from "../results.js";
import { figure, labelOf } from "./format.js";

const PREFERRED: readonly string[] = ["game", "towers", "frame", "churn"];
const PANEL_WIDTH = 480;
const LABEL_WIDTH = 200;
const BAR_WIDTH = 200;
const LINE = 20;

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}"${attributes}>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
}

function panel(catalog: Catalog, workload: string, results: Result[]): string[] {
  const bars = results.map((result) => ({ result, ns: result.timing?.ns ?? 0 })).sort((a, b) => a.ns - b.ns);
  const longest = Math.max(...bars.map(({ ns }) => ns));
  return [
    text(0, 0, `${workload}, ${figure(results[0].size)} entities`, ' font-weight="bold"'),
    text(0, LINE - 4, catalog.specificationOf(workload).work, ' font-size="10.5"'),
    ...bars.flatMap(({ result, ns }, i) => {
      const y = (i + 2) * LINE;
      const width = Math.max(1, Math.round((ns / longest) * BAR_WIDTH));
      const fill = result.contender === "arena" || result.contender === "jit" ? "#d9480f" : "#adb5bd";
      return [
        text(LABEL_WIDTH - 8, y, labelOf(result), ' text-anchor="end"'),
        `<rect x="${LABEL_WIDTH}" y="${y - 11}" width="${width}" height="14" fill="${fill}"/>`,
        text(LABEL_WIDTH + width + 6, y, figure(ns)),
      ];
    }),
  ];
}

export function chart(catalog: Catalog, { engine, results }: Run): string {
  const firstSize = (workload: string): number | undefined =>
    results.find((result) => workloadOf(result) === workload)?.size;
  const timed = results.filter((result) => result.timing && result.size === firstSize(workloadOf(result)));
  const measured = [...new Set(timed.map(workloadOf))];
  const workloads = PREFERRED.every((workload) => measured.includes(workload)) ? PREFERRED : measured;
  const groups = workloads.map((workload) => timed.filter((result) => workloadOf(result) === workload));
  const panelHeight = (Math.max(...groups.map(({ length }) => length)) + 3) * LINE;
  const [width, height] = [PANEL_WIDTH * 2 + 20, Math.ceil(groups.length / 2) * panelHeight + 50];
  const title = `Nanoseconds an entity, shorter is faster (${engine})`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" font-family="sans-serif" font-size="12" fill="#212529">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(20, 28, title, ' font-size="15" font-weight="bold"'),
    ...groups.flatMap((group, i) => [
      `<g transform="translate(${20 + (i % 2) * PANEL_WIDTH} ${62 + (i >> 1) * panelHeight})">`,
      ...panel(catalog, workloads[i], group),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}
