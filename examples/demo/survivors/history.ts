import { type GameWorld, STEPS_PER_SECOND } from "./state.js";

const SECONDS_KEPT = 3;

/** A world's last few seconds, in a ring of clones. They are made once, and each save overwrites the oldest. */
export class History {
  private readonly world: GameWorld;
  private readonly ring: GameWorld[];
  /** Where in the ring the next save goes. */
  private next = 0;
  /** How many steps it can go back. */
  private saved = 0;

  constructor(world: GameWorld) {
    this.world = world;
    this.ring = Array.from({ length: SECONDS_KEPT * STEPS_PER_SECOND }, () => world.clone());
  }

  /** Call it before each step. */
  save(): void {
    this.ring[this.next].copyFrom(this.world);
    this.next = (this.next + 1) % this.ring.length;
    this.saved = Math.min(this.saved + 1, this.ring.length);
  }

  /** Goes back one second, or as far as it can. Those who died in that time live again, under the same handles. */
  rewind(): void {
    const steps = Math.min(STEPS_PER_SECOND, this.saved);
    if (steps === 0) return;
    this.next = (this.next - steps + this.ring.length) % this.ring.length;
    this.saved -= steps;
    this.world.copyFrom(this.ring[this.next]);
  }

  clear(): void {
    this.saved = 0;
  }
}
