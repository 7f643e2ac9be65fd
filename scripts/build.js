// Compiles assembly/ to build/, then bundles src/ with the binary inlined to dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { build } from "esbuild";

async function compile(entry, target, name) {
  // Otherwise the loads in a disabled assertion stay, since they might trap.
  binaryen.setTrapsNeverHappen(target === "release");
  const { error } = await asc.main([entry, "--target", target, "--outFile", `build/${name}.wasm`], {
    stderr: process.stderr,
  });
  if (error) throw error;
  return readFileSync(`build/${name}.wasm`);
}

/** Appends an empty custom section, by whose name `useWasmModule` knows a binary of another release. */
function stamped(binary, name) {
  return Buffer.concat([binary, Buffer.from([0, name.length + 1, name.length]), Buffer.from(name)]);
}

/**
 * A module that holds the binary as text: one letter for a byte below 83, and otherwise one of `{|}` and a letter.
 * A byte is always written the same way, so this gzips a third smaller than base64, and it needs no `atob`.
 */
function inlined(bytes) {
  const text = Array.from(
    bytes,
    (byte) => ["", "{", "|", "}"][Math.floor(byte / 83)] + String.fromCharCode(40 + (byte % 83)),
  );
  return `export function binary(): ArrayBuffer {
  const codes = ${JSON.stringify(text.join(""))}.match(/[{|}]?./g) as string[];
  return Uint8Array.from(codes, (code) => code.charCodeAt(code.length - 1) - 40 + ("{|}".indexOf(code[0]) + 1) * 83).buffer;
}
`;
}

const release = await compile("assembly/index.ts", "release", "release");
const stamp = `slot-arena ${createHash("sha256").update(release).digest("hex").slice(0, 8)}`;
const binary = stamped(release, stamp);
writeFileSync("build/release.wasm", binary);
writeFileSync("build/checked.wasm", stamped(await compile("assembly/index.ts", "checked", "checked"), stamp));
writeFileSync("build/binary.ts", `export const STAMP: string = "${stamp}";\n${inlined(binary)}`);
for (const name of ["grid", "spatial"]) {
  writeFileSync(`build/${name}.ts`, inlined(await compile(`assembly/${name}/index.ts`, "release", name)));
  await compile(`assembly/${name}/index.ts`, "checked", `${name}-checked`);
}

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["index", "kernels", "snapshot", "patch", "compile", "jit", "spatial"].map((name) => `src/${name}.ts`),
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
