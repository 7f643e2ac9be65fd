// Statements to the steps of a program.

import type { Program } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { RecordTypes } from "../record-types.js";
import type { Signature } from "../signature.js";
import {
  type Expression,
  type Name,
  nameAssigned,
  type Statement,
  type StatementOf,
  type Tree,
} from "../syntax/tree.js";
import { checkAssignment, checkRemoval } from "./assignments.js";
import { Builder, constantsOf, type Term } from "./builder.js";
import { FunctionCalls } from "./calls.js";
import type { Step } from "./checked.js";
import { Effects } from "./effects.js";
import { type Context, Expressions } from "./expressions.js";
import { Facts } from "./facts.js";
import { Inputs } from "./inputs.js";
import { checkCounted, checkForOf } from "./loops.js";
import { widest } from "./numbers.js";
import type { Operand } from "./operands.js";
import { AND } from "./operations.js";
import { Operators } from "./operators.js";
import { Optionals } from "./optionals.js";
import { Others } from "./others.js";
import { typeOfScalar } from "./record-paths.js";
import { type RecordPart, Records } from "./records.js";
import { overRounds } from "./rounds.js";
import { type LocalBinding, Scope } from "./scope.js";

export function check(tree: Tree, signature: Signature, types: RecordTypes): Program {
  return new Checker(tree, signature, types).program();
}

class Checker {
  readonly #tree: Tree;
  readonly #builder = new Builder();
  readonly #scope: Scope;
  readonly #facts = new Facts();
  readonly #inputs = new Inputs();
  readonly #expressions: Expressions;
  readonly #context: Context;
  readonly #calls: FunctionCalls;
  /** Whether every way to where the source has come to has taken an exit. */
  #hasExited = false;
  /** Whether there is a loop for `break` to leave. One that is outside the function does not count. */
  #isInLoop = false;

  constructor(tree: Tree, signature: Signature, types: RecordTypes) {
    const [builder, facts, inputs, scope] = [this.#builder, this.#facts, this.#inputs, new Scope(signature, tree)];
    const others = new Others(builder, facts, inputs);
    const records = new Records(builder, inputs, signature, types, typeOfScalar);
    const effects = new Effects(builder, inputs, others, signature);
    const optionals = new Optionals(builder, facts, inputs, others, effects);
    const operators = new Operators(builder, facts, others, optionals);
    const parts = { builder, scope, facts, inputs, records, others, effects, optionals, operators };
    this.#tree = tree;
    this.#scope = scope;
    this.#expressions = new Expressions(parts, (callee, args, at) => this.#calls.call(callee, args, at));
    this.#context = { ...parts, expressions: this.#expressions };
    this.#calls = new FunctionCalls(this.#context, {
      bind: (parameter, argument) => this.#bind(tree.assigned.has(parameter.at) ? "let" : "const", parameter, argument),
      check: (statements) => this.#functionBody(statements),
    });
  }

  program(): Program {
    this.#block(this.#tree.body);
    this.#calls.checkUncalled();
    this.#context.effects.finish();
    return { ...this.#inputs.needs, steps: this.#builder.finish() };
  }

  #functionBody(statements: readonly Statement[]): void {
    const [hadExited, wasInLoop] = [this.#hasExited, this.#isInLoop];
    [this.#hasExited, this.#isInLoop] = [false, false];
    for (const statement of statements) this.#statement(statement);
    [this.#hasExited, this.#isInLoop] = [hadExited, wasInLoop];
  }

  #block(body: readonly Statement[]): void {
    this.#scope.block(() => {
      for (const statement of body) this.#statement(statement);
    });
  }

  /** A block that may not run. Returns what is sure to be there at its end, unless that is never reached. */
  #optionalBlock(body: readonly Statement[], found?: readonly number[]): readonly number[] | undefined {
    const hadExited = this.#hasExited;
    this.#hasExited = false;
    return this.#facts.assuming(found, () => {
      this.#block(body);
      const atEnd = this.#hasExited ? undefined : this.#facts.found;
      this.#hasExited = hadExited;
      return atEnd;
    });
  }

  #statement(node: Statement): void {
    if (node.kind === "block") this.#block(node.body);
    else if (node.kind === "if") this.#branch(node);
    else if (node.kind === "assign") checkAssignment(this.#context, node);
    else if (node.kind === "remove") checkRemoval(this.#context, node);
    else if (node.kind === "exit") this.#exit(node);
    else if (node.kind === "for") checkForOf(this.#context, node, (variable) => this.#loopBody(node, variable));
    else if (node.kind === "count") checkCounted(this.#context, node, (variable) => this.#loopBody(node, variable));
    else if (node.kind === "result") {
      this.#calls.return(node);
      this.#hasExited = true;
    } else this.#bind(node.kind, node, this.#expressions.held(node.value), this.#fieldIn(node.value));
  }

  /** The name of the field that the node reads, whole or in part, if it does no more. */
  #fieldIn(node: Expression): string | undefined {
    const name = nameAssigned(node);
    const binding = name === undefined ? undefined : this.#scope.find(name);
    return binding?.kind === "field" ? name : binding?.kind === "value" ? binding.copyOf : undefined;
  }

  #loopBody({ name, at, body }: StatementOf<"for" | "count">, variable: LocalBinding): Step[] {
    const [builder, scope, wasInLoop] = [this.#builder, this.#scope, this.#isInLoop];
    this.#isInLoop = true;
    const steps = builder.apart(() =>
      overRounds(this.#context, body, () =>
        scope.block(() => {
          scope.declare(name, at, variable);
          this.#optionalBlock(body);
        }),
      ),
    );
    this.#isInLoop = wasInLoop;
    return steps;
  }

  /** Declares a local, or a parameter of a function. */
  #bind(kind: "let" | "const", { name, at }: Name, held: Operand | RecordPart, copyOf?: string): void {
    const builder = this.#builder;
    const assigned = kind === "let" ? this.#tree.assigned.get(at) : undefined;
    const { records } = this.#context;
    if (held.kind === "record" && !assigned && records.isObject(held)) {
      this.#scope.declare(name, at, held);
      return;
    }
    const operand = held.kind === "record" ? records.read(held, at) : held;
    if (operand.kind === "entity" && assigned !== "whole") {
      this.#scope.declare(name, at, { kind: "entity", entity: operand });
      return;
    }
    if (operand.kind === "optional") {
      this.#scope.declare(name, at, { kind: "optional", optional: operand });
      return;
    }
    const term = this.#context.others.term(operand);
    if (kind === "const" && constantsOf(term)) {
      this.#scope.declare(name, at, { kind: "value", term: { ...term, keepsType: true } });
      return;
    }
    const type = widest([term.type]);
    builder.at = at;
    if (!assigned) {
      this.#scope.declare(name, at, { kind: "value", term: builder.widened(term, type), copyOf });
      return;
    }
    const variables = term.parts.map((initial) => {
      const isSum = initial.step === "constant" && (initial.value > 0 || Object.is(initial.value, 0));
      return builder.add({ step: "declare", at, variable: { type, initial, isSum }, value: initial }).variable;
    });
    this.#scope.declare(name, at, { kind: "variable", variables, isVector: term.isVector });
  }

  /** Each arm runs where its own test holds and none before it did. */
  #branch({ arms, at }: StatementOf<"if">): void {
    const { builder, facts, operators, expressions } = this.#context;
    const ends: (readonly number[] | undefined)[] = [];
    let rest: Term | undefined;
    for (const [i, { test, body }] of arms.entries()) {
      const check = (): Term | undefined => test && expressions.condition(test);
      const own: Term | undefined = rest ? facts.guarded({ condition: rest, outcome: true }, check) : check();
      const taken = (own && rest ? builder.apply(AND, rest, own) : (own ?? rest)) as Term;
      // Before the body, which may void the test.
      const otherwise = facts.with(own?.proves?.ifFalse);
      const steps = builder.apart(() => ends.push(this.#optionalBlock(body, own?.proves?.ifTrue)));
      builder.add({ step: "when", at, test: taken.parts[0], body: steps });
      if (!own) break;
      facts.found = otherwise;
      if (i === arms.length - 1) ends.push(facts.found);
      else rest = rest ? builder.apply(AND, rest, operators.not(own)) : operators.not(own);
    }
    const reached = ends.filter((end) => end !== undefined);
    if (reached.length === 0) this.#hasExited = true;
    else facts.found = reached[0].filter((fact) => reached.every((end) => end.includes(fact)));
  }

  #exit({ exit, at }: StatementOf<"exit">): void {
    if (exit !== "return" && !this.#isInLoop) {
      const advice =
        this.#builder.calls.length > 0
          ? "To leave the function, return a value"
          : "To end this entity's turn, write return";
      throw new Mistake(at, `${exit} belongs in a loop. ${advice}`);
    }
    this.#hasExited = true;
    this.#builder.add({ step: "exit", at, exit });
  }
}
