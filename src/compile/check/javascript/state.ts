// What is known at one point of a function: the value of each variable, and the outcomes of the tests on the way there.
import type { Value } from "../checked.js";
import type { Identities } from "../identities.js";
import { AND, NOT, OR } from "../operations.js";
import { operandsIf } from "./numbers.js";
import type { JsValue } from "./values.js";

/** One variable of one call. */
export interface Slot {
  readonly isConstant: boolean;
}

/** How many `!`, `&&` and `||` deep a test is followed. To miss an outcome costs only a `select`. */
const DEPTH = 6;
/** Only the latest outcomes are kept, since each branch copies them. */
const MAX_OUTCOMES = 256;

const keys = /* @__PURE__ */ new WeakMap<Value, number>();

export class State {
  readonly values: Map<Slot, JsValue>;
  readonly #identities: Identities;
  readonly #outcomes: Map<number, { readonly test: Value; readonly outcome: boolean }>;

  constructor(identities: Identities, source?: State) {
    this.values = new Map(source?.values);
    this.#identities = identities;
    this.#outcomes = new Map(source ? source.#outcomes : []);
  }

  /** A test that is made twice has one key, so after `if (other.burning)` its members are there for sure. */
  #keyOf(test: Value): number {
    if (!keys.has(test)) keys.set(test, this.#identities.of(test));
    return keys.get(test) as number;
  }

  assume(test: Value, outcome: boolean, depth: number = DEPTH): void {
    const outcomes = this.#outcomes;
    outcomes.set(this.#keyOf(test), { test, outcome });
    if (outcomes.size > MAX_OUTCOMES) outcomes.delete(outcomes.keys().next().value as number);
    if (depth === 0) return;
    for (const arg of operandsIf(test, NOT) ?? []) this.assume(arg, !outcome, depth - 1);
    for (const arg of operandsIf(test, outcome ? AND : OR) ?? []) this.assume(arg, outcome, depth - 1);
  }

  /** Those whose outcomes are known here. */
  get tests(): Value[] {
    return Array.from(this.#outcomes.values(), ({ test }) => test);
  }

  /** Undefined if the bool may be either here. */
  outcomeOf(test: Value, depth: number = DEPTH): boolean | undefined {
    if (test.step === "constant") return test.value !== 0;
    const known = this.#outcomes.get(this.#keyOf(test))?.outcome;
    if (known !== undefined || depth === 0 || test.step !== "compute") return known;
    const { operation, args } = test;
    if (operation !== NOT && operation !== AND && operation !== OR) return undefined;
    const outcomes = args.map((arg) => this.outcomeOf(arg, depth - 1));
    if (operation !== NOT && outcomes.includes(operation === OR)) return operation === OR;
    if (outcomes.includes(undefined)) return undefined;
    return operation === NOT ? !outcomes[0] : outcomes[0];
  }

  /** The value without the cases that cannot hold here. */
  narrowed(value: JsValue): JsValue {
    if (value.kind !== "mixed") return value;
    const outcomes = value.cases.map(({ when }) => this.outcomeOf(when.parts[0]));
    if (outcomes.includes(true)) return value.cases[outcomes.indexOf(true)].value;
    const cases = value.cases.filter((_, i) => outcomes[i] === undefined);
    return cases.length > 1 ? { kind: "mixed", cases } : (cases[0] ?? value.cases[0]).value;
  }
}
