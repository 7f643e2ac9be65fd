// Statements to the steps of a program.

import type { Program } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { RecordTypes } from "../record-types.js";
import type { Signature } from "../signature.js";
import { NO_DESTRUCTURING } from "../syntax/expressions.js";
import {
  type Expression,
  type Name,
  nameAssigned,
  rootOf,
  type Statement,
  type StatementOf,
  type Tree,
} from "../syntax/tree.js";
import { Builder, constantsOf, describe, type Term } from "./builder.js";
import { FunctionCalls } from "./calls.js";
import type { Local, Step, Value, Variable } from "./checked.js";
import { wherePicked } from "./elements.js";
import { type Context, Expressions, type Place } from "./expressions.js";
import { Facts, union } from "./facts.js";
import { Inputs } from "./inputs.js";
import { checkCounted, checkForOf } from "./loops.js";
import { widen, widest } from "./numbers.js";
import type { Operand } from "./operands.js";
import { AND, BINARY } from "./operations.js";
import { Operators } from "./operators.js";
import { Others } from "./others.js";
import { typeOfScalar } from "./record-paths.js";
import { type RecordPart, Records } from "./records.js";
import { type LocalBinding, Scope } from "./scope.js";

export function check(tree: Tree, signature: Signature, types: RecordTypes): Program {
  return new Checker(tree, signature, types).program();
}

const WHY_NOT_ASSIGNED: Readonly<Record<string, string>> = {
  value: "is a const. Declare it with let",
  counter: "counts the loop's rounds. Copy it to a local with let, or write break or continue",
  row: "is the entity's own row. Copy it to a local with let",
  table: "is a table, which a kernel only reads. Write a field, or make the table an arena and run a kernel over that",
  constant: "is a parameter. Copy it to a local with let",
  record: "stands for a record. Assign to one of its properties",
  parameter: "is a parameter. Copy it to a local with let",
  arena: "is an arena, and a kernel changes only its own entity. Write a field, for another kernel to read",
  handle: "stands for one entity. To keep or change its handle, copy it to a local with let",
  entity: "is another entity, and a kernel changes only its own. Write a field, for another kernel to read",
};

/** With `let` the assignment would compile, but leave the original as it is. */
function whyCopyNotAssigned(field: string | undefined): string {
  const original = field === undefined ? "the original" : `the field "${field}"`;
  return `is a const, and holds a copy. To change ${original}, assign to that. With let, only the copy would change`;
}

function addsTo(variable: Local, value: Value): boolean {
  if (value.step !== "compute" || (value.operation !== BINARY["+"] && value.operation !== BINARY["-"])) return false;
  const [first] = value.args;
  return first.step === "read" && first.variable === variable;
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
    const parts = { builder, scope, facts, inputs, records, others, operators: new Operators(builder, facts, others) };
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

  /** A block that may not run. Returns the entities that are sure to be there at its end, unless that is never reached. */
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
    else if (node.kind === "assign") this.#assign(node);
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

  /** The variables that the name stands for, if the source has used it so far. */
  #variablesNamed(name: string): readonly Variable[] {
    const binding = this.#scope.find(name);
    if (binding?.kind === "variable") return binding.variables;
    return binding?.kind === "field" ? this.#inputs.variablesSoFar(binding.field) : [];
  }

  #loopBody({ name, at, body, assigns }: StatementOf<"for" | "count">, variable: LocalBinding): Step[] {
    const [builder, scope, wasInLoop] = [this.#builder, this.#scope, this.#isInLoop];
    // From the second round on, these may differ from what was tested before the loop.
    for (const assigned of new Set(assigns)) {
      for (const changed of this.#variablesNamed(assigned)) builder.identities.noteWrite(changed);
    }
    this.#isInLoop = true;
    const steps = builder.apart(() =>
      scope.block(() => {
        scope.declare(name, at, variable);
        this.#optionalBlock(body);
      }),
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

  #target(node: Expression): Place {
    const place = this.#expressions.place(node);
    if (place?.isKey) throw new Mistake(node.at, `${place.subject} is the key, which a kernel can only read. Use set`);
    if (place) return place;
    if (node.kind === "list") throw new Mistake(node.at, NO_DESTRUCTURING);
    const root = rootOf(node);
    if (root.kind === "call" && this.#expressions.operand(root).kind === "entity") {
      throw new Mistake(root.at, `Cannot assign: what this finds ${WHY_NOT_ASSIGNED.entity}`);
    }
    if (root.kind !== "name")
      throw new Mistake(node.at, "Only a field, a local or an element of one can be assigned to");
    const binding = this.#scope.resolve(root.name, root.at);
    const { kind } = binding;
    if (kind === "value" && (binding.copyOf !== undefined || (root !== node && binding.term.isVector))) {
      throw new Mistake(root.at, `Cannot assign: "${root.name}" ${whyCopyNotAssigned(binding.copyOf)}`);
    }
    if (kind === "field" || kind === "variable") {
      throw new Mistake(node.at, "?. cannot be assigned to. Write a plain dot");
    }
    const why = kind === "entity" && root === node ? WHY_NOT_ASSIGNED.handle : WHY_NOT_ASSIGNED[kind];
    throw new Mistake(root.at, `Cannot assign: "${root.name}" ${why}`);
  }

  #assign({ target, operator, value, at }: StatementOf<"assign">): void {
    const { builder, expressions, operators, others } = this.#context;
    const place = this.#target(target);
    if (place.variables[0].type.family === "handle") this.#scope.checkNotUndefined(value);
    const right = (): Operand => expressions.operand(value);
    const operand = operator ? operators.binary(at, operator, expressions.read(place, target.at), right) : right();
    builder.at = at;
    const term = others.term(operand);
    this.#checkFits(place, term);
    place.variables.forEach((variable, i) => {
      variable.column?.used.add(variable.element);
      variable.column?.written.add(variable.element);
      const part = term.parts[term.isVector ? i : 0];
      if (!variable.column) variable.isSum &&= addsTo(variable, part);
      builder.identities.noteWrite(variable);
      wherePicked(builder, place.index, i, () => builder.add({ step: "write", at, variable, value: part }));
    });
  }

  /** A field must take the term as it is, while a local's type widens to take it. */
  #checkFits({ variables, isVector, subject }: Place, term: Term): void {
    const [{ type, column }] = variables;
    const fits =
      type.family === term.type.family && (!term.isVector || (isVector && term.parts.length === variables.length));
    if (!fits) {
      const advice = {
        bool: "Assign true, false or a comparison",
        handle: "Assign a handle, an entity or null",
        number: term.type.family === "bool" ? "Write (b ? 1 : 0)" : "Pick or join elements, as with v.x or vec(v, 0)",
      }[type.family];
      const wanted = isVector ? `a vector of ${variables.length}` : `a ${type.family}`;
      throw new Mistake(this.#builder.at, `${subject} takes ${wanted} here, not ${describe(term)}. ${advice}`);
    }
    if (!column) widen(type, term.type);
    else if (column.cell.element.range) this.#builder.requireWhole(term, `${subject} holds integers`);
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
      const steps = builder.apart(() => ends.push(this.#optionalBlock(body, own?.proves?.ifTrue)));
      builder.add({ step: "when", at, test: taken.parts[0], body: steps });
      if (!own) break;
      facts.found = union(facts.found, own.proves?.ifFalse);
      if (i === arms.length - 1) ends.push(facts.found);
      else rest = rest ? builder.apply(AND, rest, operators.not(own)) : operators.not(own);
    }
    const reached = ends.filter((end) => end !== undefined);
    if (reached.length === 0) this.#hasExited = true;
    else facts.found = reached[0].filter((entity) => reached.every((end) => end.includes(entity)));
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
