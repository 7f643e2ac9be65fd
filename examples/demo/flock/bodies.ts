// What the renderer needs of each version of the game.
import type { Body } from "./game/objects.js";

/** An x and a y for each entity, in both arrays. */
export interface Bodies {
  readonly pos: Float32Array;
  readonly vel: Float32Array;
}

/** A vector column is already laid out as a GPU wants it. */
export function bodiesOfArena(arena: { column(field: keyof Bodies): Float32Array }): Bodies {
  return { pos: arena.column("pos"), vel: arena.column("vel") };
}

let filled: Bodies = { pos: new Float32Array(), vel: new Float32Array() };

/** Objects have to be copied. The arrays are good until the next call. */
export function bodiesOfObjects(objects: readonly Body[]): Bodies {
  const length = objects.length * 2;
  if (filled.pos.length < length) filled = { pos: new Float32Array(length), vel: new Float32Array(length) };
  const { pos, vel } = filled;
  for (let i = 0; i < objects.length; i++) {
    const { x, y, vx, vy } = objects[i];
    pos[i * 2] = x;
    pos[i * 2 + 1] = y;
    vel[i * 2] = vx;
    vel[i * 2 + 1] = vy;
  }
  return { pos: pos.subarray(0, length), vel: vel.subarray(0, length) };
}
