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

interface Extras {
  hp: number;
  alive: boolean;
  name: string;
}

export type Unit = Body & Extras;

export type Make<Entity> = (data: Data, i: number) => Entity;

/** The loops count the entities that have less. */
export const LOW_HP = 100;
const NAMES = ["scout", "archer", "knight", "healer"];

export function body({ x, y, vx, vy }: Data, i: number): Body {
  return { x: x[i], y: y[i], vx: vx[i], vy: vy[i] };
}

export function unit({ x, y, vx, vy }: Data, i: number): Unit {
  return { x: x[i], y: y[i], vx: vx[i], vy: vy[i], hp: i & 1023, alive: (i & 7) !== 0, name: NAMES[i & 3] };
}

export function vectorBody({ x, y, vx, vy }: Data, i: number): VectorBody {
  return { pos: { x: x[i], y: y[i] }, vel: { x: vx[i], y: vy[i] } };
}

export function vectorUnit({ x, y, vx, vy }: Data, i: number): VectorBody & Extras {
  const [pos, vel] = [
    { x: x[i], y: y[i] },
    { x: vx[i], y: vy[i] },
  ];
  return { pos, vel, hp: i & 1023, alive: (i & 7) !== 0, name: NAMES[i & 3] };
}

/** What an entity adds to the checksum. A body adds its x alone, as it does for every contender. */
export function share(entity: Body | Unit | VectorBody | (VectorBody & Extras)): number {
  const x = "pos" in entity ? entity.pos.x : entity.x;
  return "hp" in entity ? x + entity.hp + Number(entity.alive) + entity.name.charCodeAt(0) : x;
}
