/** A number that only rises, and lifts those that were made from it. */
export class Level {
  value: number;
  #above: Level[] | undefined = [];

  /** At least `floor`, and never below any of `below`. */
  constructor(floor: number, below: readonly Level[] = []) {
    this.value = floor;
    for (const level of below) level.lifts(this);
  }

  /** For one that will never rise. It then keeps no hold on those above it, so it can outlive them. */
  fix(): void {
    this.#above = undefined;
  }

  lifts(other: Level): void {
    this.#above?.push(other);
    const due = [other];
    for (let level = due.pop(); level; level = due.pop()) {
      if (level.value >= this.value) continue;
      level.value = this.value;
      for (const next of level.#above ?? []) due.push(next);
    }
  }
}
