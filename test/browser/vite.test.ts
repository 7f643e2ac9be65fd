// Vite, with no configuration over the packed tarball, and with the demo.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BROWSERS } from "../../scripts/browsers.js";
import { projectWithTarball } from "../support/install.js";
import { pageForEachTest } from "../support/pages.js";
import { serveBuild, serveSource } from "../support/vite.js";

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
const urls = {
  build: await serveBuild({ root: folder }),
  dev: await serveSource({ root: folder }),
  demo: await serveSource({ root: "examples/demo" }),
};

/** Runs in the page: the share of the pixels that are lit, in the canvas's left and right thirds. */
function litShares() {
  return new Promise((resolve) =>
    // This follows the page's own callback, so the frame is drawn and not yet discarded.
    requestAnimationFrame(() => {
      const sky = document.getElementById("sky");
      const context = new OffscreenCanvas(sky.width, sky.height).getContext("2d");
      context.drawImage(sky, 0, 0);
      const share = (left, width) => {
        const { data } = context.getImageData(left, 0, width, sky.height);
        let lit = 0;
        for (let i = 0; i < data.length; i += 4) if (Math.max(data[i], data[i + 1], data[i + 2]) > 80) lit++;
        return lit / (data.length / 4);
      };
      const third = Math.floor(sky.width / 3);
      resolve({ left: share(0, third), right: share(third * 2, third) });
    }),
  );
}

describe.each(BROWSERS)("in %s", (name) => {
  let page;
  pageForEachTest(name, (fresh) => {
    page = fresh;
  });

  const patience = { timeout: 120_000, interval: 30 };
  const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
  const eventually = (id) => expect.poll(() => text(id), patience);
  const eventuallyLit = (side) => expect.poll(async () => (await page.evaluate(litShares))[side], patience);
  const source = () => page.$eval("#source", (box) => box.value);
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  async function retype(rules) {
    await page.focus("#source");
    await page.$eval("#source", (box) => box.select());
    await page.keyboard.type(rules);
  }
  async function openDemo(width = 1200, height = 660) {
    await page.setViewport({ width, height });
    await page.goto(`${urls.demo}flock/`);
    await eventually("size").toBe("25,000");
  }
  /** With reduced motion the demo starts paused, so its state does not depend on how many frames have passed. */
  async function openPaused() {
    await page.evaluateOnNewDocument(() => {
      window.matchMedia = (query) => ({ matches: query.includes("prefers-reduced-motion") });
    });
    await openDemo();
  }

  const GO_LEFT = "pos.x *= 0.5";
  /** Shares of lit pixels: with flocks, and with only the birds that have just been spawned. */
  const FLOCKS = 0.05;
  const STRAYS = 0.005;

  test.each(["dev", "build"])("vite %s stores an entity", async (mode) => {
    await page.goto(urls[mode]);
    await expect.poll(() => page.title(), patience).toBe("x is 3");
  });

  test("the demo draws, and stands still while paused", async () => {
    await openDemo();
    await eventuallyLit("left").toBeGreaterThan(FLOCKS);
    expect(await page.$eval("#no-webgl", (notice) => notice.checkVisibility())).toBe(false);
    await page.click("#pause");
    const still = await page.evaluate(litShares);
    expect(await page.evaluate(litShares)).toEqual(still);
  });

  test("the demo follows a clicked bird", async () => {
    await openPaused();
    await page.mouse.click(250, 150);
    await eventually("status").toBe("live");
    const ring = await (await page.$("#ring")).boundingBox();
    expect(Math.hypot(ring.x + ring.width / 2 - 250, ring.y + ring.height / 2 - 150)).toBeLessThan(40);
    expect(await text("tenant")).toBe("this bird");
  });

  test("a hunted bird's handle goes stale, and stays so when its slot is reused", async () => {
    await openPaused();
    await page.click("#follow");
    await eventually("status").toBe("live");
    const [handle, slot] = [await text("handle"), await text("slot")];
    await page.click("#pause");
    // Kept from the poll, since the new tenant may die too.
    let tenant;
    const readTenant = async () => {
      tenant = await text("tenant");
      return tenant;
    };
    await expect.poll(readTenant, patience).toMatch(/^\d+$/);
    expect([await text("status"), await text("handle"), await text("row")]).toEqual(["stale", handle, "none"]);
    expect(tenant).not.toBe(handle);
    expect([handle % 2 ** 24, tenant % 2 ** 24]).toEqual([Number(slot), Number(slot)]);
  });

  test("an edit steers the arena's birds and not the objects, until it is reset", async () => {
    await openDemo();
    const original = await source();
    await retype(GO_LEFT);
    await eventuallyLit("right").toBeLessThan(STRAYS);
    await page.click("#use-objects");
    await eventuallyLit("right").toBeGreaterThan(FLOCKS);
    await eventually("objects-time").toMatch(/\d ms$/);
    await page.click("#use-arena");
    await eventuallyLit("right").toBeLessThan(STRAYS);
    await page.click("#reset");
    await eventuallyLit("right").toBeGreaterThan(FLOCKS);
    expect([await source(), await text("error")]).toEqual([original, ""]);
  });

  test("a mistake shows with its line, and the last good edit goes on, also at a new count", async () => {
    await openDemo();
    await retype(`${GO_LEFT}\nvell`);
    await eventually("error").toMatch(/\(line 2, column \d+\)\nvell\n *\^$/);
    await page.focus("#count");
    await press("ArrowLeft");
    await eventually("size").toBe("20,000");
    await eventuallyLit("right").toBeLessThan(STRAYS);
    expect(await source()).toBe(`${GO_LEFT}\nvell`);
    await page.focus("#source");
    await press("Backspace");
    await page.keyboard.type(" *= 1");
    await eventually("error").toBe("");
  });

  test("a radius that is refused at the run shows as an error, and the game goes on", async () => {
    await openDemo();
    await page.focus("#source");
    await page.$eval("#source", (box) => box.setSelectionRange(box.value.indexOf("10)"), box.value.indexOf("10)")));
    await page.keyboard.type("-");
    await eventually("error").toMatch(/radius/);
    await page.click("#follow");
    await eventually("status").toBe("stale");
  });

  test("the demo fits a narrow screen and works by keyboard", async () => {
    await openDemo(340, 640);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(340);
    await press("Tab", "ArrowRight");
    await eventually("size").toBe("30,000");
    await press("Tab", "ArrowDown");
    await eventually("objects-time").toMatch(/\d ms$/);
    await press("Tab", "Enter");
    await eventually("handle").toMatch(/^\d+$/);
    await eventually("arena-time").toMatch(/\d ms$/);
    await press("Tab", "Tab", "Tab", "@");
    await eventually("error").toMatch(/line \d+/);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(340);
  });

  test("the demo starts paused for reduced motion, and says so if there is no WebGL", async () => {
    await page.evaluateOnNewDocument(() => {
      HTMLCanvasElement.prototype.getContext = () => null;
    });
    await openPaused();
    expect(await page.$eval("#pause", (button) => button.getAttribute("aria-pressed"))).toBe("true");
    expect(await page.$eval("#no-webgl", (notice) => notice.checkVisibility())).toBe(true);
  });
});
