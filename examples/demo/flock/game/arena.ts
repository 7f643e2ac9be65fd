// The game with slot-arena. It uses only checked calls and two kernels.
import { Arena, vector } from "slot-arena";
import { compile, type Kernel } from "slot-arena/compile";
import { removeWhere, select } from "slot-arena/kernels";
import { AGILITY, ALIGN, BLAST, FASTEST, FUEL, GATHER, SHY, SIGHT, SLOWEST, THRUST } from "./constants.js";
import { type Game, Spawner } from "./spawner.js";

export const FLY = `let push = vec(0, 0);
let heading = vec(0, 0);
let offset = vec(0, 0);
let count = 0;
for (const other of birds.near("pos", pos, ${SIGHT})) {
  const away = pos - other.pos;
  push += away * (1 / (dot(away, away) + 1));
  heading += other.vel;
  offset += away;
  count++;
}
if (count > 0) {
  const align = heading / count - vel;
  const gather = -offset / count;
  vel += (push * ${SHY} + align * ${ALIGN} + gather * ${GATHER}) * dt;
}

const speed = length(vel);
if (speed > 0) vel *= clamp(speed, ${SLOWEST}, ${FASTEST}) / speed;
pos += vel * dt;

if (pos.x < 0 || pos.x > walls.x) vel.x = -vel.x;
if (pos.y < 0 || pos.y > walls.y) vel.y = -vel.y;
pos = clamp(pos, 0, walls);`;

const HOME = `const bird = birds.get(target);
if (!bird) {
  fuel = 0;
  return;
}
vel += (normalize(bird.pos - pos) * ${THRUST} - vel) * (${AGILITY} * dt);
pos += vel * dt;
hit = distance(pos, bird.pos) < ${BLAST};
fuel = hit ? 0 : fuel - dt;`;

const POINT = vector("f32", 2);
export const BIRD = { pos: POINT, vel: POINT } as const;
const MISSILE = { pos: POINT, vel: POINT, target: "handle", fuel: "f32", hit: "bool" } as const;

export class ArenaGame implements Game {
  readonly birds: Arena<typeof BIRD> = new Arena(BIRD);
  readonly missiles: Arena<typeof MISSILE> = new Arena(MISSILE);
  readonly spawner: Spawner;
  private fly = this.compileFlight(FLY);
  private readonly home = compile(this.missiles, { dt: "f32", birds: this.birds }, HOME);

  constructor(entities: number) {
    this.spawner = new Spawner(entities);
    this.spawn();
  }

  /** Gives the birds other rules. After a `SyntaxError` they keep those that they had. */
  setFlight(source: string): void {
    this.fly = this.compileFlight(source);
  }

  frame(dt: number): void {
    const { birds, missiles, spawner } = this;
    this.fly({ dt, walls: [spawner.width, spawner.height] });
    this.home({ dt });
    for (const missile of select(missiles, "hit", "==", true)) birds.remove(missiles.ref(missile).target);
    removeWhere(missiles, "fuel", "<=", 0);
    this.spawn();
  }

  restart(): void {
    this.birds.clear();
    this.missiles.clear();
    this.spawner.rewind();
    this.spawn();
  }

  *values(): Iterable<number> {
    for (const arena of [this.birds, this.missiles]) {
      for (const { pos, vel } of arena.values()) yield* [...pos, ...vel];
    }
  }

  private compileFlight(source: string): Kernel<{ dt: "f32"; walls: typeof POINT }> {
    return compile(this.birds, { dt: "f32", walls: POINT, birds: this.birds }, source);
  }

  private spawn(): void {
    const { birds, missiles, spawner } = this;
    while (birds.size < spawner.birds) {
      const { x, y, vx, vy } = spawner.bird();
      birds.insert({ pos: [x, y], vel: [vx, vy] });
    }
    while (missiles.size < spawner.missiles) {
      const target = birds.handleAt(spawner.victim());
      if (!target) return;
      const { pos } = birds.ref(target);
      const { x, y, vx, vy } = spawner.missile(pos[0], pos[1]);
      missiles.insert({ pos: [x, y], vel: [vx, vy], target, fuel: FUEL });
    }
  }
}
