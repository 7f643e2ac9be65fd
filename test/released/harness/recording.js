// A release's recording is two files of sections, each under a line "# name". bytes.txt has a file that the release
// wrote, in base 64, for each of its formats. digests.txt has a digest of each step, for each scene.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hash } from "./text.js";

export const digestOf = (text) => hash(text).slice(-5);

function readSections(path, parse) {
  const sections = readFileSync(path, "utf8").split(/^# /m).slice(1);
  const split = sections.map((section) => section.trim().split(/\r?\n/));
  return Object.fromEntries(split.map(([name, ...lines]) => [name, parse(lines)]));
}

function writeSections(path, sections, format) {
  const wrap = (text) => text.replace(/.{1,120}/g, (line) => `${line.trim()}\n`);
  const texts = Object.entries(sections).map(([name, value]) => `# ${name}\n${wrap(format(value))}`);
  writeFileSync(path, texts.join(""));
}

export function readRecording(folder) {
  return {
    files: readSections(join(folder, "bytes.txt"), (lines) => new Uint8Array(Buffer.from(lines.join(""), "base64"))),
    digests: readSections(join(folder, "digests.txt"), (lines) => lines.join(" ").split(" ")),
  };
}

export function writeRecording(folder, { files, digests }) {
  mkdirSync(folder, { recursive: true });
  writeSections(join(folder, "bytes.txt"), files, (bytes) => Buffer.from(bytes).toString("base64"));
  writeSections(join(folder, "digests.txt"), digests, (list) => list.join(" "));
}
