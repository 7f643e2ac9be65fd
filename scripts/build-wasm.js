// Compiles assembly/ to build/: each binary, and a module that holds it as text.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { transform } from "esbuild";

const layout = await transform(readFileSync("assembly/layout.ts", "utf8"), { loader: "ts" });
const { STATIC_BYTES } = await import(`data:text/javascript,${encodeURIComponent(layout.code)}`);

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Where each piece of static data ends. It must be read before optimising, which drops the pieces that hold only zeros. */
function staticDataOf(module) {
  return Array.from({ length: module.getNumDataSegments() }, (_, i) => {
    const { offset, data } = module.getDataSegmentInfo(module.getDataSegmentByIndex(i));
    return offset + data.byteLength;
  });
}

/** Fails if the static data would reach into a segment's first block. */
async function compile(entry, target, name) {
  // Otherwise the loads in a disabled assertion stay, since they might trap.
  binaryen.setTrapsNeverHappen(target === "release");
  const file = `build/${name}.wasm`;
  const staticData = [];
  const { error } = await asc.main([entry, "--target", target, "--outFile", file], {
    stderr: process.stderr,
    transforms: [{ afterCompile: (module) => void staticData.push(...staticDataOf(module)) }],
  });
  if (error) throw error;
  const excess = Math.max(...staticData) - STATIC_BYTES;
  if (excess > 0) {
    const advice = target === "checked" ? "Shorten the messages of assertions" : "Use less";
    fail(
      `The static data of ${file} goes ${excess} bytes past STATIC_BYTES (${STATIC_BYTES}), into the first block. ` +
        `${advice}, or raise STATIC_BYTES in assembly/layout.ts.`,
    );
  }
  return { bytes: readFileSync(file), staticData };
}

function checkHasNoStaticData(name, { staticData }) {
  if (staticData.length === 0) return;
  fail(
    `build/${name}.wasm has static data, which would overwrite the core's, since they share each segment. ` +
      `Look in assembly/${name}/ and its imports for memory.data, an array or a string.`,
  );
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
const stamp = `slot-arena ${createHash("sha256").update(release.bytes).digest("hex").slice(0, 8)}`;
const binary = stamped(release.bytes, stamp);
writeFileSync("build/release.wasm", binary);
const checked = await compile("assembly/index.ts", "checked", "checked");
writeFileSync("build/checked.wasm", stamped(checked.bytes, stamp));
writeFileSync("build/binary.ts", `export const STAMP: string = "${stamp}";\n${inlined(binary)}`);
for (const name of ["near", "effects", "spatial"]) {
  const extension = await compile(`assembly/${name}/index.ts`, "release", name);
  checkHasNoStaticData(name, extension);
  writeFileSync(`build/${name}.ts`, inlined(extension.bytes));
  await compile(`assembly/${name}/index.ts`, "checked", `${name}-checked`);
}
