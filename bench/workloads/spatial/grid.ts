// A uniform grid over objects, filled by a counting sort. It knows the scene's bounds, and a cell is as wide as the radius.

import type { Cases } from "../../harness/case.js";
import { RADIUS, replaceFirst, type Scene, type Spot } from "./scenes.js";
import { casesFor, type Index } from "./work.js";

class Grid implements Index<Spot> {
  private readonly entities: Spot[];
  private readonly lines: number;
  /** Where each cell's entities begin in the sorted arrays. */
  private readonly starts: Int32Array;
  /** Each entity's cell. */
  private readonly cells: Int32Array;
  /** Sorted by cell: the entity's place in `entities`, and a copy of its position. */
  private readonly order: Int32Array;
  private readonly xs: Float32Array;
  private readonly ys: Float32Array;

  constructor({ entities, side }: Scene) {
    this.entities = entities;
    this.lines = Math.ceil(side / RADIUS);
    this.starts = new Int32Array(this.lines ** 2 + 1);
    this.cells = new Int32Array(entities.length);
    this.order = new Int32Array(entities.length);
    this.xs = new Float32Array(entities.length);
    this.ys = new Float32Array(entities.length);
    this.update();
  }

  update(): void {
    const { entities, starts, lines, cells, order, xs, ys } = this;
    replaceFirst(entities);
    starts.fill(0);
    for (let i = 0; i < entities.length; i++) {
      const { x, y } = entities[i];
      const cell = this.lineAt(y) * lines + this.lineAt(x);
      cells[i] = cell;
      starts[cell]++;
    }
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    for (let i = 0; i < entities.length; i++) {
      const at = --starts[cells[i]];
      order[at] = i;
      xs[at] = entities[i].x;
      ys[at] = entities[i].y;
    }
  }

  near({ x, y }: Spot): Spot[] {
    const { entities, starts, lines, order, xs, ys } = this;
    const left = this.lineAt(x - RADIUS);
    const right = this.lineAt(x + RADIUS);
    const top = this.lineAt(y - RADIUS);
    const bottom = this.lineAt(y + RADIUS);
    const found: Spot[] = [];
    for (let line = top; line <= bottom; line++) {
      const first = line * lines;
      for (let at = starts[first + left], end = starts[first + right + 1]; at < end; at++) {
        const dx = xs[at] - x;
        const dy = ys[at] - y;
        if (dx * dx + dy * dy <= RADIUS * RADIUS) found.push(entities[order[at]]);
      }
    }
    return found;
  }

  nearest({ x, y }: Spot): Spot | undefined {
    const { entities, starts, lines, order, xs, ys } = this;
    const left = this.lineAt(x - RADIUS);
    const right = this.lineAt(x + RADIUS);
    const top = this.lineAt(y - RADIUS);
    const bottom = this.lineAt(y + RADIUS);
    let best = -1;
    let least = RADIUS * RADIUS;
    for (let line = top; line <= bottom; line++) {
      const first = line * lines;
      for (let at = starts[first + left], end = starts[first + right + 1]; at < end; at++) {
        const dx = xs[at] - x;
        const dy = ys[at] - y;
        const square = dx * dx + dy * dy;
        if (square > least) continue;
        best = at;
        least = square;
      }
    }
    return best < 0 ? undefined : entities[order[best]];
  }

  positionOf(entity: Spot): Spot {
    return entity;
  }

  private lineAt(position: number): number {
    return Math.min(Math.max((position * (1 / RADIUS)) | 0, 0), this.lines - 1);
  }
}

export const cases: Cases = casesFor((scene) => new Grid(scene));
