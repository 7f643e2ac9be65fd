// The game with arrays of plain objects. A missile holds its target, which has a flag for being dead.
import { AGILITY, BLAST, FASTEST, FUEL, SLOWEST, THRUST } from "./constants.js";
import { createGrid, type Grid } from "./grid.js";
import { type Game, Spawner } from "./spawner.js";

export interface Body {
  x: number;
  y: number;
  vx: number;
  vy: number;
}

interface Bird extends Body {
  /** Its place in the array, or -1 once it is dead. */
  index: number;
}

interface Missile extends Body {
  readonly target: Bird;
  fuel: number;
  hit: boolean;
}

/** Leaves each body's acceleration in the grid, at its place. */
export function steer(grid: Grid, bodies: readonly Body[]): void {
  const { places, x, y, vx, vy } = grid;
  for (let i = 0; i < bodies.length; i++) places[i] = grid.cellAt(bodies[i].x, bodies[i].y);
  grid.sort(bodies.length);
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i];
    const place = places[i];
    x[place] = body.x;
    y[place] = body.y;
    vx[place] = body.vx;
    vy[place] = body.vy;
  }
  grid.steer();
}

export class ObjectGame implements Game {
  readonly birds: Bird[] = [];
  readonly missiles: Missile[] = [];
  readonly spawner: Spawner;
  private readonly grid: Grid;

  constructor(entities: number) {
    this.spawner = new Spawner(entities);
    this.grid = createGrid(this.spawner.birds, this.spawner.width, this.spawner.height);
    this.spawn();
  }

  frame(dt: number): void {
    steer(this.grid, this.birds);
    this.fly(dt);
    this.home(dt);
    this.remove();
    this.spawn();
  }

  restart(): void {
    this.birds.length = 0;
    this.missiles.length = 0;
    this.spawner.rewind();
    this.spawn();
  }

  *values(): Iterable<number> {
    for (const { x, y, vx, vy } of [...this.birds, ...this.missiles]) yield* [x, y, vx, vy];
  }

  private fly(dt: number): void {
    const { birds } = this;
    const { places, ax, ay } = this.grid;
    const { width, height } = this.spawner;
    for (let i = 0; i < birds.length; i++) {
      const bird = birds[i];
      let vx = bird.vx + ax[places[i]] * dt;
      let vy = bird.vy + ay[places[i]] * dt;
      const speed = Math.sqrt(vx * vx + vy * vy);
      if (speed > FASTEST || (speed < SLOWEST && speed > 0)) {
        const scale = (speed > FASTEST ? FASTEST : SLOWEST) / speed;
        vx *= scale;
        vy *= scale;
      }
      let x = bird.x + vx * dt;
      let y = bird.y + vy * dt;
      if (x < 0 || x > width) {
        x = x < 0 ? 0 : width;
        vx = -vx;
      }
      if (y < 0 || y > height) {
        y = y < 0 ? 0 : height;
        vy = -vy;
      }
      bird.x = x;
      bird.y = y;
      bird.vx = vx;
      bird.vy = vy;
    }
  }

  private home(dt: number): void {
    for (const missile of this.missiles) {
      const bird = missile.target;
      if (bird.index < 0) {
        missile.fuel = 0;
        continue;
      }
      const dx = bird.x - missile.x;
      const dy = bird.y - missile.y;
      const scale = THRUST / (Math.sqrt(dx * dx + dy * dy) || 1);
      missile.vx += (dx * scale - missile.vx) * (AGILITY * dt);
      missile.vy += (dy * scale - missile.vy) * (AGILITY * dt);
      missile.x += missile.vx * dt;
      missile.y += missile.vy * dt;
      missile.hit = (bird.x - missile.x) ** 2 + (bird.y - missile.y) ** 2 < BLAST * BLAST;
      missile.fuel = missile.hit ? 0 : missile.fuel - dt;
    }
  }

  private remove(): void {
    const { birds, missiles } = this;
    let kept = 0;
    for (const missile of missiles) {
      const { target } = missile;
      if (missile.fuel > 0) missiles[kept++] = missile;
      if (!missile.hit || target.index < 0) continue;
      const last = birds[birds.length - 1];
      birds[target.index] = last;
      last.index = target.index;
      target.index = -1;
      birds.pop();
    }
    missiles.length = kept;
  }

  private spawn(): void {
    const { birds, missiles, spawner } = this;
    while (birds.length < spawner.birds) {
      const { x, y, vx, vy } = spawner.bird();
      birds.push({ x, y, vx, vy, index: birds.length });
    }
    while (missiles.length < spawner.missiles) {
      const target = birds[spawner.victim()];
      const { x, y, vx, vy } = spawner.missile(target.x, target.y);
      missiles.push({ x, y, vx, vy, target, fuel: FUEL, hit: false });
    }
  }
}
