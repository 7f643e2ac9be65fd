// The `ts` blocks of a page of the manual form one program, in which a line that ends in `// => value` is a claim.
import { readFileSync } from "node:fs";

const CLAIM = /^(\s*)(.+); \/\/ => (.+)$/gm;
const PRELUDE = `import { deepStrictEqual } from "node:assert";
let checks = 0;
function shown(actual: unknown, expected: unknown): void {
  deepStrictEqual(actual, expected);
  checks++;
}
`;

export function codeOf(page) {
  return Array.from(readFileSync(page, "utf8").matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join("\n");
}

/** TypeScript that checks each claim, and ends by printing how many it checked. */
export function withChecks(code) {
  return `${PRELUDE}${code.replace(CLAIM, "$1shown($2, $3);")}\nconsole.log(checks);`;
}

export function claimsIn(code) {
  return code.match(CLAIM).length;
}

export function checksIn(output) {
  return Number(output.split("\n").at(-1));
}
