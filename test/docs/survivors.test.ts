import { query } from "slot-arena";
import { checksum } from "slot-arena/snapshot";
import { beforeEach, expect, test } from "vitest";
import { createGame } from "../../examples/demo/survivors/game.js";
import { History } from "../../examples/demo/survivors/history.js";
import { FULL_HEALTH, VIEW } from "../../examples/demo/survivors/state.js";

const SEED = 7;
// One game serves every run, since a checksum covers the handles and so the arenas' ids.
const game = createGame(SEED);
const { world, player } = game;
const { enemies, hearts } = world.parts;
const history = new History(world);
const burning = query(enemies, { burning: true });

function restart(seed = SEED) {
  game.restart(seed);
  history.clear();
}
beforeEach(() => restart());

/** The player runs into the crowd, on a curve that depends only on the step. Returns the checksum at the end. */
function play(steps, modeAt = () => "kernels") {
  for (let i = 0; i < steps; i++) {
    history.save();
    game.stepCrowd(modeAt(player.steps));
    game.stepRest({ x: Math.cos(player.steps / 200), y: Math.sin(player.steps / 200) });
  }
  return checksum(world);
}

test("refs, kernels and a mix of both play the same game, with kills, fire and bites", () => {
  const first = [...enemies];
  const expected = play(240, () => "refs");
  expect(first.filter((enemy) => !enemies.has(enemy)).length).toBeGreaterThan(100);
  expect(burning.count()).toBeGreaterThan(50);
  expect(player.score).toBeGreaterThan(100);
  expect(player.hp).toBeLessThan(FULL_HEALTH);

  restart();
  expect(play(240, () => "kernels")).toBe(expected);
  restart();
  expect(play(240, (step) => (step % 70 < 50 ? "kernels" : "refs"))).toBe(expected);
});

test("another seed gives another game", () => {
  const expected = play(1);
  restart(SEED + 1);
  expect(play(1)).not.toBe(expected);
});

test("a rewind goes back one second and revives the killed, and the same input then plays the same game", () => {
  // The ring has 180 places, so this rewind crosses its end.
  const before = play(150);
  const [victim, values] = [burning.first(), enemies.get(burning.first())];
  const after = play(60);
  expect(enemies.status(victim)).toBe("stale");

  history.rewind();
  expect([checksum(world), player.steps]).toEqual([before, 150]);
  expect(enemies.get(victim)).toEqual(values);
  expect(play(60)).toBe(after);
});

test("rewinding stops at the oldest save, and at the start of the game", () => {
  const start = checksum(world);
  play(20);
  history.rewind();
  history.rewind();
  expect(checksum(world)).toBe(start);

  const oldest = play(10);
  play(180);
  for (let i = 0; i < 4; i++) history.rewind();
  expect(checksum(world)).toBe(oldest);
});

test("enemies that start almost on one spot spread out", () => {
  enemies.clear();
  const pile = Array.from({ length: 30 }, (_, i) => enemies.ref(enemies.insert({ pos: [600 + i / 9, i % 2], hp: 4 })));
  play(60);
  const gaps = pile.flatMap((a, i) => pile.slice(0, i).map((b) => Math.hypot(a.pos.x - b.pos.x, a.pos.y - b.pos.y)));
  expect(Math.min(...gaps)).toBeGreaterThan(8);
});

test.each(["refs", "kernels"])(
  "with %s, an enemy that is left behind comes back ahead, and a fire goes out",
  (mode) => {
    const straggler = enemies.ref(
      enemies.insert({ pos: [-VIEW * 1.3, 0], hp: 9, burning: { seconds: 1.49, jumps: 0 } }),
    );
    game.stepCrowd(mode);
    expect(straggler.pos.x).toBeGreaterThan(VIEW);
    expect(straggler.hp).toBeLessThan(9);
    expect(straggler.burning).toBe(null);
  },
);

test("a heart heals up to full health, and sets fire to those around", () => {
  const bystander = enemies.ref(enemies.insert({ pos: [100, 0], hp: 4 }));
  player.hp = FULL_HEALTH - 1;
  hearts.insert({ seconds: 1 });
  play(1);
  expect([player.hp, hearts.size]).toEqual([FULL_HEALTH, 0]);
  expect(bystander.burning).not.toBe(null);
});
