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
  /** The identities of the entities that are sure to be there. */
  found: readonly number[] = [];
  #guards: Guard[] = [];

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

  /** Checks something with more entities sure to be there. */
  assuming<T>(more: readonly number[] | undefined, check: () => T): T {
    const { found } = this;
    this.found = union(found, more);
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
