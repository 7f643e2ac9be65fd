// Each `ts` block of the manual is compiled and run against the tarball. A page's blocks form one program, and a
// line that ends in `// => value` is checked. A `js` or `jsx` block needs another host: the browser tests run those
// for three.js, PixiJS and React, and the rest are only shown.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { projectWithTarball, run } from "../support/install.js";
import { checksIn, claimsIn, codeOf, withChecks } from "../support/snippets.js";

const { folder } = projectWithTarball();
const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test.each(PAGES.filter(codeOf))("the code in %s compiles, and gives the results that it shows", (page) => {
  const code = codeOf(page);
  writeFileSync(join(folder, "page.ts"), withChecks(code));
  const types = ["--typeRoots", resolve("node_modules/@types"), "--types", "node", "--skipLibCheck"];
  run(
    folder,
    "node",
    resolve("node_modules/typescript/bin/tsc"),
    "page.ts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...types,
  );
  expect(checksIn(run(folder, "node", "page.js"))).toBe(claimsIn(code));
});

test.each(PAGES)("each file that %s links to exists", (page) => {
  const targets = Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});

/** As GitHub makes them. */
const anchorsOf = (page) =>
  Array.from(readFileSync(page, "utf8").matchAll(/^#+ (.+)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("each heading that %s links to exists", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\(([\w/.-]+\.md)?#([^)]+)\)/g)];
  const broken = links.filter(
    ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
