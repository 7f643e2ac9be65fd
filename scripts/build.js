// Compiles assembly/ to build/ unless that is up to date, then bundles src/ with the binary inlined to dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const FINGERPRINT = "build/fingerprint";
const filesIn = (folder, options) =>
  readdirSync(folder, options)
    .map((name) => `${folder}/${name}`)
    .filter((path) => statSync(path).isFile())
    .sort();

/** A hash of all that the binaries are made from, and of the binaries, so that a lost or changed one is made again. */
function fingerprint() {
  const tools = ["./build-wasm.js", "assemblyscript/package.json"].map((name) =>
    fileURLToPath(import.meta.resolve(name)),
  );
  const outputs = filesIn("build").filter((path) => /\.(wasm|ts)$/.test(path));
  const hash = createHash("sha256");
  for (const path of [...tools, "asconfig.json", ...filesIn("assembly", { recursive: true }), ...outputs]) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

if (!existsSync(FINGERPRINT) || readFileSync(FINGERPRINT, "utf8") !== fingerprint()) {
  await import("./build-wasm.js");
  writeFileSync(FINGERPRINT, fingerprint());
}

rmSync("dist", { recursive: true, force: true });
const ENTRIES = ["index", "kernels", "snapshot", "patch", "compile", "jit", "spatial"];
await build({
  // A second entry for the compiler moves it to a chunk of its own, which a bundle that imports only `random` leaves out.
  entryPoints: [...ENTRIES, "compile/kernel"].map((name) => `src/${name}.ts`),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  sourcemap: true,
  // Turns the layout's constants into literals. An engine would load an imported constant at each use.
  minifySyntax: true,
});
rmSync("dist/compile", { recursive: true });
copyFileSync("build/release.wasm", "dist/arena.wasm");

const tsc = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
const declarations = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
execFileSync(process.execPath, [tsc, ...declarations], { stdio: "inherit" });
rmSync("dist/types/build", { recursive: true });
