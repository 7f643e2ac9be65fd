// The operators with two operands, `!` and `? :`. Both sides are worked out for every entity, which is safe since an
// expression has no effects and cannot fail.
import { Mistake } from "../mistake.js";
import { isLogical } from "../syntax/expressions.js";
import { type Builder, constantsOf, describe, reversed, type Term } from "./builder.js";
import { type Facts, union } from "./facts.js";
import { power } from "./functions.js";
import { type Maybe, type Operand, required } from "./operands.js";
import { AND, BINARY, COMPARISONS, NOT, OR } from "./operations.js";
import type { Optionals } from "./optionals.js";
import { isNull, type Others, sharedArena } from "./others.js";

export class Operators {
  readonly #builder: Builder;
  readonly #facts: Facts;
  readonly #others: Others;
  readonly #optionals: Optionals;

  constructor(builder: Builder, facts: Facts, others: Others, optionals: Optionals) {
    this.#builder = builder;
    this.#facts = facts;
    this.#others = others;
    this.#optionals = optionals;
  }

  /** The operand as a condition. */
  truth(operand: Operand): Term {
    if (operand.kind === "optional") return this.#optionals.isThere(operand);
    return operand.kind === "entity" ? this.#others.isThere(operand) : this.#builder.truth(operand);
  }

  not(condition: Term): Term {
    return { ...this.#builder.apply(NOT, condition), proves: reversed(condition.proves) };
  }

  /** Checks something that counts only where the condition has that outcome. */
  given<T>(condition: Term, outcome: boolean, check: () => T): T {
    const facts = this.#facts;
    const known = condition.proves?.[outcome ? "ifTrue" : "ifFalse"];
    return facts.guarded({ condition, outcome }, () => facts.assuming(known, check));
  }

  /** `test ? yes : no`. */
  choice(at: number, test: Term, checkYes: () => Operand, checkNo: () => Operand): Operand {
    const [builder, others] = [this.#builder, this.#others];
    let isSure = true;
    const sides = [checkYes, checkNo].map((check, i) =>
      this.given(test, i === 0, () => {
        const side = check();
        isSure &&= others.isSure(side);
        return side;
      }),
    );
    builder.at = at;
    const arena = sharedArena(sides);
    const [yes, no] = sides.map((side) => (arena ? others.rowOf(side) : others.term(side)));
    const chosen = builder.select(test, yes, no);
    return arena ? others.inRow(arena, chosen, isSure) : chosen;
  }

  /** Any operator but `??`. */
  binary(at: number, operator: string, left: Operand, checkRight: () => Operand): Operand {
    const [builder, others] = [this.#builder, this.#others];
    if (isLogical(operator)) return this.#logical(at, operator === "&&", left, checkRight);
    const right = checkRight();
    builder.at = at;
    const tested = isNull(right) ? left : isNull(left) ? right : undefined;
    if (tested?.kind && operator === "!=") return this.truth(tested);
    if (tested?.kind && operator === "==") return this.not(this.truth(tested));
    const [a, b] = [others.term(left), others.term(right)];
    if (operator in COMPARISONS) return this.#compare(operator, a, b);
    builder.checkNumbers(operator, [a, b]);
    return operator === "**" ? power(builder, a, b) : builder.apply(BINARY[operator], a, b);
  }

  /** `left ?? right`. */
  fallback(at: number, left: Operand | Maybe, checkRight: () => Operand | Maybe): Operand | Maybe {
    const builder = this.#builder;
    if (left.kind === "entity") return this.#logical(at, false, left, () => required(checkRight()));
    if (left.kind === "optional") {
      const { name } = left.field;
      throw new Mistake(at, `?? goes after a member, as in ${name}?.member ?? 0. For the whole field, write an if`);
    }
    if (left.kind !== "maybe") {
      const advice =
        left.type.family === "handle"
          ? "To pass over a null handle, write ||"
          : "This value is always there, and a table gives 0 outside its length, so leave ?? out";
      throw new Mistake(at, `?? goes after ?., as in ship?.hull ?? 0. ${advice}`);
    }
    const { isThere, term } = left;
    const right = this.given(isThere, false, checkRight);
    builder.at = at;
    if (right.kind === "maybe") {
      const either = builder.apply(OR, isThere, right.isThere);
      return { ...right, isThere: either, term: builder.select(isThere, term, right.term) };
    }
    const other = this.#others.term(right);
    if (other.type.family !== term.type.family) {
      const advice =
        "Make them alike. ?? takes all that follows, so a comparison needs brackets: (ship?.hull ?? 0) > 1";
      throw new Mistake(at, `The field is ${describe(term)} and its fallback ${describe(other)}. ${advice}`);
    }
    const chosen = builder.select(isThere, term, other);
    // `ship?.isArmed ?? false` can be true only if there is a ship.
    const constant = other.type.family === "bool" ? constantsOf(other)?.[0] : undefined;
    if (constant === undefined) return chosen;
    return { ...chosen, proves: constant ? reversed(isThere.proves) : isThere.proves };
  }

  /** Between two numbers, two handles or two entities, the result is one of them, as in JavaScript. */
  #logical(at: number, isAnd: boolean, left: Operand, checkRight: () => Operand): Operand {
    const [builder, others] = [this.#builder, this.#others];
    builder.at = at;
    const first = this.truth(left);
    const right = this.given(first, isAnd, checkRight);
    builder.at = at;
    const [yes, no] = isAnd ? [right, left] : [left, right];
    const arena = isAnd ? undefined : sharedArena([left, right]);
    if (arena) {
      const row = builder.select(first, others.rowOf(yes), others.rowOf(no));
      return others.inRow(arena, row, others.isSure(left) || others.isSure(right));
    }
    const second = this.truth(right);
    const [family, otherFamily] = [left, right].map((side) =>
      side.kind === "entity" ? "handle" : side.kind === "optional" ? "bool" : side.type.family,
    );
    const term =
      family === "bool" || family !== otherFamily
        ? builder.apply(isAnd ? AND : OR, first, second)
        : builder.select(first, others.term(yes), others.term(no));
    const outcome = isAnd ? "ifTrue" : "ifFalse";
    const proves = { ifTrue: [], ifFalse: [], [outcome]: union(first.proves?.[outcome], second.proves?.[outcome]) };
    return { ...term, proves };
  }

  #compare(operator: string, left: Term, right: Term): Term {
    const builder = this.#builder;
    if (left.isVector || right.isVector) {
      throw new Mistake(builder.at, "Vectors do not compare. Compare elements, or length(v) or distance(a, b)");
    }
    if (operator !== "==" && operator !== "!=") builder.checkNumbers(operator, [left, right]);
    if (left.type.family === right.type.family) {
      const tested = constantsOf(right)?.[0] === 0 ? left : constantsOf(left)?.[0] === 0 ? right : undefined;
      const proves = operator === "!=" ? tested?.proves : operator === "==" ? reversed(tested?.proves) : undefined;
      return { ...builder.apply(COMPARISONS[operator], left, right), proves };
    }
    const advice = [left, right].some(({ type }) => type.family === "handle")
      ? "Write null for no entity"
      : "A bool is true or false";
    throw new Mistake(builder.at, `This compares ${describe(left)} with ${describe(right)}. ${advice}`);
  }
}
