// Expressions to operands.

import { Mistake } from "../mistake.js";
import type { BoundArena } from "../signature.js";
import { isLogical, NO_OBJECTS } from "../syntax/expressions.js";
import { type Access, type Expression, type ExpressionOf, nameIn, type UserFunction } from "../syntax/tree.js";
import type { Builder, Term } from "./builder.js";
import type { Effects } from "./effects.js";
import { elementAt } from "./elements.js";
import type { Facts } from "./facts.js";
import { call } from "./functions.js";
import type { Inputs } from "./inputs.js";
import { NUMBER, numberType } from "./numbers.js";
import { checkBrackets, type Entity, type Maybe, type Operand, type OptionalField, required } from "./operands.js";
import { UNARY } from "./operations.js";
import type { Operators } from "./operators.js";
import { memberNamed, type Optionals } from "./optionals.js";
import { misusedArena, type Others } from "./others.js";
import { fieldNameIn, indexIn, ownOptionalIn, variablesIn } from "./paths.js";
import { recordPartOf } from "./record-paths.js";
import type { RecordPart, Records } from "./records.js";
import type { Scope } from "./scope.js";
import { elementOf, lengthOf, misusedTable } from "./tables.js";
import type { Variables } from "./variables.js";

/** The parts of the checker. */
export interface Context {
  readonly builder: Builder;
  readonly scope: Scope;
  readonly facts: Facts;
  readonly inputs: Inputs;
  readonly records: Records;
  readonly others: Others;
  readonly effects: Effects;
  readonly optionals: Optionals;
  readonly operators: Operators;
  readonly expressions: Expressions;
}

type WriteOut = (callee: UserFunction, args: readonly (Operand | RecordPart)[], at: number) => Operand;

const MATH_CONSTANTS = ["PI", "E", "SQRT2", "SQRT1_2", "LN2", "LN10", "LOG2E", "LOG10E"] as const;

export class Expressions {
  readonly #context: Context;
  readonly #builder: Builder;
  readonly #scope: Scope;
  readonly #inputs: Inputs;
  readonly #records: Records;
  readonly #others: Others;
  readonly #optionals: Optionals;
  readonly #operators: Operators;
  readonly #writeOut: WriteOut;

  constructor(parts: Omit<Context, "expressions">, writeOut: WriteOut) {
    const { builder, scope, inputs, records, others, optionals, operators } = parts;
    this.#context = { ...parts, expressions: this };
    this.#builder = builder;
    this.#scope = scope;
    this.#inputs = inputs;
    this.#records = records;
    this.#others = others;
    this.#optionals = optionals;
    this.#operators = operators;
    this.#writeOut = writeOut;
  }

  /** The builder, with its position set. */
  #at(at: number): Builder {
    this.#builder.at = at;
    return this.#builder;
  }

  /** An entity gives its handle. */
  term(node: Expression): Term {
    const operand = this.operand(node);
    if (operand.kind) this.#at(node.at);
    return this.#others.term(operand);
  }

  operand(node: Expression): Operand {
    return required(this.#evaluate(node));
  }

  /** What the node names, if it starts at a record or a plain array. */
  recordPart(node: Expression): RecordPart | undefined {
    return recordPartOf(this.#context, node);
  }

  /** For a local or an argument, which may also be a name for a record. */
  held(node: Expression): Operand | RecordPart {
    return this.recordPart(node) ?? this.operand(node);
  }

  condition(node: Expression): Term {
    const operand = required(node.kind === "chain" ? this.#chain(node, true) : this.#evaluate(node));
    this.#at(node.at);
    return this.#operators.truth(operand);
  }

  #evaluate(node: Expression): Operand | Maybe {
    const { at } = node;
    const own = variablesIn(this.#context, node) ?? ownOptionalIn(this.#context, node);
    if (own) return own.kind === "optional" ? own : this.read(own, at);
    const part = this.recordPart(node);
    if (part) return this.#records.read(part, at);
    switch (node.kind) {
      case "literal": {
        const family = node.value === null ? "handle" : typeof node.value === "boolean" ? "bool" : "number";
        if (node.isDecimal) return this.#at(at).folded(numberType(NUMBER, false), [Number(node.value)], false, true);
        return this.#at(at).constants(family, [Number(node.value)]);
      }
      case "string":
        throw new Mistake(at, "A kernel has no strings. Use a number for each case");
      case "list":
        throw new Mistake(
          at,
          "A kernel makes no arrays. Write vec(a, b) for a vector, or pass a typed array as a parameter",
        );
      case "object":
        throw new Mistake(at, NO_OBJECTS);
      case "this":
        this.#scope.checkSeesEntity(at);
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
        return this.#chain(node, false);
      case "choice":
        return this.#operators.choice(
          at,
          this.condition(node.test),
          () => this.operand(node.yes),
          () => this.operand(node.no),
        );
    }
  }

  /** In a condition, `&&` and `||` need only the truth of each side, which for an entity costs less than its handle. */
  #chain(node: ExpressionOf<"chain">, isCondition: boolean): Operand | Maybe {
    checkBrackets(node);
    const { first, links } = node;
    const operators = this.#operators;
    return links.reduce((left, { at, operator, operand }) => {
      const held = left.kind === "maybe" ? left.term : left;
      if (held.kind || held.type.family === "handle") this.#scope.checkNotUndefined(operand);
      if (operator === "??") return operators.fallback(at, left, () => this.#evaluate(operand));
      const value = required(left);
      if (!isCondition || !isLogical(operator))
        return operators.binary(at, operator, value, () => this.operand(operand));
      this.#at(at);
      return operators.binary(at, operator, operators.truth(value), () => this.condition(operand));
    }, this.#evaluate(first));
  }

  read({ variables, isVector, index }: Variables, at: number): Term {
    const term = this.#at(at).read(variables, isVector);
    return index ? elementAt(this.#builder, term, index) : term;
  }

  /** `#evaluate` has already tried the name as a field and as an assigned local. */
  #named({ name, at }: ExpressionOf<"name">): Operand {
    const binding = this.#scope.resolve(name, at);
    if ("term" in binding) return binding.term;
    if ("field" in binding) return this.#inputs.readParameter(this.#at(at), binding.field);
    if (binding.kind === "constant") {
      const family = typeof binding.value === "boolean" ? "bool" : "number";
      return { ...this.#at(at).constants(family, [Number(binding.value)]), keepsType: true };
    }
    if (binding.kind === "entity") return binding.entity;
    if (binding.kind === "optional") return binding.optional;
    if (binding.kind === "arena") throw misusedArena(binding.arena, at);
    if (binding.kind === "table") throw misusedTable(binding.table, at);
    return this.#at(at).ownRow();
  }

  #isMath(node: Expression): boolean {
    return node.kind === "name" && node.name === "Math" && !this.#scope.find("Math");
  }

  #access(node: Access): Operand | Maybe {
    if (this.#isMath(node.object)) {
      const name = MATH_CONSTANTS.find((constant) => constant === nameIn(node));
      if (name) return this.#at(node.at).number(Math[name]);
      throw new Mistake(node.at, `Math's constants are ${MATH_CONSTANTS.join(", ")}, and its functions must be called`);
    }
    // `size` and `length` have advice of their own, for an arena or a table that was not passed.
    if (!["size", "length"].includes(nameIn(node) ?? "")) this.#scope.checkPath(node);
    const ofParameter = node.optionalAt === undefined ? this.#ofArenaOrTable(node) : undefined;
    if (ofParameter) return ofParameter;
    const object = this.#evaluate(node.object);
    if (object.kind === "entity") return this.#fieldOf(object, node);
    if (object.kind === "optional") return this.#memberOf(object, node);
    if (object.kind === "maybe") return { ...object, term: this.#element(object.term, node) };
    if (node.optionalAt === undefined) return this.#element(object, node);
    const advice =
      object.type.family === "handle" && node.object.kind !== "this"
        ? "Look a handle up first, as in ships.get(handle)?.field ?? 0"
        : "This value is always there, so leave the ? out";
    throw new Mistake(
      node.optionalAt,
      `?. goes after an entity that get or atRow gives, or an optional field. ${advice}`,
    );
  }

  #element(term: Term, node: Access): Term {
    const index = indexIn(this.#context, node, term.isVector ? term.parts.length : 0, term.type.family);
    const builder = this.#at(node.at);
    return typeof index === "number" ? builder.element(term, index) : elementAt(builder, term, index);
  }

  #fieldOf(entity: Entity, node: Access): Operand | Maybe {
    const { at, optionalAt } = node;
    this.#at(at);
    const field = this.#others.field(entity, fieldNameIn(node), optionalAt === undefined ? "read" : "?.");
    if (field.optional) return { kind: "optional", field, entity };
    const term = this.#others.read(entity, field);
    if (optionalAt === undefined) return term;
    return { kind: "maybe", at: optionalAt, isThere: this.#others.isThere(entity), term };
  }

  #memberOf(optional: OptionalField, node: Access): Term | Maybe {
    const { at, optionalAt } = node;
    this.#at(at);
    const member = memberNamed(optional.field, fieldNameIn(node), at);
    if (optionalAt === undefined) this.#optionals.checkTested(optional, member);
    const term = this.#optionals.read(optional, member);
    if (optionalAt === undefined) return term;
    return { kind: "maybe", at: optionalAt, isThere: this.#optionals.isThere(optional), term };
  }

  /** `arena.size`, `table.length` or `table[i]`, if the node is one of those. */
  #ofArenaOrTable(node: Access): Term | undefined {
    const { object, at } = node;
    if (object.kind !== "name") return undefined;
    const name = nameIn(node);
    const advice = `Pass a typed array among the parameters, as in compile(arena, { ${object.name} }, source)`;
    const binding =
      name === "size"
        ? this.#scope.resolveArena(object)
        : this.#scope.resolve(object.name, object.at, name === undefined || name === "length" ? advice : undefined);
    if (binding.kind === "arena" && name === "size") {
      this.#at(at);
      return this.#others.sizeOf(binding.arena);
    }
    if (binding.kind !== "table") return undefined;
    if (name === "length") return lengthOf(this.#at(at), binding.table);
    if (node.kind !== "index") return undefined;
    const index = this.term(node.index);
    return elementOf(this.#at(at), binding.table, index);
  }

  #lookUp(arena: BoundArena, method: "get" | "atRow", { args, at }: ExpressionOf<"call">): Entity {
    if (args.length !== 1) {
      const [what, example] = method === "get" ? ["handle", "target"] : ["number", "y * width + x"];
      throw new Mistake(at, `${method} takes one ${what}, as in ${arena.name}.${method}(${example})`);
    }
    const term = this.term(args[0]);
    this.#at(args[0].at);
    return this.#others[method](arena, term);
  }

  #call(node: ExpressionOf<"call">): Operand {
    for (const method of ["get", "atRow"] as const) {
      const arena = this.#scope.arenaCalled(node, method);
      if (arena) return this.#lookUp(arena, method, node);
    }
    const { callee, args, at } = node;
    if (this.#scope.arenaCalled(node, "remove")) {
      throw new Mistake(
        at,
        "remove gives no value, since it happens when the run ends. Make it a statement of its own",
      );
    }
    const isMath = callee.kind === "member" && this.#isMath(callee.object);
    if (callee.kind !== "name" && !(isMath && callee.kind === "member")) {
      this.#scope.checkPath(callee, true);
      // This throws the better message for most that could be meant.
      this.term(callee);
      throw new Mistake(at, "Only a function can be called. Look for a missing operator or semicolon");
    }
    const { name } = callee;
    if (callee.kind === "member" && name === "random") {
      throw new Mistake(
        callee.object.at,
        "Math.random() would differ in a replay. Write random(n), with an integer such as the frame's number",
      );
    }
    const own = isMath ? undefined : this.#scope.functions.get(name);
    if (own) {
      const operands = args.map((arg) => this.held(arg));
      return this.#writeOut(own, operands, at);
    }
    this.#scope.checkCallable(name, callee.at, isMath ? [] : undefined);
    const terms = args.map((arg) => this.term(arg));
    return call(this.#at(at), name, terms);
  }

  #unary({ operator, operand, at }: ExpressionOf<"unary">): Term {
    if (operator === "!") return this.#operators.not(this.condition(operand));
    const term = this.term(operand);
    this.#at(at).checkNumbers(operator, [term]);
    return this.#builder.apply(UNARY[operator], term);
  }
}
