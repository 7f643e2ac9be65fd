import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { runs } from "./test/support/runs.js";

const source = (name: string): string => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url));

/** Only `npm run test:all` runs these files. It also lengthens the random tests: see test/support/runs.ts. */
const SLOW = "test/**/*.slow.test.ts";

export default defineConfig({
  resolve: {
    alias: [
      { find: /^slot-arena$/, replacement: source("index") },
      { find: /^slot-arena\/(kernels|snapshot|patch|compile|jit|spatial)$/, replacement: source("$1") },
    ],
  },
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser/**", SLOW],
          typecheck: { enabled: true, include: ["test/types/*.test-d.ts"], tsconfig: "test/types/tsconfig.json" },
        },
      },
      {
        extends: true,
        test: {
          name: "jit",
          // `npm test` repeats only the tests of the calls that the jit replaces.
          include: runs(
            [
              "test/model/*.test.ts",
              "test/arena/{insertion,values,defaults}.test.ts",
              "test/schema/{fields,named-vectors}.test.ts",
            ],
            ["test/{arena,schema,model,released}/**/*.test.ts", "test/{showing,frameworks,handle}.test.ts"],
          ),
          exclude: [SLOW],
          setupFiles: ["test/support/jit.ts"],
        },
      },
      { extends: true, test: { name: "slow", include: [SLOW] } },
      { extends: true, test: { name: "browser", include: ["test/browser/*.test.ts"], fileParallelism: false } },
    ],
  },
});
