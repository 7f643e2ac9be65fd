import { beforeAll, beforeEach, expect } from "vitest";
import { launch } from "../../scripts/browsers.js";

/** Opens a page in a browser or a context. Its waits have a limit that only a hang reaches, even on a busy machine. */
export async function newPage(browser) {
  const page = await browser.newPage();
  page.setDefaultTimeout(240_000);
  return page;
}

/** Gives each test of the suite a page of its own, by calling `take`. An uncaught error there, or any other in `errors`, fails the test. */
export function pageForEachTest(browserName, take) {
  let browser;
  beforeAll(async () => {
    browser = await launch(browserName);
    return () => browser.close();
  });
  beforeEach(async () => {
    const errors = [];
    const page = await newPage(browser);
    page.on("pageerror", (error) => errors.push(error.message));
    take(page, errors);
    return async () => {
      await page.close();
      expect(errors).toEqual([]);
    };
  });
}
