// The inputs of the workloads in which entities read other entities. Only the game moves anything, so that a faster
// contender does not get a more crowded scene.
import { SIGHT } from "../../../examples/demo/flock/game/constants.js";
import type { Game } from "../../../examples/demo/flock/game/spawner.js";
import { DT, random } from "../../data.js";
import type { Case } from "../../harness/case.js";

export interface Cloud {
  readonly side: number;
  /** Interleaved. */
  readonly pos: Float32Array;
  readonly vel: Float32Array;
}

/** Points in a square or a cube, each with about that many others in sight. */
export function cloud(size: number, dimensions: 2 | 3, neighbours: number, seed = 4): Cloud {
  const inSight = dimensions === 2 ? Math.PI * SIGHT ** 2 : (4 / 3) * Math.PI * SIGHT ** 3;
  const side = Math.ceil(((size * inSight) / neighbours) ** (1 / dimensions));
  const next = random(seed);
  const floats = (low: number, span: number): Float32Array =>
    Float32Array.from({ length: size * dimensions }, () => low + next() * span);
  return { side, pos: floats(0, side), vel: floats(-32, 64) };
}

export function axisOf(vectors: Float32Array, axis: number, dimensions: number): Float32Array {
  return vectors.filter((_, i) => i % dimensions === axis);
}

/** For a checksum in which opposite values do not cancel. */
export function* sizesOf(...columns: Iterable<number>[]): Iterable<number> {
  for (const column of columns) for (const value of column) yield Math.abs(value);
}

/** Flocks thicken as the game goes on, so every contender plays the same first frames over and over. */
const FRAMES = 32;

export function played(game: Game): Case {
  let frame = 0;
  return {
    reset() {
      if (++frame % FRAMES === 0) game.restart();
    },
    run: () => game.frame(DT),
    xs() {
      // With the two runs of every checksum, that makes four frames.
      game.frame(DT);
      game.frame(DT);
      return sizesOf(game.values());
    },
  };
}
