// The entities and the centres of the queries. Coordinates are multiples of 1/64, so every distance is exact.
import { random } from "../../data.js";

/** No two points are exactly this far apart, so it does not matter that d3-quadtree leaves the border out. */
export const RADIUS = 16.01;
export const K = 8;
const FOUND = 7;
const ENTITIES_A_QUERY = 5;
/** An empty strip down the middle, which no query reaches across. So the halves can move apart and keep their answers. */
const GAP = 17;

/** In 2D, z is 0. */
export class Spot {
  x: number;
  y: number;
  z: number;

  constructor(x: number, y: number, z: number) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
}

export interface Scene {
  readonly dimensions: 2 | 3;
  /** The side of the square or cube, from the origin, that holds an even scene. */
  readonly side: number;
  readonly entities: Spot[];
  readonly centres: readonly Spot[];
}

export function even(size: number, dimensions: 2 | 3): Scene {
  const inReach = dimensions === 2 ? Math.PI * RADIUS ** 2 : (4 / 3) * Math.PI * RADIUS ** 3;
  const filled = Math.ceil(((size * inReach) / FOUND) ** (1 / dimensions));
  const next = random(7);
  const coordinate = (): number => Math.floor(next() * filled * 64) / 64;
  const spot = (): Spot => {
    const x = coordinate();
    return new Spot(x < filled / 2 ? x : x + GAP, coordinate(), dimensions === 3 ? coordinate() : 0);
  };
  return {
    dimensions,
    side: filled + GAP,
    entities: Array.from({ length: size }, spot),
    centres: Array.from({ length: size / ENTITIES_A_QUERY }, spot),
  };
}

// The hard scenes give the answers of the even one, and so have its checksum.

/** The entities at NaN come on top of the size, so the time is for each entity that has a place. */
export function halfAtNaN(scene: Scene): Scene {
  const next = random(8);
  const nowhere = (): Spot => new Spot(Number.NaN, Number.NaN, 0);
  return { ...scene, entities: scene.entities.flatMap((at) => (next() < 0.5 ? [at, nowhere()] : [nowhere(), at])) };
}

export function withStray(scene: Scene): Scene {
  return { ...scene, entities: [...scene.entities, new Spot(1e30, 1e30, 0)] };
}

/** The right half moves 200,000 away, at a slant. */
export function inTwoClusters(scene: Scene): Scene {
  const moved = (at: Spot): Spot => (at.x < scene.side / 2 ? at : new Spot(at.x + 120_000, at.y + 160_000, at.z));
  return { ...scene, entities: scene.entities.map(moved), centres: scene.centres.map(moved) };
}

/** Removes the first entity as an arena does, by moving the last into its place, and adds a new one where it stood. */
export function replaceFirst(entities: Spot[]): void {
  const { x, y, z } = entities[0];
  entities[0] = entities[entities.length - 1];
  entities[entities.length - 1] = new Spot(x, y, z);
}
