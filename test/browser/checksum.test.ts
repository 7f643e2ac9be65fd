// The pinned checksums and the seeded properties, on the built package in real browsers.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BROWSERS, launch, serve } from "../../scripts/browsers.js";
import { PROPERTIES } from "../checksum/properties.js";
import { emptyProject } from "../support/install.js";
import { newPage } from "../support/pages.js";

const folder = emptyProject();
buildSync({
  entryPoints: ["test/browser/pages/checksum.js"],
  bundle: true,
  format: "esm",
  outdir: folder,
  // Or the paths in tsconfig.json would lead to the sources.
  tsconfigRaw: {},
});
writeFileSync(join(folder, "blank.html"), "<!doctype html>");
const server = await serve(folder);
afterAll(server.close);

describe.each(BROWSERS)("in %s", (name) => {
  let page;
  beforeAll(async () => {
    const browser = await launch(name);
    page = await newPage(browser);
    await page.goto(`${server.origin}/blank.html`);
    return () => browser.close();
  });
  const inPage = (call) => page.evaluate(`import("./checksum.js").then((all) => all.${call})`);

  test("the samples have their pinned checksums", async () => {
    const pinned = JSON.parse(readFileSync("test/fixtures/checksums.json", "utf8"));
    expect(await inPage("checksumsOfSamples()")).toEqual(pinned);
  });

  test.each(Object.keys(PROPERTIES))("%s", async (property) => {
    expect(await inPage(`failuresOf(${JSON.stringify(property)}, 30)`)).toEqual([]);
  });
});
