import { random } from "../../../bench/data.js";

/** Seeded choices. */
export class Dice {
  readonly fraction: () => number;

  constructor(seed: number) {
    this.fraction = random(Math.imul(seed, 0x9e3779b1));
  }

  below(n: number): number {
    return Math.floor(this.fraction() * n);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Calls one of the functions, in proportion to the weights. */
  weighted<T>(choices: [weight: number, make: () => T][]): T {
    let left = this.fraction() * choices.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of choices) {
      left -= weight;
      if (left < 0) return make();
    }
    throw new RangeError("No choice has a weight");
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  // `Array.from` is several times as slow, and the large tests call this millions of times.
  const made: T[] = [];
  for (let index = 0; index < Math.floor(count); index++) made.push(make(index));
  return made;
}
