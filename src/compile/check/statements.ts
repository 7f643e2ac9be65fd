// Statements to the steps of a program.
import { Mistake } from "../mistake.js";
import { AND, BINARY } from "../operations.js";
import { HANDLE, type Local, type Lookup, type Program, pseudoField, readsOthers, type Value } from "../program.js";
import type { Signature } from "../signature.js";
import { type Expression, rootOf, type Statement, type StatementOf, type Tree } from "../syntax/tree.js";
import { widen, widest } from "../types.js";
import { Builder, constantsOf, describe, type Term } from "./builder.js";
import { Expressions, type Place } from "./expressions.js";
import { checkLoop } from "./loop.js";
import { Others } from "./others.js";
import { Scope, union } from "./scope.js";

export function check(tree: Tree, signature: Signature): Program {
  return new Checker(tree, signature).program();
}

const WHY_NOT_ASSIGNED: Readonly<Record<string, string>> = {
  value: "is a const. Declare it with let",
  parameter: "is a parameter. Copy it to a local with let",
  arena: "is an arena, and a kernel changes only its own entity. Write a field, for another kernel to read",
  entity: "is another entity, and a kernel changes only its own. Write a field, for another kernel to read",
};

function addsTo(variable: Local, value: Value): boolean {
  if (value.step !== "compute" || (value.operation !== BINARY["+"] && value.operation !== BINARY["-"])) return false;
  const [first] = value.args;
  return first.step === "read" && first.variable === variable;
}

class Checker {
  readonly #tree: Tree;
  readonly #builder = new Builder();
  readonly #scope: Scope;
  readonly #others: Others;
  readonly #expressions: Expressions;
  /** Whether every way to where the source has come to has taken an exit. */
  #hasExited = false;

  constructor(tree: Tree, signature: Signature) {
    this.#tree = tree;
    this.#scope = new Scope(signature);
    this.#others = new Others(this.#builder, this.#scope);
    this.#expressions = new Expressions(this.#builder, this.#scope, this.#others);
  }

  program(): Program {
    const scope = this.#scope;
    this.#block(this.#tree.body);
    if (this.#builder.usesSelf && readsOthers(scope.needs)) scope.variablesOf(pseudoField(HANDLE));
    return { ...scope.needs, steps: this.#builder.finish() };
  }

  #block(body: readonly Statement[]): void {
    this.#scope.block(() => {
      for (const statement of body) this.#statement(statement);
    });
  }

  /** A block that may not run. Returns the lookups that are known at its end, unless that is never reached. */
  #optionalBlock(body: readonly Statement[], found?: readonly Lookup[]): readonly Lookup[] | undefined {
    const hadExited = this.#hasExited;
    this.#hasExited = false;
    return this.#scope.assuming(found, () => {
      this.#block(body);
      const atEnd = this.#hasExited ? undefined : this.#scope.found;
      this.#hasExited = hadExited;
      return atEnd;
    });
  }

  #statement(node: Statement): void {
    if (node.kind === "block") this.#block(node.body);
    else if (node.kind === "if") this.#branch(node);
    else if (node.kind === "assign") this.#assign(node);
    else if (node.kind === "exit") this.#exit(node);
    else if (node.kind === "for") this.#loop(node);
    else this.#declare(node);
  }

  #loop(node: StatementOf<"for">): void {
    const context = {
      builder: this.#builder,
      scope: this.#scope,
      others: this.#others,
      expressions: this.#expressions,
    };
    checkLoop(context, node, () => this.#optionalBlock(node.body));
  }

  #declare({ kind, name, at, value }: StatementOf<"let" | "const">): void {
    const builder = this.#builder;
    const assigned = kind === "let" ? this.#tree.assigned.get(at) : undefined;
    const entity = assigned !== "whole" && this.#others.entity(value);
    if (entity) {
      this.#scope.declare(name, at, { kind: "entity", entity });
      return;
    }
    const term = this.#expressions.term(value);
    if (kind === "const" && constantsOf(term)) {
      this.#scope.declare(name, at, { kind: "value", term: { ...term, keepsType: true } });
      return;
    }
    const type = widest([term.type]);
    builder.at = at;
    if (!assigned) {
      this.#scope.declare(name, at, { kind: "value", term: builder.widened(term, type) });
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
    const root = rootOf(node);
    if (this.#others.arenaCalled(root, "get")) {
      throw new Mistake(root.at, `Cannot assign: what get finds ${WHY_NOT_ASSIGNED.entity}`);
    }
    if (root.kind !== "name")
      throw new Mistake(node.at, "Only a field, a local or an element of one can be assigned to");
    const { kind } = this.#scope.resolve(root.name, root.at);
    throw new Mistake(root.at, `Cannot assign: "${root.name}" ${WHY_NOT_ASSIGNED[kind]}`);
  }

  #assign({ target, operator, value, at }: StatementOf<"assign">): void {
    const [builder, expressions] = [this.#builder, this.#expressions];
    const place = this.#target(target);
    const right = (): Term => expressions.term(value);
    const term = operator ? expressions.binary(at, operator, expressions.read(place, target.at), right) : right();
    builder.at = at;
    this.#checkFits(place, term);
    place.variables.forEach((variable, i) => {
      variable.column?.used.add(variable.element);
      variable.column?.written.add(variable.element);
      const part = term.parts[term.isVector ? i : 0];
      if (!variable.column) variable.isSum &&= addsTo(variable, part);
      builder.add({ step: "write", at, variable, value: part });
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
    const [builder, scope] = [this.#builder, this.#scope];
    const ends: (readonly Lookup[] | undefined)[] = [];
    let rest: Term | undefined;
    for (const [i, { test, body }] of arms.entries()) {
      const own = test && this.#expressions.condition(test);
      const taken = (own && rest ? builder.apply(AND, rest, own) : (own ?? rest)) as Term;
      const steps = builder.apart(() => ends.push(this.#optionalBlock(body, own?.proves?.ifTrue)));
      builder.add({ step: "when", at, test: taken.parts[0], body: steps });
      if (!own) break;
      scope.found = union(scope.found, own.proves?.ifFalse);
      if (i === arms.length - 1) ends.push(scope.found);
      else rest = rest ? builder.apply(AND, rest, this.#expressions.not(own)) : this.#expressions.not(own);
    }
    const reached = ends.filter((end) => end !== undefined);
    if (reached.length === 0) this.#hasExited = true;
    else scope.found = reached[0].filter((lookup) => reached.every((end) => end.includes(lookup)));
  }

  #exit({ exit, at }: StatementOf<"exit">): void {
    if (exit !== "return" && !this.#others.isInLoop) {
      throw new Mistake(at, `${exit} belongs in a loop. To end this entity's turn, write return`);
    }
    this.#hasExited = true;
    this.#builder.add({ step: "exit", at, exit });
  }
}
