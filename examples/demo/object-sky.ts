import { BURST, type Burst, DRAG, GRAVITY } from "./bursts.js";
import type { Canvas } from "./canvas.js";

type Spark = Record<keyof Burst, number>;

/** The same simulation over an array of objects. */
export class ObjectSky {
  readonly #sparks: Spark[] = [];

  get size(): number {
    return this.#sparks.length;
  }

  update(dt: number): void {
    const sparks = this.#sparks;
    const drag = DRAG ** dt;
    for (let i = sparks.length - 1; i >= 0; i--) {
      const spark = sparks[i];
      spark.vx *= drag;
      spark.vy = (spark.vy + GRAVITY * dt) * drag;
      spark.x += spark.vx * dt;
      spark.y += spark.vy * dt;
      spark.life -= dt;
      if (spark.life > 0) continue;
      sparks[i] = sparks[sparks.length - 1];
      sparks.pop();
    }
  }

  spawn({ x, y, hue, vx, vy, life }: Burst): void {
    for (let i = 0; i < BURST; i++) this.#sparks.push({ x, y, hue, vx: vx[i], vy: vy[i], life: life[i] });
  }

  draw(canvas: Canvas): void {
    for (const { x, y, hue, life } of this.#sparks) canvas.plot(x, y, hue, life);
  }
}
