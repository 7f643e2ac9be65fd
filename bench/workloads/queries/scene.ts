// Which enemies burn and which are frozen, and the cases that follow from a contender's few operations.
import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

export interface Game<Enemy> {
  spawn(frozen: boolean): Enemy;
  ignite(enemies: readonly Enemy[]): void;
  putOut(enemies: readonly Enemy[]): void;
  /** hp -= damage * dt, for those that burn and are not frozen. */
  burn(): void;
  count(): number;
  hpOf(enemy: Enemy): number;
}

export const HP = 100.5;

/** Spawns the enemies, and gives them in a random order, in which every fifth is frozen. */
export function populate<Enemy>(game: Game<Enemy>, size: number): Enemy[] {
  const { picks } = dataFor(size);
  const places = Array.from(picks.keys());
  for (let i = 0; i < size; i++) [places[i], places[picks[i]]] = [places[picks[i]], places[i]];
  const enemies = places.slice() as Enemy[];
  for (const place of places) enemies[place] = game.spawn(place % 5 === 4);
  return enemies;
}

export function casesFor<Enemy>(newGame: (size: number) => Game<Enemy>): Cases {
  const steady =
    (work: "burn" | "count", burning: (size: number) => number) =>
    (size: number): Case => {
      const game = newGame(size);
      const enemies = populate(game, size);
      game.ignite(enemies.slice(0, burning(size)));
      return { run: game[work], xs: () => enemies.map(game.hpOf) };
    };
  const toggling = (size: number): Case => {
    const game = newGame(size);
    const enemies = populate(game, size);
    let [burning, next] = [enemies.slice(0, size / 10), enemies.slice(size / 10, size / 5)];
    game.ignite(burning);
    return {
      run() {
        game.putOut(burning);
        game.ignite(next);
        [burning, next] = [next, burning];
        game.burn();
      },
      xs: () => [game.count(), ...enemies.map(game.hpOf)],
    };
  };
  return {
    "query-loop": steady("burn", (size) => size / 20),
    // Two of the twelve are frozen.
    "query-rare": steady("burn", () => 12),
    "query-count": steady("count", (size) => size / 20),
    "query-toggle": toggling,
  };
}
