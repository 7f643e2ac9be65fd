// The tools that rewrite a user's functions before `compile` reads them. Each takes a module's text and gives another.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { minifySync } from "@swc/core";
import { transformSync } from "esbuild";
import { createInstrumenter } from "istanbul-lib-instrument";
import { minify_sync } from "terser";
import { build } from "vite";
import { run } from "../../support/install.js";

type Tool = (module: string, folder: string) => string | Promise<string>;

function saved(folder: string, name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function vite(module: string, folder: string): Promise<string> {
  const input = saved(folder, "entry.js", module);
  const options = { write: false, modulePreload: false, rolldownOptions: { input, external: /^(slot-arena|node:)/ } };
  const { output } = await build({ root: folder, configFile: false, logLevel: "error", build: options });
  return output[0].code;
}

function tsc(module: string, folder: string): string {
  const compiler = resolve("node_modules/typescript/bin/tsc");
  run(folder, "node", compiler, saved(folder, "typed.ts", module), "--target", "es2020", "--noCheck");
  return readFileSync(join(folder, "typed.js"), "utf8");
}

/** tsx has no call that gives its output, so it runs a program that prints a function with the module inside. */
function tsx(module: string, folder: string): string {
  const imports = module.match(/^import .*;$/gm) ?? [];
  const rest = module.replace(/^import .*;$/gm, "");
  const program = `function all() {\n${rest}\n}\nwriteFileSync("printed.js", String(all));`;
  const file = saved(folder, "printing.ts", `import { writeFileSync } from "node:fs";\n${program}`);
  run(folder, "node", resolve("node_modules/tsx/dist/cli.mjs"), "--no-cache", file);
  // tsx keeps the names of functions with this helper, which it declares outside them.
  const keepName = `const __name = (f, value) => Object.defineProperty(f, "name", { value, configurable: true });`;
  return [...imports, keepName, `(${readFileSync(join(folder, "printed.js"), "utf8")})();`].join("\n");
}

export const TOOLS: Record<string, Tool> = {
  esbuild: (module) => transformSync(module, { minify: true, format: "esm" }).code,
  "esbuild for ES2020": (module) => transformSync(module, { minify: true, format: "esm", target: "es2020" }).code,
  terser: (module) => minify_sync(module, { module: true, ecma: 2020, compress: { passes: 2 } }).code,
  SWC: (module) => minifySync(module, { module: true, ecma: 2020, compress: true, mangle: true }).code,
  Vite: vite,
  tsc,
  tsx,
  Istanbul: (module) => createInstrumenter({ esModules: true }).instrumentSync(module, `${module.length}.js`),
};
