// The inputs of the workloads that users write as loops. Each scene keeps moving for ever: no value dies away to a
// denormal, and entities stay out of step, so that the branches go on being taken.
import { random } from "../../data.js";
import { BURN, FULL_HP, KICK, SIDE } from "./constants.js";

export type Floats<Name extends string> = Record<Name, Float32Array>;
type Draw = (next: () => number) => number;

function floats<Name extends string>(size: number, draws: Record<Name, Draw>): Floats<Name> {
  const next = random(2);
  const columns = Object.entries<Draw>(draws).map(([name, draw]) => [
    name,
    Float32Array.from({ length: size }, () => draw(next)),
  ]);
  return Object.fromEntries(columns);
}

function between(low: number, high: number): Draw {
  return (next) => low + next() * (high - low);
}

const place = between(0, SIDE);
/** Fast enough to reach a wall against the drag. */
const speed: Draw = (next) => (next() < 0.5 ? -1 : 1) * between(KICK / 4, KICK)(next);
const age = between(0, 1);

export function balls(size: number): Floats<"x" | "y" | "vx" | "vy" | "age"> {
  return floats(size, { x: place, y: place, vx: speed, vy: speed, age });
}

export function spheres(size: number): Floats<"x" | "y" | "z" | "vx" | "vy" | "vz" | "age"> {
  return floats(size, { x: place, y: place, z: place, vx: speed, vy: speed, vz: speed, age });
}

/** The same, with the three axes of each vector side by side. */
export function interleavedSpheres(size: number): Floats<"pos" | "vel" | "age"> {
  const { x, y, z, vx, vy, vz, age } = spheres(size);
  const join = (...axes: Float32Array[]): Float32Array =>
    Float32Array.from({ length: size * 3 }, (_, i) => axes[i % 3][Math.floor(i / 3)]);
  return { pos: join(x, y, z), vel: join(vx, vy, vz), age };
}

/** Each has a top speed of its own, or they would all end up on one path. */
export function seekers(size: number): Floats<"x" | "y" | "vx" | "vy" | "top"> {
  return floats(size, { x: place, y: place, vx: speed, vy: speed, top: between(KICK / 2, KICK * 2) });
}

/** What the seekers chase. It leaps to the next corner every 64 frames. */
export class Quarry {
  x = 0;
  y = 0;
  private frame = 0;

  move(): this {
    this.frame = (this.frame + 1) & 255;
    this.x = (this.frame + 64) & 128 ? SIDE : 0;
    this.y = this.frame & 128 ? SIDE : 0;
    return this;
  }
}

export function turners(size: number): Floats<"x" | "y" | "angle" | "spin"> {
  return floats(size, { x: place, y: place, angle: between(-Math.PI, Math.PI), spin: between(0.5, 3) });
}

export function units(size: number): Floats<"heat" | "fuel"> & Record<"hp" | "burning", Uint8Array> {
  const next = random(3);
  return {
    ...floats(size, { heat: between(1, 10), fuel: between(8, 64) }),
    hp: Uint8Array.from({ length: size }, () => between(BURN, FULL_HP)(next)),
    burning: Uint8Array.from({ length: size }, () => Number(next() < 1 / (BURN + 1))),
  };
}

/** Every value of the columns, for the checksum. */
export function* valuesOf(...columns: Iterable<number>[]): Iterable<number> {
  for (const column of columns) yield* column;
}
