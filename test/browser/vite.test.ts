// Vite, with no configuration over the packed tarball, and with the demo.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BROWSERS, launch } from "../../scripts/browsers.js";
import { projectWithTarball } from "../support/install.js";

const loopback = { host: "127.0.0.1", port: 0 };
const quiet = { logLevel: "warn", server: loopback, preview: loopback };
const urlOf = (server) => server.resolvedUrls.local[0];

const { folder } = projectWithTarball();
writeFileSync(
  join(folder, "index.html"),
  `<script type="module">
    import { Arena } from "slot-arena";
    import { add } from "slot-arena/kernels";
    const arena = new Arena({ x: "f32" });
    const handle = arena.insert({ x: 1 });
    add(arena, "x", 2);
    document.title = "x is " + arena.get(handle).x;
  </script>`,
);
await build({ ...quiet, root: folder });
const servers = {
  dev: await (await createServer({ ...quiet, root: folder })).listen(),
  build: await preview({ ...quiet, root: folder }),
  demo: await (await createServer({ ...quiet, root: "examples/demo" })).listen(),
};
afterAll(() => Promise.all(Object.values(servers).map((server) => server.close())));

describe.each(BROWSERS)("in %s", (name) => {
  let page;
  const errors = [];
  beforeAll(async () => {
    const browser = await launch(name);
    page = await browser.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
    return () => browser.close();
  });

  const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
  const eventually = (id) => expect.poll(() => text(id), { timeout: 60_000, interval: 30 });
  async function openDemo(width, height) {
    await page.setViewport({ width, height });
    await page.goto(urlOf(servers.demo));
    await eventually("size").toMatch(/^1\d\d,\d\d\d$/);
  }

  test.each(["dev", "build"])("vite %s stores an entity", async (mode) => {
    await page.goto(urlOf(servers[mode]));
    await expect.poll(() => page.title(), { timeout: 30_000 }).toBe("x is 3");
  });

  test("the demo draws, and a clicked spark is stale once it dies, also after its slot is reused", async () => {
    await openDemo(1100, 620);
    const lit = await page.$eval(
      "#sky",
      (sky) =>
        sky
          .getContext("2d")
          .getImageData(0, 0, sky.width, sky.height)
          .data.filter((value, i) => i % 4 < 3 && value > 99).length,
    );
    expect(lit).toBeGreaterThan(20_000);
    await page.click("#pause");
    await page.mouse.click(380, 280);
    await eventually("status").toBe("live");
    const [handle, slot] = [await text("handle"), await text("slot")];
    await page.click("#pause");
    await eventually("tenant").toMatch(/^\d+$/);
    expect([await text("status"), await text("handle"), await text("row")]).toEqual(["stale", handle, "none"]);
    expect([handle % 2 ** 24, errors]).toEqual([Number(slot), []]);
  });

  test("the demo fits a narrow screen and works by keyboard", async () => {
    await openDemo(340, 640);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(340);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", ...Array(10).fill("ArrowRight"));
    await eventually("size").toMatch(/^20\d,\d\d\d$/);
    await press("Tab", "ArrowDown");
    await eventually("objects-time").toMatch(/\d ms$/);
    await press("Tab", "Enter");
    await eventually("row").toMatch(/^\d+$/);
    await eventually("row").not.toBe(await text("row"));
    expect([await text("arena-time"), errors]).toEqual([expect.stringMatching(/\d ms$/), []]);
  });
});
