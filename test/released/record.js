// node test/released/record.js VERSION DIST OUT plays that release's scenes on the build in DIST, and writes the
// recording to the folder OUT. It also writes steps.txt, the results in full: compare those of two builds to see how a
// step differs.
import { existsSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { digestOf, writeRecording } from "./harness/recording.js";
import { RELEASES } from "./releases.js";

const ENTRY_POINTS = ["index", "kernels", "snapshot", "patch", "compile", "spatial"];

const [version, dist, out] = process.argv.slice(2);
const release = RELEASES.find((each) => each.version === version);
if (!release || !dist || !out) {
  throw new Error(`Usage: node test/released/record.js ${RELEASES.map((each) => each.version).join("|")} DIST OUT`);
}

// An early release lacks some entry points.
const paths = ENTRY_POINTS.map((name) => resolve(dist, `${name}.js`)).filter(existsSync);
if (paths.length === 0) throw new Error(`There is no build in ${dist}`);
const api = Object.assign({}, ...(await Promise.all(paths.map((path) => import(pathToFileURL(path).href)))));

const files = release.makeFiles(api);
const digests = {};
let full = "";
for (const scene of release.scenes) {
  const steps = [...scene.play(api, files)];
  digests[scene.name] = steps.map(({ text }) => digestOf(text));
  full += steps.map(({ name, text }, index) => `# ${scene.name}, step ${index}: ${name}\n${text}\n`).join("");
}
writeRecording(out, { files, digests });
writeFileSync(resolve(out, "steps.txt"), full);
