// Builds the package of another commit under build/, for the arena's cases to run on.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export interface Baseline {
  readonly commit: string;
  /** The file that stands for each entry point of the package, such as "slot-arena/kernels". */
  readonly entries: ReadonlyMap<string, string>;
}

function commitOf(revision: string): string {
  const args = ["rev-parse", "--verify", "--quiet", "--short", "--end-of-options", `${revision}^{commit}`];
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`--baseline takes a commit of this repository, not "${revision}"`);
  return stdout.trim();
}

/** Runs the commit's own build script, which finds this tree's dependencies further up. */
function buildOnce(commit: string, folder: string): void {
  const finished = join(folder, "built");
  if (existsSync(finished)) return;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync("git", ["archive", "--output", join(folder, "source.tar"), commit]);
  execFileSync("tar", ["-xf", "source.tar"], { cwd: folder });
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  writeFileSync(finished, "");
}

/** The built file of each entry point, by its subpath. */
function entryPoints(folder: string): Map<string, string> {
  const manifest: { exports: Record<string, string | { default: string }> } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  return new Map(
    Object.entries(manifest.exports).flatMap(([subpath, target]): [string, string][] =>
      typeof target === "string" ? [] : [[subpath, target.default]],
    ),
  );
}

async function namesIn(folder: string, file: string | undefined): Promise<string[]> {
  return file ? Object.keys(await import(pathToFileURL(resolve(folder, file)).href)) : [];
}

export async function buildBaseline(revision: string): Promise<Baseline> {
  const commit = commitOf(revision);
  const folder = resolve("build/baseline", commit);
  buildOnce(commit, folder);
  const older = entryPoints(folder);
  const entries = new Map<string, string>();
  for (const [subpath, file] of entryPoints(".")) {
    const olderFile = older.get(subpath);
    const present = await namesIn(folder, olderFile);
    // What the commit lacks is undefined, so that only the cases that use it fail.
    const absent = (await namesIn(".", file)).filter((name) => !present.includes(name));
    const lines = absent.map((name) => `export const ${name} = undefined;`);
    if (olderFile) lines.push(`export * from "${olderFile}";`);
    const entry = join(folder, `entry-${entries.size}.js`);
    writeFileSync(entry, lines.join("\n"));
    entries.set(`slot-arena${subpath.slice(1)}`, entry);
  }
  return { commit, entries };
}
