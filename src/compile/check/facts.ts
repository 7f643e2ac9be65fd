// What is known wherever the source has come to, because of the conditions that led there.
import type { Term } from "./builder.js";

/** An operand of `&&`, `||`, `??` or `? :` counts only where a condition has that outcome. */
export interface Guard {
  readonly condition: Term;
  readonly outcome: boolean;
}

export function union(a: readonly number[] = [], b: readonly number[] = []): readonly number[] {
  return b.length === 0 ? a : [...new Set([...a, ...b])];
}

export class Facts {
  /** The identities of the entities and optional fields that are sure to be there. */
  found: readonly number[] = [];
  #guards: Guard[] = [];
  /** What each test from `testOf` proves, for as long as it does. */
  readonly #tests = new Map<number, number>();
  #lastTest = 0;

  /** Those since the start of the innermost function. */
  get guards(): readonly Guard[] {
    return this.#guards;
  }

  guarded<T>(guard: Guard, check: () => T): T {
    this.#guards.push(guard);
    const result = check();
    this.#guards.pop();
    return result;
  }

  /** For a fact that a write can end: what a `Proof` holds in its place, and which proves it until then. */
  testOf(fact: number): number {
    // Identities are never negative.
    this.#tests.set(--this.#lastTest, fact);
    return this.#lastTest;
  }

  /** What would be known with one side of a `Proof` too. */
  with(proved: readonly number[] = []): readonly number[] {
    return union(
      this.found,
      proved.map((test) => this.#tests.get(test) ?? test),
    );
  }

  learn(proved: readonly number[] | undefined): void {
    this.found = this.with(proved);
  }

  /** Ends the fact, and voids the tests of it so far. */
  forget(fact: number): void {
    this.found = this.found.filter((known) => known !== fact);
    for (const [test, proves] of this.#tests) if (proves === fact) this.#tests.delete(test);
  }

  /** Checks something with more that is sure to be there. What it learns or forgets counts only inside. */
  assuming<T>(proved: readonly number[] | undefined, check: () => T): T {
    const { found } = this;
    this.learn(proved);
    const result = check();
    this.found = found;
    return result;
  }

  /** Checks the body of a function, whose tests count only inside it. */
  inFunction<T>(check: () => T): T {
    const outer = this.#guards;
    this.#guards = [];
    const result = this.assuming([], check);
    this.#guards = outer;
    return result;
  }
}
