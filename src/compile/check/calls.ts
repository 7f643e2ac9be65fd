// Calls of the user's functions. Each is written out where it stands, so each has its own types.

import type { Label } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { Name, Statement, StatementOf, UserFunction } from "../syntax/tree.js";
import { describe, type Term } from "./builder.js";
import type { Local, Step, Value } from "./checked.js";
import type { Context } from "./expressions.js";
import { widest } from "./numbers.js";
import type { Operand } from "./operands.js";
import { AND } from "./operations.js";
import { sharedArena } from "./others.js";
import { type RecordPart, showPart } from "./records.js";

/** What a call needs of the checker of statements. */
export interface Statements {
  bind(parameter: Name, argument: Operand | RecordPart): void;
  check(statements: readonly Statement[]): void;
}

/** A `return`. The result's type is known only after the last, so the steps that write it are put in then. */
interface Return {
  readonly at: number;
  readonly operand: Operand;
  readonly isSure: boolean;
  /** The list that the steps belong in, and where. */
  readonly steps: Step[];
  readonly index: number;
}

function returnsIn(body: readonly Statement[]): boolean {
  return body.some((node) => {
    if (node.kind === "if") return node.arms.some((arm) => returnsIn(arm.body));
    return "body" in node ? returnsIn(node.body) : node.kind === "result";
  });
}

export class FunctionCalls {
  readonly #context: Context;
  readonly #statements: Statements;
  readonly #called = new Set<UserFunction>();
  /** Of the innermost call that may return early. */
  #current: { readonly label: Label; readonly returns: Return[] } | undefined;

  constructor(context: Context, statements: Statements) {
    this.#context = context;
    this.#statements = statements;
  }

  call(callee: UserFunction, args: readonly (Operand | RecordPart)[], at: number): Operand {
    const { builder, scope, facts } = this.#context;
    const { name, parameters } = callee;
    if (args.length !== parameters.length) {
      const usage = `${name}(${parameters.map((parameter) => parameter.name).join(", ")})`;
      throw new Mistake(
        at,
        `${name} cannot take ${args.length} argument${args.length === 1 ? "" : "s"}. Write ${usage}`,
      );
    }
    if (!callee.isHoisted && (builder.calls.at(-1) ?? at) < callee.at) {
      throw new Mistake(at, `${name} is called before its const. Move that up, or write function ${name}(…) { … }`);
    }
    this.#called.add(callee);
    const guard = this.#hasLoop(callee) ? this.#guard() : undefined;
    builder.calls.unshift(at);
    try {
      const result = scope.inFunction(() => facts.inFunction(() => this.#writeOut(callee, args, guard)));
      this.#noteCall(callee, guard ? [...args, guard] : args, result);
      return result;
    } catch (error) {
      if (error instanceof Mistake) error.calls.push(at);
      throw error;
    } finally {
      builder.calls.shift();
    }
  }

  return({ value, at }: StatementOf<"result">): void {
    const { builder, others, expressions } = this.#context;
    const { label, returns } = this.#current as { label: Label; returns: Return[] };
    const operand = expressions.operand(value);
    returns.push({ at, operand, isSure: others.isSure(operand), steps: builder.steps, index: builder.steps.length });
    builder.add({ step: "leave", at, label });
  }

  /** A function that is never called has no types, but its names can be checked. */
  checkUncalled(): void {
    const { scope } = this.#context;
    for (const callee of scope.functions.values()) {
      if (this.#called.has(callee)) continue;
      const { mentions, declared } = callee.outline;
      scope.inFunction(() => {
        for (const [name, at] of declared) scope.declare(name, at, { kind: "pending" });
        for (const { name, at, isCalled, path } of mentions) {
          if (name === "this") scope.checkSeesEntity(at);
          else if (isCalled) scope.checkCallable(name, at);
          else if (name !== "Math" && !declared.has(name)) {
            if (path) scope.checkPath(path.node, path.isCalled);
            scope.resolve(name, at);
          }
        }
      });
    }
  }

  /** A function sees nothing that changes but its arguments. So `heat[cell(pos)]` is one place, each time it is written out. */
  #noteCall(callee: UserFunction, args: readonly (Operand | RecordPart)[], result: Operand): void {
    const { builder, others } = this.#context;
    const inputs: (Value | string)[] = [];
    let { identities } = builder;
    for (const arg of args) {
      if (arg.kind === undefined) inputs.push(arg.isVector ? "vector" : "scalar", ...arg.parts);
      else if (arg.kind === "entity") inputs.push(others.nameOf(arg));
      else if (arg.kind === "record") inputs.push(showPart(arg), arg.element?.index ?? "no index");
      else {
        // The members of an optional field may change between two calls.
        inputs.push(arg.field.name, arg.entity ? others.nameOf(arg.entity) : `after ${identities.ownWrites} writes`);
        identities = identities.likely;
      }
    }
    const term = result.kind === "entity" && result.by === "row" ? result.row : result;
    if (term.kind === undefined) identities.noteCall(callee, inputs, term.parts);
  }

  #hasLoop({ outline }: UserFunction): boolean {
    return (
      outline.loops > 0 ||
      outline.mentions.some(({ name, isCalled }) => {
        const callee = isCalled ? this.#context.scope.functions.get(name) : undefined;
        return callee !== undefined && this.#hasLoop(callee);
      })
    );
  }

  /** Where the call's result counts, if not everywhere. `n < 100 && f(n)` must not run a long loop for a large `n`. */
  #guard(): Term | undefined {
    const { builder, facts, operators } = this.#context;
    const tests = facts.guards.map(({ condition, outcome }) => (outcome ? condition : operators.not(condition)));
    return tests.length > 0 ? tests.reduce((a, b) => builder.apply(AND, a, b)) : undefined;
  }

  #writeOut(
    { parameters, body, at }: UserFunction,
    args: readonly (Operand | RecordPart)[],
    guard: Term | undefined,
  ): Operand {
    const { builder, expressions } = this.#context;
    for (const [i, parameter] of parameters.entries()) this.#statements.bind(parameter, args[i]);
    const [before, last] = [body.slice(0, -1), body[body.length - 1]];
    if (!guard && last.kind === "result" && !returnsIn(before)) {
      this.#statements.check(before);
      return expressions.operand(last.value);
    }
    const [outer, label, returns] = [this.#current, Symbol(), [] as Return[]];
    this.#current = { label, returns };
    const steps = builder.apart(() => this.#statements.check(body));
    this.#current = outer;
    return this.#gather(returns, () => {
      const addBlock = (): Step => builder.add({ step: "block", at, label, body: steps });
      if (guard) builder.add({ step: "when", at, test: guard.parts[0], body: builder.apart(addBlock) });
      else addBlock();
    });
  }

  /** Declares locals for the result, has each `return` write them, and reads them after the function's steps. */
  #gather(returns: readonly Return[], addSteps: () => void): Operand {
    const { builder, others } = this.#context;
    const arena = sharedArena(returns.map(({ operand }) => operand));
    const terms: Term[] = [];
    const added = returns.map(({ operand, at }) => {
      builder.at = at;
      return builder.apart(() => terms.push(arena ? others.rowOf(operand) : others.term(operand)));
    });
    const model = terms.find(({ isVector }) => isVector) ?? terms[0];
    for (const [i, term] of terms.entries()) {
      if (term.type.family === model.type.family && (!term.isVector || term.parts.length === model.parts.length))
        continue;
      const advice = model.type.family === "handle" ? "Write null for no entity" : "Make them alike";
      throw new Mistake(
        returns[i].at,
        `This returns ${describe(term)}, and another path ${describe(model)}. ${advice}`,
      );
    }
    const type = widest(terms.map((term) => term.type));
    const [initial] = builder.constants(type.family, [arena ? -1 : 0]).parts;
    const variables = model.parts.map((): Local => ({ type, initial, isSum: false }));
    for (const variable of variables) builder.add({ step: "declare", at: builder.at, variable, value: initial });
    // From the last, so that the places of the earlier ones stay right.
    for (let i = returns.length - 1; i >= 0; i--) {
      const [{ steps, index, at }, { parts, isVector }] = [returns[i], terms[i]];
      const writes = builder.apart(() => {
        for (const [j, variable] of variables.entries()) {
          builder.add({ step: "write", at, variable, value: parts[isVector ? j : 0] });
        }
      });
      steps.splice(index, 0, ...added[i], ...writes);
    }
    addSteps();
    const result = builder.read(variables, model.isVector);
    const isSure = returns.every((exit) => exit.isSure);
    return arena ? others.inRow(arena, result, isSure) : result;
  }
}
