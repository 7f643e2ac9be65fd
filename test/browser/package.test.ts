// The packed tarball in real browsers.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BROWSERS, launch, serve } from "../../scripts/browsers.js";
import { projectWithTarball, run } from "../support/install.js";
import { newPage } from "../support/pages.js";

const { folder } = projectWithTarball();
cpSync("test/browser/pages", folder, { recursive: true });
// A production build by Vite.
writeFileSync(join(folder, "chase.html"), '<script type="module" src="./chase-page.js"></script>');
writeFileSync(
  join(folder, "chase-page.js"),
  'import { chaseFor } from "./chase.ts"; import { report } from "./report.js"; report(() => chaseFor(100));',
);
const rollupOptions = { input: join(folder, "chase.html"), output: { entryFileNames: "chase.js" } };
await build({ root: folder, base: "./", logLevel: "warn", build: { outDir: "built", rollupOptions } });

const server = await serve(folder);
afterAll(server.close);

const kernelsInNode = (call, file = "compiled.js") =>
  JSON.parse(run(folder, "node", "-e", `import("./${file}").then((all) => console.log(JSON.stringify(all.${call})))`));

describe.each(BROWSERS)("in %s", (name) => {
  let browser;
  beforeAll(async () => {
    browser = await launch(name);
    return () => browser.close();
  });

  async function inPage(use, policy = "", file = "index.html") {
    const context = await browser.createBrowserContext();
    try {
      const page = await newPage(context);
      await page.goto(`${server.origin}/${file}?csp=${encodeURIComponent(policy)}`);
      return await use(page);
    } finally {
      await context.close();
    }
  }
  const stored = (policy, file) =>
    inPage(
      async (page) => JSON.parse(await (await page.waitForSelector("output")).evaluate((output) => output.value)),
      policy,
      file,
    );
  const scenario = (call, file = "scenarios.js") =>
    inPage((page) => page.evaluate(`import("./${file}").then((all) => all.${call})`));

  test("a plain module script stores an entity, with no bundler", async () => {
    expect((await stored()).outcome).toEqual({ name: "Ada", hp: 90 });
  });

  test("a policy with 'wasm-unsafe-eval' and without 'unsafe-eval' is not violated", async () => {
    expect(await stored("script-src 'self' 'wasm-unsafe-eval'")).toEqual({
      outcome: { name: "Ada", hp: 90 },
      violations: [],
    });
  });

  test("a policy with neither gives WASM_UNAVAILABLE, which says what to add", async () => {
    const { outcome, violations } = await stored("script-src 'self'");
    expect(outcome).toEqual({ code: "WASM_UNAVAILABLE", message: expect.stringContaining("Add 'wasm-unsafe-eval'") });
    expect(violations).toContain("wasm-eval");
  });

  const HOT_RESULT = { sums: [15_000, 15_000, 15_000], helped: [2, 4] };

  test("without the jit, hot schemas raise no violation", async () => {
    expect(await stored("script-src 'self' 'wasm-unsafe-eval'", "hot.html")).toEqual({
      outcome: { ...HOT_RESULT, generated: false },
      violations: [],
    });
  });

  test.each([
    ["steps aside with one violation", "", false, ["eval"]],
    [
      "steps aside under Trusted Types",
      "'unsafe-eval'; require-trusted-types-for 'script'",
      false,
      ["trusted-types-sink"],
    ],
    ["runs generated code with 'unsafe-eval'", "'unsafe-eval'", true, []],
  ])("the jit %s", async (_, allowed, active, violations) => {
    expect(await stored(`script-src 'self' 'wasm-unsafe-eval' ${allowed}`, "jit.html")).toEqual({
      outcome: { ...HOT_RESULT, generated: active, active },
      violations,
    });
  });

  test("a module worker restores a snapshot that it is sent", async () => {
    expect(await scenario("sendToWorker()")).toEqual({ name: "sent" });
  });

  test("10,000 arenas live at once", async () => {
    expect(await scenario("manyArenas(10000)")).toBe(10_000);
  });

  test("20,000 arenas of 4 MiB can be made and dropped in one task", async () => {
    expect(await scenario("dropWithoutYielding(20000)")).toBe(20_000);
  });

  test("a seeded run gives the same snapshot as in Node, to the byte", async () => {
    const inNode = run(
      folder,
      "node",
      "-e",
      'import("./scenarios.js").then((all) => console.log(all.seededRun().join()))',
    );
    expect(inNode.length).toBeGreaterThan(10_000);
    expect((await scenario("seededRun()")).join()).toBe(inNode);
  });

  test.each([
    ["no policy", ""],
    ["a policy with only 'wasm-unsafe-eval'", "script-src 'self' 'wasm-unsafe-eval'"],
  ])("under %s, 100 frames of a kernel with near and get give the same bits as in Node", async (_, policy) => {
    const inNode = kernelsInNode("fly(100)");
    expect(inNode).not.toEqual(kernelsInNode("fly(99)"));
    expect(await stored(policy, "fly.html")).toEqual({ outcome: inNode, violations: [] });
  });

  test("under a policy with only 'wasm-unsafe-eval', functions that Vite has minified give the bits of refs", async () => {
    const built = readFileSync(join(folder, "built/chase.js"), "utf8");
    expect([built.includes(".shield"), built.includes("soaked")]).toEqual([true, false]);
    const { outcome, violations } = await stored("script-src 'self' 'wasm-unsafe-eval'", "built/chase.html");
    expect(violations).toEqual([]);
    expect(outcome).toEqual({ kernel: outcome.refs, refs: expect.any(Array) });
    expect(new Set(outcome.kernel.map(({ hp }) => hp)).size).toBeGreaterThan(30);
  });

  test("under a policy with only 'wasm-unsafe-eval', a spatial index answers in the same order as in Node", async () => {
    const inNode = kernelsInNode("ask()", "spatial.js");
    for (const answers of Object.values(inNode)) expect(answers.flat().length).toBeGreaterThan(400);
    expect(await stored("script-src 'self' 'wasm-unsafe-eval'", "ask.html")).toEqual({
      outcome: inNode,
      violations: [],
    });
  });

  test("optional fields, queries and watchers give the same results as in Node", async () => {
    expect(await scenario("burn()", "queries.js")).toEqual(kernelsInNode("burn()", "queries.js"));
  });

  test("a kernel steers by a table, a tile map and a chain of handles, to the same bits as in Node", async () => {
    expect(await scenario("steerThree()", "lookups.js")).toEqual(kernelsInNode("steerThree()", "lookups.js"));
    const inNode = kernelsInNode("steerMany(100)", "lookups.js");
    expect(inNode).not.toEqual(kernelsInNode("steerMany(99)", "lookups.js"));
    expect(await scenario("steerMany(100)", "lookups.js")).toEqual(inNode);
  });

  test("tables, functions and loops give the same bits as in Node, in one memory and across two", async () => {
    const inNode = kernelsInNode("everything(false)", "lookups.js");
    for (const values of Object.values(inNode)) expect(new Set(values).size).toBeGreaterThan(100);
    expect(kernelsInNode("everything(true)", "lookups.js")).toEqual(inNode);
    for (const far of [false, true]) expect(await scenario(`everything(${far})`, "lookups.js")).toEqual(inNode);
  });

  test.each([false, true])(
    "effects give the same bits as in Node, wherever the arenas lie (near: %s)",
    async (near) => {
      const inNode = kernelsInNode(`scatter(false, ${near})`, "effects.js");
      for (const values of Object.values(inNode)) expect(new Set(values).size).toBeGreaterThan(500);
      expect(kernelsInNode(`scatter(true, ${near})`, "effects.js")).toEqual(inNode);
      for (const far of [false, true]) expect(await scenario(`scatter(${far}, ${near})`, "effects.js")).toEqual(inNode);
    },
  );

  test("shots damage enemies, keep totals and remove themselves, to the same bits as in Node", async () => {
    expect(await scenario("shootFour()", "shots.js")).toEqual(kernelsInNode("shootFour()", "shots.js"));
    const inNode = kernelsInNode("shootMany()", "shots.js");
    expect(new Set(inNode.hp).size).toBeGreaterThan(100);
    expect(await scenario("shootMany()", "shots.js")).toEqual(inNode);
  });

  test("the approximate functions and random give the same bits as in Node", async () => {
    const inNode = kernelsInNode("approximations()");
    for (const bits of Object.values(inNode)) expect(new Set(bits).size).toBeGreaterThan(1000);
    const inBrowser = await inPage((page) =>
      page.evaluate('import("./compiled.js").then((all) => all.approximations())'),
    );
    expect(inBrowser).toEqual(inNode);
  });

  test("running out of memories is OUT_OF_MEMORY, and harms no arena", async () => {
    const { code, held, survivor } = await scenario("exhaustMemories()");
    console.log(`${name} held ${held} memories`);
    expect([code, survivor]).toEqual(["OUT_OF_MEMORY", { x: 1 }]);
  });

  test.runIf(name === "chromium")("a game that keeps one 1 MiB clone in a hundred goes on with 300 kept", async () => {
    const { byteLength, ...counts } = await scenario("keepClones(300)");
    expect([counts, Math.round(byteLength / 2 ** 20)]).toEqual([{ kept: 300, intact: 300 }, 1]);
  });
});
