// Runs scripts/build-wasm.js on tiny sources of its own.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { STATIC_BYTES } from "../../assembly/layout.js";

function build({ core = "", near = "", spatial = "" }) {
  const cwd = mkdtempSync(join(tmpdir(), "slot-arena-build-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [folder, source] of Object.entries({ ".": core, near, spatial, effects: "" })) {
    mkdirSync(join(cwd, "assembly", folder), { recursive: true });
    writeFileSync(join(cwd, "assembly", folder, "index.ts"), `export function nothing(): void {}\n${source}`);
  }
  for (const file of ["asconfig.json", "assembly/layout.ts"]) copyFileSync(file, join(cwd, file));
  return spawnSync(process.execPath, [resolve("scripts/build-wasm.js")], { cwd, encoding: "utf8" });
}

test("the build fails if the messages of assertions reach into the first block", () => {
  // The compiler leaves the first 1,024 bytes unused, so the release binary just fits.
  const { status, stderr } = build({
    core: `export const buffer = memory.data(${STATIC_BYTES - 1024});
      export function check(n: i32): void { assert(n > 0, "too small"); }`,
  });
  expect(stderr).toMatch(/static data of build\/checked.wasm goes \d+ bytes past STATIC_BYTES/);
  expect(status).toBe(1);
});

test.each([
  ["near", "memory.data<u32>([7])"],
  ["spatial", "memory.data(64)"],
])("the build fails if the %s binary has %s", (name, data) => {
  const { status, stderr } = build({ [name]: `export const data = ${data};` });
  expect(stderr).toContain(`build/${name}.wasm has static data`);
  expect(status).toBe(1);
});
