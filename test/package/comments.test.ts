// A comment on a trick for speed ends with: The benchmark case "name" shows the gain.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CATALOG } from "../../bench/workloads/index.js";

function casesNamedIn(path) {
  const text = readFileSync(path, "utf8").replace(/\n *(\/\/|\*) /g, " ");
  const lists = Array.from(text.matchAll(/benchmark cases? ("[^"]+"(?:(?:, | and )"[^"]+")*)/g), ([, list]) => list);
  return lists.flatMap((list) => Array.from(list.matchAll(/"([^"]+)"/g), ([, name]) => name));
}

async function isCase(name) {
  const [workload] = name.split(":");
  return CATALOG.names.includes(workload) && name in (await CATALOG.casesOf("arena", workload));
}

test("each benchmark case that a comment names exists", async () => {
  const paths = ["src", "assembly"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith(".ts"));
  const named = paths.flatMap((path) => casesNamedIn(path).map((name) => ({ path, name })));
  const missing = [];
  for (const mention of named) if (!(await isCase(mention.name))) missing.push(mention);
  expect(named).not.toEqual([]);
  expect(missing).toEqual([]);
});
