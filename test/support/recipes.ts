// Runs a recipe, as the manual prints it, in a browser against the real library and the packed tarball.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect } from "vitest";
import { launch, serve } from "../../scripts/browsers.js";
import { projectWithTarball, run } from "./install.js";
import { newPage } from "./pages.js";

const SECTIONS = readFileSync("docs/recipes.md", "utf8").split(/^## /m);

// Chromium says this of the tests' own reading of pixels.
const READBACK_NOTICE = /GPU stall due to ReadPixels/;

/** A project for one file's tests. `stage` is the file in test/browser/pages that has what its recipes assume. */
export function recipeSite(stage) {
  const { folder } = projectWithTarball();
  cpSync(join("test/browser/pages", stage), join(folder, stage));
  writeFileSync(join(folder, "blank.html"), '<!doctype html><link rel="icon" href="data:,"><body>');
  let server;
  beforeAll(async () => {
    server = await serve(folder);
  });
  afterAll(() => server.close());

  /**
   * Makes a module of the code under a heading, and returns its name. `before` and `exposed` are source text: what
   * goes before the code, and the properties that its tests get.
   */
  function bundle(name, heading, { before, exposed, mode = "development", platform = "browser" }) {
    const section = SECTIONS.find((text) => text.startsWith(`${heading}\n`));
    const [, loader, code] = section.match(/^```(jsx?)\n(.*?)^```/ms);
    buildSync({
      stdin: { contents: `${before}\n${code}\nexport const recipe = { ${exposed} };`, loader, resolveDir: folder },
      nodePaths: [resolve("node_modules")],
      define: { "process.env.NODE_ENV": JSON.stringify(mode) },
      jsx: "automatic",
      jsxDev: mode === "development",
      bundle: true,
      platform,
      // React's server build requires Node's modules, which an ES module cannot.
      format: platform === "node" ? "cjs" : "esm",
      outfile: join(folder, `${name}.${platform === "node" ? "cjs" : "js"}`),
    });
    return name;
  }

  /**
   * Starts a browser for the enclosing `describe`. The function that it returns runs `use` in a new page, on what the
   * module exposes, and gives the result, or what `inspect(page, result)` makes of it. A warning or an error in the
   * page fails the test.
   */
  function inBrowser(name) {
    let browser;
    beforeAll(async () => {
      browser = await launch(name);
      return () => browser.close();
    });

    return async (module, use, inspect = (_page, result) => result) => {
      const page = await newPage(browser);
      const complaints = [];
      page.on("pageerror", (error) => complaints.push(error.message));
      page.on("console", (message) => {
        if (/^(warn|error)/.test(message.type())) complaints.push(message.text());
      });
      try {
        await page.goto(`${server.origin}/blank.html`);
        const result = await page.evaluate(`import("./${module}.js").then(({ recipe }) => (${use})(recipe))`);
        const inspected = await inspect(page, result);
        expect(complaints.filter((text) => !READBACK_NOTICE.test(text))).toEqual([]);
        return inspected;
      } finally {
        await page.close();
      }
    };
  }

  /** Runs `use` in a new Node process, on what a module for the platform "node" exposes, and gives the result. */
  function inNode(module, use) {
    return JSON.parse(run(folder, "node", "-p", `JSON.stringify((${use})(require("./${module}.cjs").recipe))`));
  }

  return { bundle, inBrowser, inNode };
}
