import { writeFile } from "node:fs/promises";
import type { Page } from "puppeteer-core";
import { type BrowserName, launch, serve } from "../../scripts/browsers.js";
import type { Job, Timing } from "../measure.js";
import { bundle, type Collections, type Host } from "./host.js";

const FOLDER = "build/bench/browser";

function call(name: string, ...args: unknown[]): string {
  return `import("./measure.js").then((measure) => measure.${name}(...${JSON.stringify(args)}))`;
}

async function countCollections(page: Page, job: Job): Promise<Collections> {
  await page.evaluate(`${call("steadyFrames", job)}.then((run) => { globalThis.run = run; })`);
  await (await page.createCDPSession()).send("HeapProfiler.collectGarbage");
  await page.tracing.start({ categories: ["-*", "devtools.timeline"] });
  await page.evaluate("run()");
  const events: { name: string }[] = JSON.parse(new TextDecoder().decode(await page.tracing.stop())).traceEvents;
  const count = (name: string): number => events.filter((event) => event.name === name).length;
  return { minor: count("MinorGC"), full: count("MajorGC") };
}

export async function browserHost(name: BrowserName): Promise<Host> {
  await bundle(["bench/measure.ts"], FOLDER, "browser");
  await writeFile(`${FOLDER}/index.html`, "<!doctype html><title>slot-arena benchmark</title>");
  const browser = await launch(name);
  const server = await serve(FOLDER);

  async function inPage<T>(use: (page: Page) => Promise<T>): Promise<T> {
    // A context of its own gets a process of its own.
    const context = await browser.createBrowserContext();
    try {
      const page = await context.newPage();
      await page.goto(`${server.origin}/index.html`);
      if (!(await page.evaluate("crossOriginIsolated"))) throw new Error("The page's timers are too coarse");
      // The browser is still busy with opening the page, and there may be no core to spare.
      await new Promise((resume) => setTimeout(resume, 500));
      return await use(page);
    } finally {
      await context.close();
    }
  }

  return {
    engine: `${name === "chromium" ? "Chromium" : "Firefox"} ${/\d+/.exec(await browser.version())?.[0]}`,
    time: (job, milliseconds) => inPage((page) => page.evaluate(call("time", job, milliseconds)) as Promise<Timing>),
    collections: name === "chromium" ? (job) => inPage((page) => countCollections(page, job)) : undefined,
    async close() {
      await browser.close();
      server.close();
    },
  };
}
