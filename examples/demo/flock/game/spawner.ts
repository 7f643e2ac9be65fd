import { ARMED, FASTEST, RANGE, ROOM, THRUST } from "./constants.js";

/** What every version of the game does. */
export interface Game {
  /** Birds flock, missiles home, those that meet are removed, and new ones take their places. */
  frame(dt: number): void;
  /** Goes back to the first frame. */
  restart(): void;
  /** The x, y, vx and vy of each bird, and then of each missile. */
  values(): Iterable<number>;
}

/** The size of a game, and where its entities start. The same calls give the same entities. */
export class Spawner {
  readonly birds: number;
  readonly missiles: number;
  readonly width: number;
  readonly height: number;
  /** The entity that was drawn last. */
  x = 0.5;
  y = 0.5;
  vx = 0.5;
  vy = 0.5;
  private state = 0;

  constructor(entities: number) {
    this.missiles = Math.round(entities / ARMED);
    this.birds = entities - this.missiles;
    this.height = Math.ceil(Math.sqrt((this.birds * ROOM) / 1.5));
    this.width = this.height * 1.5;
  }

  rewind(): void {
    this.state = 0;
  }

  bird(): this {
    this.x = this.next() * this.width;
    this.y = this.next() * this.height;
    return this.head(FASTEST * 0.7);
  }

  /** The row of the bird that the next missile is for. */
  victim(): number {
    return Math.floor(this.next() * this.birds);
  }

  /** A missile that is heading for that place. */
  missile(x: number, y: number): this {
    const seconds = (this.next() * RANGE) / THRUST;
    this.head(THRUST);
    this.x = x - this.vx * seconds;
    this.y = y - this.vy * seconds;
    return this;
  }

  private head(speed: number): this {
    const angle = this.next() * 2 * Math.PI;
    this.vx = Math.cos(angle) * speed;
    this.vy = Math.sin(angle) * speed;
    return this;
  }

  private next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (this.state >>> 0) / 2 ** 32;
  }
}
