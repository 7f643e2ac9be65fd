// The bundler makes a shared constant a literal, as it would be in a rival's own file, only if its file has no imports
// and it is at most eight characters long. Otherwise it becomes a variable, which makes JavaScript's loops far slower.
export const SIDE = 128;
export const GRAVITY = 32;
export const DRAG = 0.999;
/** The speed at which a wall sends a ball back, which makes up for the drag. About 1% meet a wall in each frame. */
export const KICK = 64;
/** This holds about a fifth of the seekers at their top speed. */
export const PULL = 64;
export const SPEED = 8;
export const COOLING = 0.99;
/** A unit heals by 1 up to this, and then burns down by BURN, so that a ninth are burning. */
export const FULL_HP = 200;
export const BURN = 8;
