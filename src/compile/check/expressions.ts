// Expressions to terms.
import type { Field } from "../../schema/shape.js";
import { Mistake } from "../mistake.js";
import { AND, BINARY, COMPARISONS, NOT, OR, UNARY } from "../operations.js";
import type { Variable } from "../program.js";
import { type Expression, type ExpressionOf, nameIn } from "../syntax/tree.js";
import { NUMBER, numberType } from "../types.js";
import { type Builder, constantsOf, describe, reversed, type Term } from "./builder.js";
import { call, FUNCTION_NAMES, power, substituteFor } from "./functions.js";
import { misusedArena, type Others } from "./others.js";
import { reachableField, type Scope, union } from "./scope.js";
import { suggestion } from "./suggestion.js";

/** Something that can be assigned to. */
export interface Place {
  readonly variables: readonly Variable[];
  readonly isVector: boolean;
  /** As messages call it. */
  readonly subject: string;
  readonly isKey: boolean;
}

type Access = ExpressionOf<"member" | "index">;

const MATH_CONSTANTS = ["PI", "E", "SQRT2", "SQRT1_2", "LN2", "LN10", "LOG2E", "LOG10E"] as const;

export class Expressions {
  readonly #builder: Builder;
  readonly #scope: Scope;
  readonly #others: Others;

  constructor(builder: Builder, scope: Scope, others: Others) {
    this.#builder = builder;
    this.#scope = scope;
    this.#others = others;
  }

  /** The builder, with its position set. */
  #at(at: number): Builder {
    this.#builder.at = at;
    return this.#builder;
  }

  term(node: Expression): Term {
    const { at } = node;
    const place = this.place(node);
    if (place) return this.read(place, at);
    const entity = this.#others.entity(node);
    if (entity) return this.#others.handleOf(entity, at);
    switch (node.kind) {
      case "literal": {
        const family = node.value === null ? "handle" : typeof node.value === "boolean" ? "bool" : "number";
        if (node.isDecimal) return this.#at(at).folded(numberType(NUMBER, false), [Number(node.value)], false, true);
        return this.#at(at).constants(family, [Number(node.value)]);
      }
      case "string":
        throw new Mistake(at, "A kernel has no strings. Use a number for each case");
      case "list":
        throw new Mistake(at, "A kernel has no arrays. Write vec(a, b) for a vector");
      case "this":
        return this.#at(at).self();
      case "name":
        return this.#named(node);
      case "member":
      case "index":
        return this.#access(node);
      case "call":
        return this.#call(node);
      case "unary":
        return this.#unary(node);
      case "chain":
        return node.links.reduce(
          (left, { at, operator, operand }) => this.binary(at, operator, left, () => this.term(operand)),
          this.term(node.first),
        );
      case "choice": {
        const test = this.condition(node.test);
        const yes = this.#scope.assuming(test.proves?.ifTrue, () => this.term(node.yes));
        const no = this.#scope.assuming(test.proves?.ifFalse, () => this.term(node.no));
        return this.#at(at).select(test, yes, no);
      }
    }
  }

  condition(node: Expression): Term {
    const term = this.term(node);
    return this.#at(node.at).truth(term);
  }

  read({ variables, isVector }: Place, at: number): Term {
    return this.#at(at).read(variables, isVector);
  }

  /** The field, the assigned local or the element of one that the node names, if it does. */
  place(node: Expression): Place | undefined {
    if (node.kind === "name") {
      const binding = this.#scope.find(node.name);
      if (binding?.kind === "variable") return { ...binding, subject: `"${node.name}"`, isKey: false };
      return binding?.kind === "field" ? this.#field(node.name, node.at) : undefined;
    }
    if (node.kind !== "member" && node.kind !== "index") return undefined;
    if (node.object.kind === "this") return this.#field(this.#fieldName(node), node.at);
    const whole = this.place(node.object);
    if (!whole) return undefined;
    const index = this.#index(node, whole.isVector ? whole.variables.length : 0, whole.variables[0].type.family);
    return { ...whole, variables: [whole.variables[index]], isVector: false };
  }

  #fieldName(node: Access): string {
    const name = nameIn(node);
    if (name === undefined) throw new Mistake(node.at, 'Name the field with a string, as in this["x"]');
    return name;
  }

  #field(name: string, at: number): Place {
    const { shape, key } = this.#scope.signature;
    const field = reachableField(shape, name, at);
    const variables = this.#scope.variablesOf(field);
    const isVector = field.kind.family === "vector";
    return { variables, isVector, subject: `Field "${name}"`, isKey: name === key?.name };
  }

  /** The element that the node picks from a vector of `width`, which is 0 for a scalar. */
  #index(node: Access, width: number, family: string): number {
    if (width === 0) {
      const advice =
        family === "handle"
          ? "Read them from the entity that get or near gives, and keep what you need in locals. " +
            "A local that is assigned to, or chosen with ? :, holds only the handle"
          : "Only a vector has";
      throw new Mistake(node.at, `A ${family} has no ${family === "handle" ? "fields" : "elements"}. ${advice}`);
    }
    let index: number | undefined;
    if (node.kind === "index") {
      const term = this.term(node.index);
      index = term.isVector || term.type.family !== "number" ? undefined : constantsOf(term)?.[0];
      if (index === undefined) throw new Mistake(node.at, "An index must be a constant. Choose with ? : or an if");
    } else if (/^[xyzw]$/.test(node.name)) index = "xyzw".indexOf(node.name);
    else {
      const elements = Array.from(node.name, (letter) => `v.${letter}`).join(", ");
      const advice = /^[xyzw]{2,4}$/.test(node.name)
        ? `Write vec(${elements})`
        : FUNCTION_NAMES.includes(node.name)
          ? `Write ${node.name}(v)`
          : "It has .x, .y, .z, .w and [index], and takes + - * /";
      throw new Mistake(node.at, `A vector has no .${node.name}. ${advice}`);
    }
    if (Number.isInteger(index) && index >= 0 && index < width) return index;
    throw new Mistake(node.at, `A vector of ${width} has no element ${index}. Its indices are 0 to ${width - 1}`);
  }

  /** `term` has already tried the name as a place and as an entity. */
  #named({ name, at }: ExpressionOf<"name">): Term {
    const binding = this.#scope.resolve(name, at);
    if (binding.kind === "value") return binding.term;
    if (binding.kind === "arena") throw misusedArena(binding.arena, at);
    return this.#scope.readParameter(this.#at(at), (binding as { field: Field }).field);
  }

  #isMath(node: Expression): boolean {
    return node.kind === "name" && node.name === "Math" && !this.#scope.find("Math");
  }

  #access(node: Access): Term {
    if (this.#isMath(node.object)) {
      const name = MATH_CONSTANTS.find((constant) => constant === nameIn(node));
      if (name) return this.#at(node.at).number(Math[name]);
      throw new Mistake(node.at, `Math's constants are ${MATH_CONSTANTS.join(", ")}, and its functions must be called`);
    }
    const entity = this.#others.entity(node.object);
    if (entity) return this.#others.fieldOf(entity, this.#fieldName(node), node.at);
    const term = this.term(node.object);
    const index = this.#index(node, term.isVector ? term.parts.length : 0, term.type.family);
    return this.#at(node.at).element(term, index);
  }

  #call({ callee, args, at }: ExpressionOf<"call">): Term {
    const isMath = callee.kind === "member" && this.#isMath(callee.object);
    if (callee.kind !== "name" && !(isMath && callee.kind === "member")) {
      // This throws the better message for most that could be meant.
      this.term(callee);
      throw new Mistake(
        at,
        "Only the functions of the language can be called. Look for a missing operator or semicolon",
      );
    }
    const { name } = callee;
    if (callee.kind === "member" && name === "random") {
      throw new Mistake(
        callee.object.at,
        "Math.random() would differ in a replay. Write random(n), with an integer such as the frame's number",
      );
    }
    if (!FUNCTION_NAMES.includes(name)) {
      const substitute = substituteFor(name);
      const others = ` A kernel calls no JavaScript. Its functions are ${FUNCTION_NAMES.join(", ")}`;
      const advice = substitute ? ` Write ${substitute}` : suggestion(name, FUNCTION_NAMES) || others;
      throw new Mistake(callee.at, `There is no function "${name}".${advice}`);
    }
    const terms = args.map((arg) => this.term(arg));
    return call(this.#at(at), name, terms);
  }

  not(condition: Term): Term {
    return { ...this.#builder.apply(NOT, condition), proves: reversed(condition.proves) };
  }

  #unary({ operator, operand, at }: ExpressionOf<"unary">): Term {
    if (operator === "!") return this.not(this.condition(operand));
    const term = this.term(operand);
    this.#at(at).checkNumbers(operator, [term]);
    return this.#builder.apply(UNARY[operator], term);
  }

  /** Both sides are always worked out, which is safe since an expression has no effects and cannot fail. */
  binary(at: number, operator: string, left: Term, checkRight: () => Term): Term {
    const known = operator === "&&" ? left.proves?.ifTrue : operator === "||" ? left.proves?.ifFalse : undefined;
    const right = this.#scope.assuming(known, checkRight);
    const builder = this.#at(at);
    if (operator === "&&" || operator === "||") return this.#logical(operator === "&&", left, right);
    if (operator in COMPARISONS) return this.#compare(operator, left, right);
    builder.checkNumbers(operator, [left, right]);
    return operator === "**" ? power(builder, left, right) : builder.apply(BINARY[operator], left, right);
  }

  /** Between two numbers or two handles, the result is one of them, as in JavaScript. */
  #logical(isAnd: boolean, left: Term, right: Term): Term {
    const builder = this.#builder;
    const tests = [builder.truth(left), builder.truth(right)];
    const { family } = left.type;
    const term =
      family === "bool" || family !== right.type.family
        ? builder.apply(isAnd ? AND : OR, ...tests)
        : builder.select(tests[0], isAnd ? right : left, isAnd ? left : right);
    const outcome = isAnd ? "ifTrue" : "ifFalse";
    const proves = { ifTrue: [], ifFalse: [], [outcome]: union(left.proves?.[outcome], right.proves?.[outcome]) };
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
