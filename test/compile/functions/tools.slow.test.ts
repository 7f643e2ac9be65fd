// Random functions, and the manual's, through every tool that may rewrite them before `compile` reads them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { projectWithTarball, run } from "../../support/install.js";
import { checksIn, claimsIn, codeOf, withChecks } from "../../support/snippets.js";
import { faultsAfter } from "./built.js";
import { TOOLS } from "./tools.js";

const { folder } = projectWithTarball();

/** A rule that ordinary code shares with a kernel, run both ways. */
const CHASE = `import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
function hurt(enemy, amount) {
  const soaked = Math.min(enemy.shield, amount);
  enemy.shield -= soaked;
  enemy.hp -= amount - soaked;
}
const step = (enemy, { dt, player, KINDS, hurt }) => {
  const dx = player.x - enemy.pos.x, dy = player.y - enemy.pos.y;
  const gap = Math.sqrt(dx * dx + dy * dy);
  if (gap < 30) hurt(enemy, 1);
  if (enemy.frozen || gap === 0) return;
  const step = (KINDS[enemy.kind].speed * dt) / gap;
  enemy.pos.x += dx * step;
  enemy.pos.y += dy * step;
};
const enemies = new Arena({ pos: "vec2", hp: "f32", shield: "f32", kind: "u8", frozen: "bool" });
for (let i = 0; i < 50; i++) enemies.insert({ pos: [i * 1.1, 4], hp: 9, shield: i / 7, kind: i % 2, frozen: i % 5 === 4 });
const twins = enemies.clone();
const bound = { player: { x: 0, y: 4 }, KINDS: [{ speed: 40 }, { speed: 75.5 }], hurt };
const chase = compile(enemies, { dt: "f64", ...bound }, step);
for (let frame = 0; frame < 20; frame++) {
  chase({ dt: 1 / 60 });
  for (const twin of twins.refs()) step(twin, { dt: 1 / 60, ...bound });
}
[...enemies.values()]; // => [...twins.values()]
`;

const PAGES = ["README.md", "docs/compile.md", "docs/guide.md", "docs/recipes.md"];
const PROGRAMS = { "the chase": CHASE, ...Object.fromEntries(PAGES.map((page) => [page, codeOf(page)])) };

describe.each(Object.keys(TOOLS))("through %s", (tool) => {
  test("random functions keep their bits", async () => {
    expect(await faultsAfter(tool, folder, 1, 300)).toEqual([]);
  });

  test.each(Object.keys(PROGRAMS))("the code of %s gives the results that it shows", async (name) => {
    const { code } = transformSync(withChecks(PROGRAMS[name]), { loader: "ts" });
    writeFileSync(join(folder, "built.js"), await TOOLS[tool](code, folder));
    expect(checksIn(run(folder, "node", "built.js"))).toBe(claimsIn(PROGRAMS[name]));
  });
});
