// Tells when two values are sure to be equal, so that `if (ships.get(target))` also vouches for a second `ships.get(target)`.

import type { Value, Variable } from "./checked.js";
import { COPY } from "./operations.js";

/** How many operations deep two expressions are compared. */
const DEPTH = 6;

export function withoutCopies(value: Value): Value {
  let plain = value;
  while (plain.step === "compute" && plain.operation === COPY) [plain] = plain.args;
  return plain;
}

export class Identities {
  readonly #numbers = new Map<unknown, number>();
  /** The first read of each variable since it was last written. */
  readonly #firstReads = new Map<Variable, Value>();
  /** For a read, the first that gave the same value. */
  readonly #origins = new Map<Value, Value>();

  noteRead(variable: Variable, read: Value): void {
    const first = this.#firstReads.get(variable);
    if (first) this.#origins.set(read, first);
    else this.#firstReads.set(variable, read);
  }

  noteWrite(variable: Variable): void {
    this.#firstReads.delete(variable);
  }

  /** Values with the same number are equal. Those with different numbers may be too. */
  of(value: Value, depth: number = DEPTH): number {
    const plain = withoutCopies(value);
    const traits = depth > 0 ? this.#traits(plain, (part) => this.of(part, depth - 1)) : undefined;
    return this.#numberOf(traits ? `${plain.step} ${traits}` : (this.#origins.get(plain) ?? plain));
  }

  /** A number for something that is no value. */
  named(name: string): number {
    return this.#numberOf(name);
  }

  /** What settles the value, beside its kind of step. */
  #traits(value: Value, of: (part: Value) => number): number[] | undefined {
    switch (value.step) {
      case "constant":
        return [Object.is(value.value, -0) ? 1 : 0, value.value, value.type.rank.value];
      case "parameter":
        return [value.slot];
      case "self":
      case "row":
        return [];
      case "size":
        return [value.arena];
      case "length":
        return [value.table];
      case "candidate":
        return [value.search, value.offset, value.element];
      case "find":
        return [value.arena, of(value.handle)];
      case "rowAt":
        return [value.arena, of(value.index)];
      case "load":
        return [value.arena, value.source.place, value.element, of(value.row)];
      case "element":
        return [value.table, of(value.index)];
      case "compute":
        return value.args.length <= 3 ? [this.#numberOf(value.operation), ...value.args.map(of)] : undefined;
      default:
        return undefined;
    }
  }

  #numberOf(key: unknown): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#numbers.size);
    return this.#numbers.get(key) as number;
  }
}
