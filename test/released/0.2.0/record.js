// node test/released/0.2.0/record.js DIST OUT writes the recordings of the build in DIST to the folder OUT.
// It also writes calls.txt, the results in full: compare those of two builds to see how a call differs.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { makeFiles } from "./formats.js";
import { replay, SCENES } from "./replay.js";

const [dist, out] = process.argv.slice(2);
if (!dist || !out) throw new Error("Usage: node test/released/0.2.0/record.js DIST OUT");

const load = (name) => import(pathToFileURL(resolve(dist, `${name}.js`)).href);
const api = Object.assign({}, ...(await Promise.all(["index", "kernels", "snapshot", "patch", "compile"].map(load))));
const section = (name, text) => `# ${name}\n${text.replace(/.{1,120}/g, (line) => `${line.trim()}\n`)}`;

const files = makeFiles(api);
const bytes = Object.entries(files).map(([name, file]) => section(name, Buffer.from(file).toString("base64")));
let digests = "";
let full = "";
for (const scene of SCENES) {
  const calls = [...replay(api, scene, files)];
  digests += section(scene.name, calls.map(({ digest }) => digest).join(" "));
  full += calls.map(({ name, text }, index) => `# ${scene.name}, call ${index}: ${name}\n${text}\n`).join("");
}
mkdirSync(out, { recursive: true });
writeFileSync(resolve(out, "bytes.txt"), bytes.join(""));
writeFileSync(resolve(out, "digests.txt"), digests);
writeFileSync(resolve(out, "calls.txt"), full);
