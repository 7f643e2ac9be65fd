// The tests of the answers again, on the binary that has its assertions.
import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { inLine } from "./clouds.js";
import "./answers.test.js";
import "./changes.test.js";

const loaded = vi.hoisted(() => []);
vi.mock("../../build/spatial.js", () => ({
  binary() {
    loaded.push(Uint8Array.from(readFileSync("build/spatial-checked.wasm")).buffer);
    return loaded[0];
  },
}));
useCheckedBuild();

test("the binary that these tests use can abort", () => {
  inLine(1);
  expect(WebAssembly.Module.imports(new WebAssembly.Module(loaded[0])).map(({ name }) => name)).toContain("abort");
});
