import type { Variable } from "./tree.js";

/** The name of the field by which random programs search with `near`. */
export const POSITION = "pos";

const { fround } = Math;

/** A copy of an arena's entities, which the evaluator reads in place of the arena. */
export class Frozen {
  constructor(
    readonly handles: number[],
    readonly columns: Record<string, ArrayLike<number>>,
  ) {}

  read(handle: number, { name, width }: Variable): number[] | undefined {
    const row = this.handles.indexOf(handle);
    if (row < 0) return;
    return Array.from({ length: width || 1 }, (_, i) => this.columns[name][row * (width || 1) + i]);
  }

  /** The handles within the radius, by cell and then by row. A cell is as wide as the radius, and no position is on an edge. */
  near(centre: number[], radius: number): number[] {
    const positions = this.columns[POSITION];
    const square = (row, axis) => fround(fround(positions[row * 2 + axis] - fround(centre[axis])) ** 2);
    const cell = (row, axis) => Math.floor(positions[row * 2 + axis] / (radius || 1));
    return [...this.handles.keys()]
      .filter((row) => fround(square(row, 0) + square(row, 1)) <= radius * radius)
      .sort((a, b) => cell(a, 1) - cell(b, 1) || cell(a, 0) - cell(b, 0))
      .map((row) => this.handles[row]);
  }
}
