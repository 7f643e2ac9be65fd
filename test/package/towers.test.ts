// The benchmark's tower-defence game, which is written several ways.
import { expect, test } from "vitest";
import { bitecsGame } from "../../bench/workloads/towers/bitecs-game.js";
import { functionGame } from "../../bench/workloads/towers/function-game.js";
import { kootaGame } from "../../bench/workloads/towers/koota-game.js";
import { objectGame } from "../../bench/workloads/towers/object-game.js";
import { refGame } from "../../bench/workloads/towers/ref-game.js";
import { recruiter, sceneOf } from "../../bench/workloads/towers/scene.js";
import { textGame } from "../../bench/workloads/towers/text-game.js";

/** The state after 150 frames, in an order that does not depend on the version. */
function outcomeOf(start) {
  const game = start(sceneOf(Array.from({ length: 2000 }, recruiter(1))));
  for (let frame = 0; frame < 150; frame++) for (const name in game.systems) game.systems[name]();
  const { enemies, others, gold, escaped } = game.state();
  return {
    enemies: enemies.map(({ x, y, kind, hp }) => `${x} ${y} ${kind} ${hp}`).sort(),
    others: others.map(({ x, y }) => `${x} ${y}`).sort(),
    gold,
    escaped,
  };
}

const expected = outcomeOf(objectGame);

test.each([
  ["refs", refGame],
  ["bitECS", bitecsGame],
  ["koota", kootaGame],
  // The index breaks ties by another rule, but this scene has none that matters.
  ["function kernels", functionGame],
  ["kernels in text", textGame],
])("the game on %s ends exactly as it does on plain objects", (_, start) => {
  expect(Math.min(expected.gold, expected.escaped)).toBeGreaterThan(20);
  expect(outcomeOf(start)).toEqual(expected);
});
