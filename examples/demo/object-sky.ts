import { BURST, type Burst, DRAG, GRAVITY } from "./bursts.js";
import type { Canvas } from "./canvas.js";

// A class, since a literal would share its hidden class with a burst, whose arrays would make the engine box each number.
class Spark {
  x: number;
  y: number;
  vx: number;
  vy: number;
  life: number;
  hue: number;

  constructor({ x, y, hue, vx, vy, life }: Burst, i: number) {
    this.x = x;
    this.y = y;
    this.vx = vx[i];
    this.vy = vy[i];
    this.life = life[i];
    this.hue = hue;
  }
}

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

  spawn(burst: Burst): void {
    for (let i = 0; i < BURST; i++) this.#sparks.push(new Spark(burst, i));
  }

  draw(canvas: Canvas): void {
    for (const { x, y, hue, life } of this.#sparks) canvas.plot(x, y, hue, life);
  }
}
