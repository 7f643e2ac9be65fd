// Makes a case of any version of the game.
import type { Case } from "../../harness/case.js";
import { objectGame } from "./object-game.js";
import { type Game, recruiter, type Scene, sceneOf } from "./scene.js";

/** By then the crowd has its lasting shape, so a faster version does not get another scene by playing more frames. */
const SETTLING = 400;
/** Each version plays these before its checksum is taken, which puts shots in the air and loot on the ground. */
const LEAD_IN = 40;

function play({ systems }: Game, frames: number): void {
  for (let frame = 0; frame < frames; frame++) for (const name in systems) systems[name]();
}

/** The enemies of a game that has settled. Plain objects play it, so that a slow version need not. */
function settledScene(size: number): Scene {
  const game = objectGame(sceneOf(Array.from({ length: size }, recruiter(10))));
  play(game, SETTLING);
  return sceneOf(game.state().enemies);
}

/** The terms are exact, and so is their sum in any order. */
function termsOf(game: Game): number[] {
  const { enemies, others, gold, escaped } = game.state();
  return [
    ...enemies.map(({ x, y, kind, hp }) => x + 3 * y + 5 * kind + 7 * hp),
    ...others.map(({ x, y }) => x + 3 * y),
    gold,
    escaped,
  ];
}

export function played(start: (scene: Scene) => Game): (size: number) => Case {
  return (size) => {
    const game = start(settledScene(size));
    play(game, LEAD_IN);
    return { run: () => play(game, 1), systems: game.systems, xs: () => termsOf(game) };
  };
}
