// A few random functions through the tools that start quickly. tools.slow.test.ts has many more, and every tool.
import { expect, test } from "vitest";
import { emptyProject } from "../../support/install.js";
import { faultsAfter } from "./built.js";

const folder = emptyProject();

test.each(["esbuild", "terser", "SWC", "Istanbul"])("random functions keep their bits through %s", async (tool) => {
  expect(await faultsAfter(tool, folder, 1, 15)).toEqual([]);
});
