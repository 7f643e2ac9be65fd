// The entities and the centres of the queries. Coordinates are multiples of 1/64, so every distance is exact.
import { random } from "../../data.js";

/** No two points are exactly this far apart, so it does not matter that d3-quadtree leaves the border out. */
export const RADIUS = 16.01;
const FOUND = 7;
const ENTITIES_A_QUERY = 5;

export class Spot {
  x: number;
  y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

export interface Scene {
  /** The side of the square, from the origin, over which the entities are spread evenly. */
  readonly side: number;
  readonly entities: Spot[];
  readonly centres: readonly Spot[];
}

export function sceneOf(size: number): Scene {
  const side = Math.ceil(Math.sqrt((size * Math.PI * RADIUS ** 2) / FOUND));
  const next = random(7);
  const coordinate = (): number => Math.floor(next() * side * 64) / 64;
  const spot = (): Spot => new Spot(coordinate(), coordinate());
  return {
    side,
    entities: Array.from({ length: size }, spot),
    centres: Array.from({ length: size / ENTITIES_A_QUERY }, spot),
  };
}

/** Removes the first entity as an arena does, by moving the last into its place, and adds a new one where it stood. */
export function replaceFirst(entities: Spot[]): void {
  const { x, y } = entities[0];
  entities[0] = entities[entities.length - 1];
  entities[entities.length - 1] = new Spot(x, y);
}
