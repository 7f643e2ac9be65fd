// Builds the steps of a program from terms, which may still be vectors. Constants are worked out on the way.

import type { Program } from "../ir/program.js";
import { Mistake, tooLarge } from "../mistake.js";
import type { Step, Value, Variable } from "./checked.js";
import { Identities } from "./identities.js";
import { lower } from "./lower.js";
import {
  foldsToInt,
  INT,
  mayHaveFraction,
  numberType,
  plainType,
  type Type,
  typeOfConstants,
  widest,
} from "./numbers.js";
import { COPY, type Operation, SELECT, TRUTH } from "./operations.js";

/** Room for 200,000 steps, which every release accepts, and for those that make a whole `dot` or `cross` exact. */
const MAX_STEPS = 240_000;

/** A scalar or a vector. */
export interface Term {
  /** Tells it from the other operands. */
  readonly kind?: undefined;
  readonly type: Type;
  readonly parts: readonly Value[];
  /** A vector of one element is not a scalar. */
  readonly isVector: boolean;
  /** Whether it is made of constants and parameters alone. */
  readonly isUniform: boolean;
  /**
   * For constants that come from a `const`, or from a literal with a point or an exponent. What is worked out from them
   * is an int only if the operation gives one, where other constants are ints whenever they fit.
   */
  readonly keepsType?: boolean;
  readonly proves?: Proof | undefined;
}

/** The entities, by their identities, that are known to be there if a condition holds, and if it does not. */
export interface Proof {
  readonly ifTrue: readonly number[];
  readonly ifFalse: readonly number[];
}

export function reversed(proof: Proof | undefined): Proof | undefined {
  return proof && { ifTrue: proof.ifFalse, ifFalse: proof.ifTrue };
}

export function scalarOf(value: Value): Term {
  return { type: value.type, parts: [value], isVector: false, isUniform: false };
}

export function describe({ type, parts, isVector }: Term): string {
  return isVector ? `a vector of ${parts.length}` : `a ${type.family}`;
}

/** The values of a term that is made of constants. */
export function constantsOf({ parts }: Term): number[] | undefined {
  const values = parts.flatMap((part) => (part.step === "constant" ? part.value : []));
  return values.length === parts.length ? values : undefined;
}

function keepsType(terms: readonly Term[]): boolean {
  return terms.some((term) => term.keepsType);
}

export class Builder {
  steps: Step[] = [];
  /** The position in the source that steps and mistakes are put down to. */
  at = 0;
  /** The positions of the calls that are being written out, the innermost first. */
  readonly calls: number[] = [];
  readonly identities: Identities = new Identities();
  #count = 0;
  readonly #mustBeWhole: [Type, Mistake][] = [];

  add<T extends Step>(step: T): T {
    if (++this.#count > MAX_STEPS) throw tooLarge(this.at);
    this.steps.push(step);
    return step;
  }

  /** Gathers the steps that `build` adds. */
  apart(build: () => void): Step[] {
    const [outer, inner] = [this.steps, []];
    this.steps = inner;
    build();
    this.steps = outer;
    return inner;
  }

  /** True is 1, and false and the null handle are 0. */
  constants(family: Type["family"], values: readonly number[], isVector = false, mayBeInt = true): Term {
    const type = family === "number" ? typeOfConstants(values, mayBeInt) : plainType(family);
    const parts = values.map((value): Value => ({ step: "constant", type, at: this.at, value }));
    return { type, parts, isVector, isUniform: true };
  }

  /** The constants that an operation gave, whose result would otherwise have had that type. */
  folded(type: Type, values: readonly number[], isVector: boolean, keepsType: boolean): Term {
    return { ...this.constants(type.family, values, isVector, foldsToInt(type, keepsType)), keepsType };
  }

  number(value: number): Term {
    return this.constants("number", [value]);
  }

  read(variables: readonly Variable[], isVector: boolean): Term {
    const [{ type }] = variables;
    for (const variable of variables) variable.column?.used.add(variable.element);
    const parts = variables.map((variable) => this.add({ step: "read", type, at: this.at, variable }));
    for (const [i, variable] of variables.entries()) this.identities.noteRead(variable, parts[i]);
    return { type, parts, isVector, isUniform: false };
  }

  scalar(value: Value): Term {
    return scalarOf(this.add(value));
  }

  self(): Term {
    return this.scalar({ step: "self", type: plainType("handle"), at: this.at });
  }

  ownRow(): Term {
    return this.scalar({ step: "row", type: numberType(INT, false), at: this.at });
  }

  element(term: Term, index: number): Term {
    const part = term.parts[index];
    if (part.step === "constant") return this.folded(term.type, [part.value], false, keepsType([term]));
    return { ...term, parts: [part], isVector: false };
  }

  /** The width that the vectors among the terms share, or 0 if there are none. */
  width(terms: readonly Term[]): number {
    const [first, ...others] = terms.filter(({ isVector }) => isVector).map(({ parts }) => parts.length);
    const other = others.find((width) => width !== first);
    if (other === undefined) return first ?? 0;
    const isMatrix = Math.max(first, other) === 9 || Math.max(first, other) === 16;
    const advice = isMatrix
      ? "There is no matrix product. Sum the columns, as in vec(m[0], m[1], m[2]) * v.x + …"
      : "Make the widths equal, as with vec(v, 0) or vec(v.x, v.y)";
    throw new Mistake(this.at, `A vector of ${first} does not go with a vector of ${other}. ${advice}`);
  }

  /** Goes element by element, and spreads scalars. */
  apply(operation: Operation, ...terms: Term[]): Term {
    const width = this.width(terms);
    const [within, type] = operation.typing(terms.map((term) => term.type));
    const rows = Array.from({ length: width || 1 }, (_, i) =>
      terms.map(({ parts, isVector }) => parts[isVector ? i : 0]),
    );
    if (terms.every(constantsOf)) {
      const folded = rows.map((args) =>
        operation.fold?.(...args.map((arg) => (arg.step === "constant" ? arg.value : 0))),
      );
      if (!folded.includes(undefined)) return this.folded(type, folded.map(Number), width > 0, keepsType(terms));
    }
    const parts = rows.map((args) => this.add({ step: "compute", type, at: this.at, operation, within, args }));
    return { type, parts, isVector: width > 0, isUniform: terms.every(({ isUniform }) => isUniform) };
  }

  /** The term in a type that is at least as wide, and no longer a constant. */
  widened(term: Term, type: Type): Term {
    const copy = (part: Value): Value =>
      this.add({ step: "compute", type, at: this.at, operation: COPY, within: type, args: [part] });
    return { ...term, type, parts: term.parts.map(copy) };
  }

  /** The terms in the widest of their types and `least`, unless all are constants. */
  unified(terms: readonly Term[], least: Type = numberType(INT, false)): Term[] {
    if (terms.every(constantsOf)) return [...terms];
    const type = widest([...terms.map((term) => term.type), least]);
    return terms.map((term) => this.widened(term, type));
  }

  vector(terms: readonly Term[]): Term {
    const parts = this.unified(terms).flatMap((term) => term.parts);
    const joined = { type: parts[0].type, parts, isVector: true, isUniform: terms.every(({ isUniform }) => isUniform) };
    const constants = constantsOf(joined);
    return constants ? this.folded(widest(terms.map(({ type }) => type)), constants, true, keepsType(terms)) : joined;
  }

  /** The term as a condition. */
  truth(term: Term): Term {
    if (term.isVector) throw new Mistake(this.at, "A vector is not a condition. Test an element, or its length()");
    return term.type.family === "bool" ? term : { ...this.apply(TRUTH, term), proves: term.proves };
  }

  select(test: Term, yes: Term, no: Term): Term {
    if (yes.type.family === no.type.family) return this.apply(SELECT, this.truth(test), yes, no);
    throw new Mistake(this.at, `One side is ${describe(yes)} and the other ${describe(no)}. Make them alike`);
  }

  /** Throws unless all are numbers or vectors. */
  checkNumbers(what: string, terms: readonly Term[]): void {
    const family = terms.find(({ type }) => type.family !== "number")?.type.family;
    if (family === undefined) return;
    const advice =
      family === "bool" ? "Write (b ? 1 : 0) for a number" : "Handles take no arithmetic: compare, test or assign them";
    throw new Mistake(this.at, `${what} takes numbers, not a ${family}. ${advice}`);
  }

  /** The term as the index of a table or of a row. */
  index(term: Term): Value {
    if (term.isVector || term.type.family !== "number") {
      const advice = {
        number: "Make one of the elements, as in floor(v.y) * width + floor(v.x)",
        bool: "Write (b ? 1 : 0)",
        handle: "Look a handle up with arena.get(handle), or write row for the entity's own row",
      }[term.type.family];
      throw new Mistake(this.at, `An index is a whole number, not ${describe(term)}. ${advice}`);
    }
    this.requireWhole(term, "An index is a whole number", "Pass it through floor, round, ceil or trunc");
    return term.parts[0];
  }

  /** The check waits for `finish`, since an assignment further down may yet give a local a fraction. */
  requireWhole(
    { type }: Term,
    subject: string,
    advice = "Pass it through round, floor, ceil or trunc, and through clamp if it should not wrap",
  ): void {
    const mistake = new Mistake(this.at, `${subject}, and this value may have a fraction. ${advice}`, this.calls);
    this.#mustBeWhole.push([type, mistake]);
  }

  /** The steps in machine terms. */
  finish(): Program["steps"] {
    for (const [type, mistake] of this.#mustBeWhole) if (mayHaveFraction(type)) throw mistake;
    return lower(this.steps);
  }
}
