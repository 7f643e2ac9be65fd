// A bar for each way of one section, in a panel for each engine. All panels share one scale.
import { isArena } from "../contenders.js";
import type { Run } from "../results.js";
import { enginesOf, figure } from "./format.js";
import { amountOf, type Section } from "./headline.js";

const MARGIN = 20;
const LABEL_WIDTH = 200;
const PANELS_WIDTH = 620;
/** The room after the longest bar, for its figure. */
const FIGURE_WIDTH = 68;
const FIRST_BAR = 100;
const LINE = 28;
const BAR_HEIGHT = 18;

/** The chart has a background of its own, so it can be read on a page whose colours differ from the system's. */
const STYLE = `<style>
text { fill: #1f2328 } .page { fill: #fff } .note { fill: #59636e } .rival { fill: #9aa4af } .ours { fill: #d9480f }
@media (prefers-color-scheme: dark) {
text { fill: #f0f6fc } .page { fill: #0d1117 } .note { fill: #9198a1 } .rival { fill: #656c76 } .ours { fill: #ff8648 }
}
</style>`;

function escaped(content: string): string {
  return content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}"${attributes}>${escaped(content)}</text>`;
}

interface Panel {
  readonly engine: string;
  /** One for each way. */
  readonly amounts: readonly number[];
}

function panelsOf(runs: readonly Run[], section: Section): Panel[] {
  return enginesOf(runs).map((engine) => {
    for (const run of runs.filter((one) => one.engine === engine)) {
      const amounts = section.ways.flatMap((way) => amountOf(run, section, way) ?? []);
      if (amounts.length === section.ways.length) return { engine, amounts };
    }
    throw new Error(`The chart needs every row of "${section.work}", which the results from ${engine} lack`);
  });
}

export function chart(runs: readonly Run[], section: Section): string {
  const { work, unit, ways } = section;
  const panels = panelsOf(runs, section);
  const panelWidth = Math.floor(PANELS_WIDTH / panels.length);
  const scale = (panelWidth - FIGURE_WIDTH) / Math.max(...panels.flatMap(({ amounts }) => amounts));
  const [width, height] = [LABEL_WIDTH + PANELS_WIDTH + 2 * MARGIN, FIRST_BAR + ways.length * LINE + MARGIN / 2];
  const topOf = (row: number): number => FIRST_BAR + row * LINE;
  const textLineOf = (row: number): number => topOf(row) + BAR_HEIGHT - 4;
  const draw = ({ engine, amounts }: Panel, column: number): string[] => {
    const left = MARGIN + LABEL_WIDTH + column * panelWidth;
    const bars = amounts.flatMap((amount, row) => {
      const length = Math.max(1, Math.round(amount * scale));
      const kind = isArena(ways[row].contender) ? "ours" : "rival";
      return [
        `<rect class="${kind}" x="${left}" y="${topOf(row)}" width="${length}" height="${BAR_HEIGHT}"/>`,
        text(left + length + 6, textLineOf(row), figure(amount)),
      ];
    });
    return [text(left, FIRST_BAR - 12, engine, ' font-weight="bold"'), ...bars];
  };
  const note = `${unit.replace(/^ms/, "Milliseconds")}. Shorter is faster.`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="14">`,
    `<title>${escaped(work)}. ${note}</title>`,
    STYLE,
    `<rect class="page" width="${width}" height="${height}" rx="6"/>`,
    text(MARGIN, 32, work, ' font-size="18" font-weight="bold"'),
    text(MARGIN, 54, note, ' class="note"'),
    ...ways.map(({ label }, row) => text(MARGIN + LABEL_WIDTH - 12, textLineOf(row), label, ' text-anchor="end"')),
    ...panels.flatMap(draw),
    "</svg>\n",
  ].join("\n");
}
