import { writeFile } from "node:fs/promises";
import type { Page } from "puppeteer-core";
import { type BrowserName, launch, serve } from "../../../scripts/browsers.js";
import type { Baseline } from "../baseline.js";
import type { Job } from "../case.js";
import type { Slice, SystemTimes } from "../measure.js";
import { bundle, bundleOf, type Collections, type Host, type Player } from "./host.js";

const FOLDER = "build/bench/browser";

function call(name: string, job: Job): string {
  return `import("./${bundleOf(job)}/entry.js").then((entry) => entry.${name}(${JSON.stringify(job)}))`;
}

function close(page: Page): Promise<void> {
  const context = page.browserContext();
  return context === page.browser().defaultBrowserContext() ? page.close() : context.close();
}

async function playerIn(page: Page, job: Job): Promise<Player> {
  const start = `${call("stopwatchFor", job)}.then((made) => (globalThis.stopwatch = made).checksum)`;
  return {
    checksum: (await page.evaluate(start)) as number,
    warm: (milliseconds) => page.evaluate(`stopwatch.warm(${milliseconds})`) as Promise<void>,
    slice: (milliseconds) => page.evaluate(`stopwatch.slice(${milliseconds})`) as Promise<Slice>,
    bySystem: (milliseconds) =>
      page.evaluate(`stopwatch.bySystem(${milliseconds})`) as Promise<SystemTimes | undefined>,
    close: () => close(page),
  };
}

async function countCollections(page: Page, job: Job): Promise<Collections> {
  await page.evaluate(`${call("steadyFrames", job)}.then((run) => { globalThis.run = run; })`);
  await (await page.createCDPSession()).send("HeapProfiler.collectGarbage");
  await page.tracing.start({ categories: ["-*", "devtools.timeline"] });
  await page.evaluate("run()");
  const events: { name: string }[] = JSON.parse(new TextDecoder().decode(await page.tracing.stop())).traceEvents;
  const count = (name: string): number => events.filter((event) => event.name === name).length;
  await close(page);
  return { minor: count("MinorGC"), full: count("MajorGC") };
}

/** `entry` is the file that each page imports. */
export async function browserHost(entry: string, name: BrowserName, baseline?: Baseline): Promise<Host> {
  await bundle(entry, FOLDER, "browser", baseline);
  await writeFile(`${FOLDER}/index.html`, "<!doctype html><title>slot-arena benchmark</title>");
  const browser = await launch(name);
  const server = await serve(FOLDER);

  /** `use` closes the page, unless it fails. */
  async function inPage<T>(use: (page: Page) => Promise<T>): Promise<T> {
    // Each page needs a process of its own. Chromium gives one to any tab, and Firefox only to a new context.
    const context = name === "chromium" ? browser.defaultBrowserContext() : await browser.createBrowserContext();
    const page = await context.newPage();
    try {
      // A tab in the background would trade speed for memory.
      if (name === "chromium") await page.emulateFocusedPage(true);
      await page.goto(`${server.origin}/index.html`);
      if (!(await page.evaluate("crossOriginIsolated"))) throw new Error("The page's timers are too coarse");
      return await use(page);
    } catch (error) {
      await close(page);
      throw error;
    }
  }

  return {
    engine: `${name === "chromium" ? "Chromium" : "Firefox"} ${/\d+/.exec(await browser.version())?.[0]}`,
    // A browser stays busy for seconds after it opens pages.
    patience: 9000,
    open: (job) => inPage((page) => playerIn(page, job)),
    collections: name === "chromium" ? (job) => inPage((page) => countCollections(page, job)) : undefined,
    async close() {
      await browser.close();
      server.close();
    },
  };
}
