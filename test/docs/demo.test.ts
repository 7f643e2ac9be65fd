import { expect, test } from "vitest";
import { nearestBird } from "../../examples/demo/flock/follower.js";
import { ArenaGame } from "../../examples/demo/flock/game/arena.js";
import { ObjectGame } from "../../examples/demo/flock/game/objects.js";

// The arena computes in f32 and the objects in f64. Positions reach 300 and speeds 150, and a bird flies 0.5 a frame.
const TOLERANCE = 0.01;

test("the demo's two games agree on every entity after frames in which birds are hit", () => {
  const [arena, objects] = [new ArenaGame(2000), new ObjectGame(2000)];
  const first = [...arena.birds];
  for (let frame = 0; frame < 6; frame++) {
    arena.frame(1 / 60);
    objects.frame(1 / 60);
  }
  expect(first.filter((bird) => !arena.birds.has(bird)).length).toBeGreaterThanOrEqual(5);

  const [actual, expected] = [[...arena.values()], [...objects.values()]];
  expect([actual.length, expected.length]).toEqual([8000, 8000]);
  expect(Math.max(...actual.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(TOLERANCE);
});

test("a click picks the bird that is nearest now, also from a corner", () => {
  const game = new ArenaGame(2000);
  const { birds, spawner } = game;
  for (const [x, y] of [
    [0.25, 0.7],
    [0.25, 0.7],
    [0, 0],
    [1, 1],
  ]) {
    for (let frame = 0; frame < 20; frame++) game.frame(1 / 30);
    const gaps = Array.from(birds.values(), ({ pos }) =>
      Math.hypot(pos[0] - x * spawner.width, pos[1] - y * spawner.height),
    );
    expect(nearestBird(game, x, y)).toBe(birds.handleAt(gaps.indexOf(Math.min(...gaps))));
  }
});
