// Compiles assembly/ to build/, then bundles src/ with the binary inlined to dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

async function compile(target) {
  const { error } = await asc.main(["--target", target], { stderr: process.stderr });
  if (error) throw error;
  return readFileSync(`build/${target}.wasm`);
}

/** Appends an empty custom section, by whose name `useWasmModule` knows a binary of another release. */
function stamped(binary, name) {
  return Buffer.concat([binary, Buffer.from([0, name.length + 1, name.length]), Buffer.from(name)]);
}

const release = await compile("release");
const stamp = `slot-arena ${createHash("sha256").update(release).digest("hex").slice(0, 8)}`;
const binary = stamped(release, stamp);
writeFileSync("build/release.wasm", binary);
writeFileSync("build/checked.wasm", stamped(await compile("checked"), stamp));

// Hexadecimal keeps bytes aligned with characters, so it gzips smaller than base64, and it needs no `atob`.
writeFileSync(
  "build/binary.ts",
  `export const STAMP: string = "${stamp}";\nexport const HEX: string = "${binary.toString("hex")}";\n`,
);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/index.ts", "src/kernels.ts", "src/snapshot.ts"],
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  sourcemap: true,
  // Turns the layout's constants into literals. An engine would load an imported constant at each use.
  minifySyntax: true,
});
copyFileSync("build/release.wasm", "dist/arena.wasm");

const tsc = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
const declarations = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
execFileSync(process.execPath, [tsc, ...declarations], { stdio: "inherit" });
rmSync("dist/types/build", { recursive: true });
