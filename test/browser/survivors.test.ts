// The demo's game. Most tests hand the page its frames themselves, so nothing depends on how fast the machine is.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { BROWSERS } from "../../scripts/browsers.js";
import { pageForEachTest } from "../support/pages.js";
import { serveBuild, serveSource } from "../support/vite.js";

const outDir = mkdtempSync(join(tmpdir(), "slot-arena-demo-"));
afterAll(() => rmSync(outDir, { recursive: true }));
const config = { root: "examples/demo", build: { outDir, emptyOutDir: true } };
const urls = { built: await serveBuild(config), dev: await serveSource(config) };

/** Runs in the page, and replaces the display's frames with calls of `showFrames`. */
function takeOverFrames() {
  let callback;
  let now = 0;
  window.requestAnimationFrame = (next) => {
    callback = next;
  };
  window.showFrames = (count, hertz) => {
    for (let i = 0; i < count; i++) {
      now += 1000 / hertz;
      callback(now);
    }
  };
}

/** Runs in the page: how many pixels have the colours of the commonest enemy, and of one that burns. */
function countPixels() {
  const canvas = document.getElementById("field");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const counts = { enemy: 0, fire: 0 };
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 2] > 200 && data[i] < 130 && data[i + 1] < 130) counts.enemy++;
    if (data[i] > 220 && data[i + 2] < 80) counts.fire++;
  }
  return counts;
}

describe.each(BROWSERS)("in %s", (name) => {
  let page;
  pageForEachTest(name, (fresh, errors) => {
    page = fresh;
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  });

  const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
  const eventually = (id) => expect.poll(() => text(id), { timeout: 120_000, interval: 30 });
  const shows = (id) => page.$eval(`#${id}`, (element) => element.checkVisibility());
  /** Ten frames a second by default: each is six steps, and there is little to draw. */
  const frames = (count, hertz = 10) => page.evaluate(`showFrames(${count}, ${hertz})`);
  const player = () => page.evaluate("game.world.parts.players.get(game.player)");

  async function open(viewport = { width: 1000, height: 640 }) {
    await page.setViewport(viewport);
    await page.evaluateOnNewDocument(takeOverFrames);
    await page.goto(urls.dev);
    await page.evaluate(`import("/survivors/main.ts").then(({ game }) => { window.game = game; game.restart(1); })`);
    await frames(1);
  }
  async function hold(key, count, hertz) {
    await page.keyboard.down(key);
    await frames(count, hertz);
    await page.keyboard.up(key);
  }
  /** The signs of the player's move along x and y. */
  async function moveDuring(action) {
    const from = (await player()).pos;
    await action();
    const to = (await player()).pos;
    return [Math.sign(to.x - from.x), Math.sign(to.y - from.y)];
  }

  test("the built game plays by the display's frames, and it and the flock link to each other", async () => {
    await page.goto(urls.built);
    await eventually("size").toBe("3,500");
    await page.keyboard.down("ArrowRight");
    await eventually("score").toMatch(/^[1-9]/);
    await page.keyboard.up("ArrowRight");
    await Promise.all([page.waitForNavigation(), page.click("a")]);
    await eventually("size").toBe("25,000");
    await Promise.all([page.waitForNavigation(), page.click("a")]);
    await eventually("size").toBe("3,500");
  });

  test("the game waits for a move, each key moves the player its way, and P pauses", async () => {
    await open();
    await frames(2);
    expect([await shows("waiting"), await text("seconds")]).toEqual([true, "0.0"]);
    const keys = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    Object.assign(keys, { a: [-1, 0], d: [1, 0], w: [0, -1], s: [0, 1] });
    for (const [key, signs] of Object.entries(keys)) expect(await moveDuring(() => hold(key, 1))).toEqual(signs);
    expect(await moveDuring(() => frames(1))).toEqual([0, 0]);
    expect([await shows("waiting"), await text("seconds")]).toEqual([false, "0.9"]);
    await page.keyboard.press("p");
    await frames(2);
    expect([await shows("waiting"), await text("seconds")]).toEqual([true, "0.9"]);
  });

  test("a second has 60 steps on a slow display and on a fast one", async () => {
    await open({ width: 400, height: 400 });
    await hold("d", 30, 30);
    expect((await player()).steps).toBe(60);
    await hold("d", 72, 144);
    expect((await player()).steps).toBe(90);
  });

  test("a drag of the mouse moves the player until it is let go", async () => {
    await open();
    await page.mouse.move(300, 200);
    await page.mouse.down();
    await page.mouse.move(250, 260);
    expect(await moveDuring(() => frames(1))).toEqual([-1, 1]);
    await page.mouse.up();
    expect(await moveDuring(() => frames(1))).toEqual([0, 0]);
  });

  test("the game fits a phone, where a finger moves the player until it is lifted", async () => {
    await open({ width: 340, height: 640, hasTouch: true });
    const size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]";
    expect(await page.evaluate(size)).toEqual([340, 640]);
    // Touches reach the page in their own time, so the test waits for each to have its effect.
    const eventualMove = () => expect.poll(() => moveDuring(() => frames(1, 60)), { timeout: 120_000 });
    await page.touchscreen.touchStart(150, 400);
    await page.touchscreen.touchMove(210, 340);
    await eventualMove().toEqual([1, -1]);
    await page.touchscreen.touchEnd();
    await eventualMove().toEqual([0, 0]);
  });

  test("the crowd is drawn, and so is the fire once it starts", async () => {
    await open();
    const before = await page.evaluate(countPixels);
    expect(before.enemy).toBeGreaterThan(10_000);
    expect(before.fire).toBe(0);
    await hold("d", 20);
    expect((await page.evaluate(countPixels)).fire).toBeGreaterThan(500);
  });

  test("a rewind goes back a second, which the other mode then plays to the same end", async () => {
    const state = () => page.evaluate("JSON.stringify([...game.world.parts.enemies.values()])");
    await open();
    await hold("d", 10);
    const [before, pixels] = [await player(), await page.evaluate(countPixels)];
    await hold("d", 10);
    const [after, enemies] = [await player(), await state()];
    expect(after.score).toBeGreaterThan(before.score);
    expect([await text("refs-time"), await text("kernels-time")]).toEqual([
      "not run yet",
      expect.stringMatching(/ms$/),
    ]);

    await page.click("#rewind");
    await frames(1, Infinity);
    expect([await player(), await page.evaluate(countPixels)]).toEqual([before, pixels]);

    await page.click("#use-refs");
    await hold("ArrowRight", 10);
    expect(await text("refs-time")).toMatch(/ms$/);
    expect(await player()).toEqual(after);
    expect((await state()) === enemies).toBe(true);

    const usesRefs = () => page.$eval("#use-refs", (radio) => radio.checked);
    expect(await usesRefs()).toBe(true);
    await page.keyboard.press("k");
    expect(await usesRefs()).toBe(false);
  });

  test("a last bite ends the game, a rewind undoes that, and a new game starts afresh", async () => {
    async function die() {
      await page.evaluate("game.player.hp = 0.01; game.world.parts.enemies.insert({ pos: game.player.pos, hp: 99 })");
      await hold("d", 2);
      expect(await shows("over")).toBe(true);
    }
    await open();
    await hold("d", 12);
    await die();
    expect((await player()).steps).toBe(73);
    await page.keyboard.press("r");
    await frames(1);
    expect([await shows("over"), await shows("waiting"), (await player()).steps]).toEqual([false, true, 13]);

    await die();
    await page.click("#restart");
    await page.click("#rewind");
    await frames(1);
    expect(await shows("over")).toBe(false);
    expect(await player()).toMatchObject({ hp: 100, score: 0, steps: 0, pos: { x: 0, y: 0 } });
  });
});
