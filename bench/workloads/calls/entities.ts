// The values of the entities. Objects are stored as they are made here, and an arena is given them to insert.
import type { Data } from "../../data.js";

export interface Point {
  x: number;
  y: number;
}

export interface Body extends Point {
  vx: number;
  vy: number;
}

export interface VectorBody {
  pos: Point;
  vel: Point;
}

export type Make<Entity> = (data: Data, i: number) => Entity;

export function body({ x, y, vx, vy }: Data, i: number): Body {
  return { x: x[i], y: y[i], vx: vx[i], vy: vy[i] };
}

export function vectorBody({ x, y, vx, vy }: Data, i: number): VectorBody {
  return { pos: { x: x[i], y: y[i] }, vel: { x: vx[i], y: vy[i] } };
}

/** What an entity adds to the checksum. */
export function share(entity: Body | VectorBody): number {
  return "pos" in entity ? entity.pos.x : entity.x;
}
