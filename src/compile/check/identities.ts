// Tells when two values are sure to be equal, so that `if (ships.get(target))` also vouches for a second `ships.get(target)`.

import type { OperationName } from "../ir/operations.js";
import type { Value, Variable } from "./checked.js";
import { COPY } from "./operations.js";

const COMMUTATIVE: readonly OperationName[] = [
  "add",
  "multiply",
  "min",
  "max",
  "and",
  "or",
  "xor",
  "equal",
  "notEqual",
];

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
  /** For the read of a local in which paths meet: the values that they bring, and the tests that parted them. */
  readonly #joins = new Map<Value, { readonly values: readonly Value[]; readonly tests: readonly Value[] }>();
  readonly #known = new Map<Value, number>();
  readonly #firstResults = new Map<string, readonly Value[]>();
  /** Also takes values for equal that are only likely to be. That may refuse a source, and never shapes its code. */
  readonly likely: Identities;
  /** How many writes to the own entity have been noted. */
  ownWrites = 0;

  constructor(isSure = true) {
    this.likely = isSure ? new Identities(false) : this;
  }

  get #isSure(): boolean {
    return this.likely !== this;
  }

  noteRead(variable: Variable, read: Value): void {
    if (this.#isSure) this.likely.noteRead(variable, read);
    const first = this.#firstReads.get(variable);
    if (first) this.#origins.set(read, first);
    else this.#firstReads.set(variable, read);
  }

  noteWrite(variable: Variable): void {
    if (this.#isSure) this.likely.noteWrite(variable);
    if (variable.column) this.ownWrites++;
    this.#firstReads.delete(variable);
  }

  /** A call gives what the first with that `name` and equal `inputs` gave, so those must be all that it depends on. */
  noteCall(name: unknown, inputs: readonly (Value | string)[], results: readonly Value[]): void {
    if (this.#isSure) this.likely.noteCall(name, inputs, results);
    const numbers = inputs.map((input) => (typeof input === "string" ? this.named(input) : this.of(input)));
    const key = `call ${this.#numberOf(name)} ${numbers}`;
    const first = this.#firstResults.get(key);
    if (!first) this.#firstResults.set(key, results);
    else {
      for (const [i, result] of results.slice(0, first.length).entries()) {
        const plain = this.#plain(result);
        if (this.#isSure || !this.#known.has(plain)) this.#known.set(plain, this.of(first[i]));
      }
    }
  }

  /** If only one path brings a value, as for an entity or null, then the read is that value wherever it is used. */
  noteJoin(read: Value, values: readonly Value[], tests: readonly Value[]): void {
    this.#joins.set(read, { values, tests });
  }

  #plain(value: Value): Value {
    for (let plain = withoutCopies(value); ; ) {
      const values = this.#joins.get(plain)?.values;
      if (values?.length !== 1) return plain;
      plain = withoutCopies(values[0]);
    }
  }

  /** For either end of a loop that may write anything. */
  forgetReads(): void {
    this.#firstReads.clear();
    // A field is likely to stay as it is until a write to it is noted.
    const reads = this.likely.#firstReads;
    for (const variable of reads.keys()) if (!variable.column) reads.delete(variable);
  }

  /** Values with the same number are equal. Those with different numbers may be too. */
  of(value: Value): number {
    const known = this.#known;
    // Not by recursion, since a chain of operations may be thousands long.
    const waiting = [this.#plain(value)];
    while (waiting.length > 0) {
      const plain = waiting[waiting.length - 1];
      if (known.has(plain)) {
        waiting.pop();
        continue;
      }
      const count = waiting.length;
      const traits = this.#traits(plain, (part) => known.get(this.#plain(part)) ?? waiting.push(this.#plain(part)));
      if (waiting.length > count) continue;
      known.set(plain, this.#numberOf(traits ? `${plain.step} ${traits}` : (this.#origins.get(plain) ?? plain)));
    }
    return known.get(this.#plain(value)) as number;
  }

  /** A number for something that is no value. */
  named(name: string | object): number {
    return this.#numberOf(name);
  }

  /** What settles the value, beside its kind of step. */
  #traits(value: Value, of: (part: Value) => number): number[] | undefined {
    switch (value.step) {
      case "constant":
        return [Object.is(value.value, -0) ? 1 : 0, value.value, this.#isSure ? value.type.rank.value : 0];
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
      case "compute": {
        const args = value.args.map(of);
        if (COMMUTATIVE.includes(value.operation.name)) args.sort((a, b) => a - b);
        return [this.#numberOf(value.operation), ...args];
      }
      case "read": {
        const join = this.#joins.get(value);
        return join && [join.values.length, ...join.values.map(of), ...join.tests.map(of)];
      }
      default:
        return undefined;
    }
  }

  #numberOf(key: unknown): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#numbers.size);
    return this.#numbers.get(key) as number;
  }
}
