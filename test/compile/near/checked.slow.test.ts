// The tests of near again, on the grid that has its assertions.
import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { useCheckedBuild } from "../../support/checked-build.js";
import { expectNeighbours } from "./clouds.js";
import "./crowds.test.js";
import "./geometry.test.js";
import "./loop.test.js";

const loaded = vi.hoisted(() => []);
vi.mock("../../../build/near.js", () => ({
  binary() {
    loaded.push(Uint8Array.from(readFileSync("build/near-checked.wasm")).buffer);
    return loaded[0];
  },
}));
useCheckedBuild();

test("the grid that these tests use can abort", () => {
  expectNeighbours([[0, 0]], 1);
  expect(WebAssembly.Module.imports(new WebAssembly.Module(loaded[0])).map(({ name }) => name)).toContain("abort");
});
