// The inputs and constants that the contenders share.
import { dataFor, random } from "../../data.js";

/** The field has this many tiles each way, and covers the positions of `dataFor`. */
export const FIELD_SIDE = 256;
export const TILE = 16;
/** The share of the wanted velocity that is taken up in a run. */
export const AGILITY = 0.25;

export const CONDUCTION = 0.125;

export interface FlowScene {
  /** A direction for each tile, interleaved. */
  readonly flow: Float32Array;
  readonly speeds: Float32Array;
  /** For each entity, an index into `speeds`. */
  readonly kind: Uint8Array;
}

export function flowScene(size: number): FlowScene {
  const next = random(6);
  const speeds = Float32Array.from({ length: 8 }, (_, kind) => 20 + kind * 5);
  return {
    flow: Float32Array.from({ length: FIELD_SIDE * FIELD_SIDE * 2 }, () => next() * 2 - 1),
    speeds,
    kind: Uint8Array.from({ length: size }, () => next() * speeds.length),
  };
}

/** The largest square of at most `size` cells. Those at its edge keep their heat. */
export function plate(size: number): { side: number; heat: Float32Array } {
  const side = Math.floor(Math.sqrt(size));
  return { side, heat: dataFor(size).life.slice(0, side * side) };
}

export function interleaved(x: Float32Array, y: Float32Array): Float32Array {
  return Float32Array.from({ length: x.length * 2 }, (_, i) => (i & 1 ? y : x)[i >> 1]);
}

/** For the checksum: a square shows where the heat lies, which a plain sum would not. */
export function squaresOf(values: Float32Array): number[] {
  return Array.from(values, (value) => value * value);
}
