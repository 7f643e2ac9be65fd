// The rules of the game. This file has no imports and its numbers are short, so that a bundler makes them literals,
// without which JavaScript's loops would be far slower.
export const SIGHT = 10;
/** The area for each bird, at which it starts with about ten others in sight. */
export const ROOM = 32;
export const SHY = 160;
export const ALIGN = 2;
export const GATHER = 3;
export const SLOWEST = 20;
export const FASTEST = 50;

/** One entity in this many is a missile. */
export const ARMED = 25;
export const THRUST = 150;
export const AGILITY = 12;
/** A missile starts at most this far from its target, so that about one in sixty hits in each frame. */
export const RANGE = 150;
export const BLAST = 4;
/** Seconds. */
export const FUEL = 3;
