import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { emptyProject, run } from "../support/install.js";
import { checksIn, claimsIn, codeOf, withChecks } from "../support/snippets.js";

const [repository, consumer] = [emptyProject(), emptyProject()];

test("installed from a git URL, the package runs the README's steps", () => {
  // A repository of the working tree, so that uncommitted changes are tested too.
  const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) => run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "-m", "Working tree");

  run(consumer, "npm", "install", "--prefer-offline", "--no-audit", `git+${pathToFileURL(repository)}`);
  const steps = codeOf("README.md");
  // The README says to paste them into a JavaScript file.
  writeFileSync(join(consumer, "ships.mjs"), steps);
  run(consumer, "node", "ships.mjs");
  writeFileSync(join(consumer, "checked.mjs"), transformSync(withChecks(steps), { loader: "ts" }).code);
  expect(checksIn(run(consumer, "node", "checked.mjs"))).toBe(claimsIn(steps));
});
