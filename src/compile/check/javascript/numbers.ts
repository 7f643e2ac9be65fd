// The rules for numbers in a function, which are JavaScript's: every operation is in f64, except those on bits.
// An operand keeps the narrower type in which it was read, and is converted where it is used.
import { type Builder, scalarOf, type Term } from "../builder.js";
import type { Value } from "../checked.js";
import { DOUBLE, fixed, INT, numberType, plainType, SINGLE, type Type } from "../numbers.js";
import { AND, BINARY, COMPARISONS, COPY, NOT, type Operation, OR, SELECT, TRUTH } from "../operations.js";
import { constantOf } from "./values.js";

// Text's types may widen, but nothing widens these.
export const F64: Type = /* @__PURE__ */ fixed(/* @__PURE__ */ numberType(DOUBLE, true));
export const F32: Type = /* @__PURE__ */ fixed(/* @__PURE__ */ numberType(SINGLE, true));
export const I32: Type = /* @__PURE__ */ fixed(/* @__PURE__ */ numberType(INT, false));
export const BOOL: Type = /* @__PURE__ */ fixed(/* @__PURE__ */ plainType("bool"));
export const HANDLE_TYPE: Type = /* @__PURE__ */ fixed(/* @__PURE__ */ plainType("handle"));

/** A term, or a constant. */
export type Numeric = Term | number;

/** The operands of the value, if that operation made it. */
export function operandsIf(value: Value, operation: Operation): readonly Value[] | undefined {
  return value.step === "compute" && value.operation === operation ? value.args : undefined;
}

/** The type that holds all of these numbers. It stays known that they are handles, if they are. */
export function typeOfNumbers(terms: readonly Term[]): Type {
  const others = terms.filter((term) => !Object.is(constantOf(term), 0));
  return others.length > 0 && others.every(({ type }) => type.family === "handle") ? HANDLE_TYPE : F64;
}

export class Numbers {
  readonly #builder: Builder;

  constructor(builder: Builder) {
    this.#builder = builder;
  }

  /** The position that mistakes are put down to. */
  get at(): number {
    return this.#builder.at;
  }

  constant(value: number, type: Type = F64): Term {
    return { ...scalarOf({ step: "constant", type, at: this.#builder.at, value }), isUniform: true };
  }

  bool(value: boolean): Term {
    return this.constant(Number(value), BOOL);
  }

  /** The operands are converted to `within`. Constants are worked out here only where that gives the kernel's bits. */
  apply(operation: Operation, operands: readonly Numeric[], within: Type = F64, type: Type = within): Term {
    const terms = operands.map((operand) => (typeof operand === "number" ? this.constant(operand) : operand));
    const constants = terms.map(constantOf);
    const folded = constants.includes(undefined) ? undefined : operation.fold?.(...(constants as number[]));
    if (folded !== undefined) return this.constant(Number(folded), type);
    const args = terms.map(({ parts }) => parts[0]);
    const value = this.#builder.add({ step: "compute", type, at: this.#builder.at, operation, within, args });
    return { ...scalarOf(value), isUniform: terms.every(({ isUniform }) => isUniform) };
  }

  /** Any operator that takes two numbers and gives one, but `**`. */
  binary(a: Numeric, operator: string, b: Numeric): Term {
    if ("+-*/%".includes(operator)) return this.apply(BINARY[operator], [a, b]);
    return this.apply(BINARY[operator], [a, b], I32, operator === ">>>" ? F64 : I32);
  }

  /** `==` is the strict one. */
  compare(a: Numeric, operator: string, b: Numeric): Term {
    return this.apply(COMPARISONS[operator], [a, b], F64, BOOL);
  }

  double(term: Term): Term {
    return term.type === F64 ? term : this.apply(COPY, [term]);
  }

  truth(term: Term): Term {
    return term.type.family === "bool" ? term : this.apply(TRUTH, [term], F64, BOOL);
  }

  not(test: Term): Term {
    const negated = operandsIf(test.parts[0], NOT);
    return negated ? { ...test, parts: negated } : this.apply(NOT, [test], BOOL);
  }

  and(a: Term, b: Term): Term {
    return this.#logical(AND, 0, a, b);
  }

  or(a: Term, b: Term): Term {
    return this.#logical(OR, 1, a, b);
  }

  /** `decisive` is the operand that settles the result. */
  #logical(operation: Operation, decisive: number, a: Term, b: Term): Term {
    if (constantOf(a) !== undefined) return constantOf(a) === decisive ? a : b;
    if (constantOf(b) !== undefined) return constantOf(b) === decisive ? b : a;
    return this.apply(operation, [a, b], BOOL);
  }

  select(test: Term, yes: Numeric, no: Numeric, type: Type = F64): Term {
    const [a, b] = [yes, no].map((side) => (typeof side === "number" ? this.constant(side, type) : side));
    const [decided, first, second] = [test, a, b].map(constantOf);
    if (decided !== undefined) return decided ? a : b;
    if (a.parts[0] === b.parts[0] || (first !== undefined && Object.is(first, second))) return a;
    if (type.family === "bool") {
      if (second !== undefined) return second ? this.or(this.not(test), a) : this.and(test, a);
      if (first !== undefined) return first ? this.or(test, b) : this.and(this.not(test), b);
    }
    return this.apply(SELECT, [test, a, b], type);
  }
}
