import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${error.stdout}${error.stderr}`);
  }
}

/** An empty ESM project outside the checkout, which is deleted after the file's tests. */
export function emptyProject() {
  const folder = mkdtempSync(join(tmpdir(), "slot-arena-"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "consumer", private: true, type: "module" }));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Packs the build that is there, without the `prepare` script, which would pull it from under the other tests. */
export function projectWithTarball() {
  const folder = emptyProject();
  const staged = emptyProject();
  const { scripts: _, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of [...manifest.files, "README.md", "LICENSE"]) cpSync(name, join(staged, name), { recursive: true });
  writeFileSync(join(staged, "package.json"), JSON.stringify(manifest));
  const tarball = join(folder, run(staged, "npm", "pack", "--silent", "--pack-destination", folder));
  run(folder, "npm", "install", "--offline", "--no-audit", "--no-fund", tarball);
  return { folder, tarball };
}
