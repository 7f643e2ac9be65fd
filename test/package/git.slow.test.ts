import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { emptyProject, run } from "../support/install.js";

const [repository, consumer] = [emptyProject(), emptyProject()];

test("installing from a git URL builds the package", () => {
  // A repository of the working tree, so that uncommitted changes are tested too.
  const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) => run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "-m", "Working tree");

  run(consumer, "npm", "install", "--prefer-offline", "--no-audit", `git+${pathToFileURL(repository)}`);
  const program = 'import("slot-arena").then(({ Arena }) => console.log(new Arena({}).insertMany(3).length))';
  expect(run(consumer, "node", "-e", program)).toBe("3");
});
