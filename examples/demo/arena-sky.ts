import { Arena, type Handle } from "slot-arena";
import { add, addScaled, removeWhere, scale } from "slot-arena/kernels";
import { BURST, type Burst, DRAG, GRAVITY } from "./bursts.js";
import type { Canvas } from "./canvas.js";

export class ArenaSky {
  readonly sparks = new Arena({ x: "f32", y: "f32", vx: "f32", vy: "f32", life: "f32", hue: "u8" });

  get size(): number {
    return this.sparks.size;
  }

  update(dt: number): void {
    const { sparks } = this;
    add(sparks, "vy", GRAVITY * dt);
    scale(sparks, "vx", DRAG ** dt);
    scale(sparks, "vy", DRAG ** dt);
    addScaled(sparks, "x", "vx", dt);
    addScaled(sparks, "y", "vy", dt);
    add(sparks, "life", -dt);
    removeWhere(sparks, "life", "<=", 0, { keepOrder: false });
  }

  spawn(burst: Burst): void {
    this.sparks.insertMany(BURST, burst);
  }

  draw(canvas: Canvas): void {
    this.sparks.withColumns(({ x, y, hue, life }, size) => {
      for (let row = 0; row < size; row++) canvas.plot(x[row], y[row], hue[row], life[row]);
    });
  }

  nearest(toX: number, toY: number): Spark | undefined {
    const { x, y } = this.sparks.columns;
    const distance = (row: number): number => (x[row] - toX) ** 2 + (y[row] - toY) ** 2;
    let best = 0;
    for (let row = 1; row < this.size; row++) if (distance(row) < distance(best)) best = row;
    return this.sparks.handleAt(best);
  }
}

export type Spark = Handle<ArenaSky["sparks"]["schema"]>;
