// What each name in a text stands for.
import type { Field } from "../../schema/shape.js";
import { Mistake } from "../mistake.js";
import type { BoundArena, BoundTable, Signature } from "../signature.js";
import { type Expression, type Name, pathOf, rootOf, type Tree, type UserFunction } from "../syntax/tree.js";
import type { Term } from "./builder.js";
import type { Step, Variable } from "./checked.js";
import { FUNCTION_NAMES } from "./functions.js";
import type { Entity, OptionalField } from "./operands.js";
import { type RecordPart, rootPart } from "./records.js";
import { adviceFor, type Surroundings, unknownFunction, unknownName, unseen } from "./unknown-names.js";

/** A local that is never assigned to is simply a name for its value. */
export type LocalBinding =
  | RecordPart
  | { readonly kind: "entity"; readonly entity: Entity }
  | { readonly kind: "optional"; readonly optional: OptionalField }
  // `copyOf` is the field that the value was read from, for messages.
  | { readonly kind: "value" | "counter"; readonly term: Term; readonly copyOf?: string | undefined }
  | { readonly kind: "variable"; readonly variables: readonly Variable[]; readonly isVector: boolean }
  // The name is taken, but has no value yet, as a loop's variable has none in its own bound.
  | { readonly kind: "pending" };

/** Checks the body of a loop, in which its variable stands for that. */
export type CheckBody = (variable: LocalBinding) => Step[];

export type Binding =
  | LocalBinding
  | { readonly kind: "field" | "parameter"; readonly field: Field }
  | { readonly kind: "arena"; readonly arena: BoundArena }
  | { readonly kind: "table"; readonly table: BoundTable }
  | { readonly kind: "constant"; readonly value: number | boolean }
  | { readonly kind: "row" };

/** The names of one call of a function, or of the source's body. */
interface FunctionScope {
  readonly isFunction: boolean;
  readonly locals: Map<string, LocalBinding>;
  /** Those of the innermost block. */
  declared: string[];
}

export class Scope {
  readonly signature: Signature;
  readonly functions: ReadonlyMap<string, UserFunction>;
  #frame: FunctionScope = { isFunction: false, locals: new Map(), declared: [] };
  readonly #localsOfBody: ReadonlyMap<string, number>;

  constructor(signature: Signature, { functions, outline }: Tree) {
    this.signature = signature;
    this.functions = functions;
    this.#localsOfBody = outline.declared;
  }

  find(name: string): Binding | undefined {
    const { shape, parameters, arenas, tables, records, constants } = this.signature;
    const { isFunction, locals } = this.#frame;
    const [field, parameter] = [isFunction ? undefined : shape.find(name), parameters.find(name)];
    if (field) return { kind: "field", field };
    if (parameter) return { kind: "parameter", field: parameter };
    const arena = arenas.find((bound) => bound.name === name);
    if (arena) return { kind: "arena", arena };
    const table = tables.find((bound) => bound.name === name);
    if (table) return { kind: "table", table };
    const record = records.find((bound) => bound.name === name);
    if (record) return rootPart(record);
    const constant = constants.find((bound) => bound.name === name);
    if (constant) return { kind: "constant", value: constant.value };
    return locals.get(name) ?? (name === "row" && !isFunction ? { kind: "row" } : undefined);
  }

  /** `advice` ends the message for a name that is not known. */
  resolve(name: string, at: number, advice: string = adviceFor(name)): Binding {
    const binding = this.find(name);
    if (binding?.kind === "pending") {
      throw new Mistake(
        at,
        `A loop's bound and step are worked out once, before it starts, so they cannot use "${name}"`,
      );
    }
    if (binding) return binding;
    throw unknownName(name, at, this.#surroundings(), advice);
  }

  #surroundings(): Surroundings {
    const { isFunction, locals } = this.#frame;
    const { signature, functions } = this;
    return { signature, functions, locals, localsOutside: isFunction ? this.#localsOfBody : undefined };
  }

  /** As `resolve`, for a name that stands where an arena would. */
  resolveArena({ name, at }: Name): Binding {
    return this.resolve(name, at, `Pass an arena among the parameters, as in compile(arena, { ${name} }, source)`);
  }

  /** For a node that stands where a handle would. */
  checkNotUndefined(node: Expression): void {
    if (node.kind === "name" && node.name === "undefined") this.resolve(node.name, node.at, "Write null for no entity");
  }

  /** Throws if the node is a path such as `Number.EPSILON`, whose first name is not known. */
  checkPath(node: Expression, isCalled = false): void {
    const [root, path] = [rootOf(node), pathOf(node)];
    if (root.kind !== "name" || root.name === "Math" || !path) return;
    const advice = isCalled
      ? `A kernel cannot call ${path}. Define a function, or pass the result in`
      : adviceFor(path);
    this.resolve(root.name, root.at, advice);
  }

  /** The arena in `arena.method(…)`, if the node is that. */
  arenaCalled(node: Expression, method: string): BoundArena | undefined {
    if (node.kind !== "call" || node.callee.kind !== "member" || node.callee.name !== method) return undefined;
    const { object, optionalAt } = node.callee;
    if (object.kind !== "name" || optionalAt !== undefined) return undefined;
    const binding = object.name === "Math" ? this.find(object.name) : this.resolveArena(object);
    return binding?.kind === "arena" ? binding.arena : undefined;
  }

  /** Throws unless there is a function of that name. `own` are the user's that could be meant. */
  checkCallable(name: string, at: number, own: readonly string[] = [...this.functions.keys()]): void {
    const names = [...own, ...FUNCTION_NAMES];
    if (names.includes(name)) return;
    throw unknownFunction(name, at, names, this.find(name)?.kind === "table");
  }

  /** Throws in a function, which has no `this`. */
  checkSeesEntity(at: number): void {
    if (this.#frame.isFunction) throw unseen("this", at);
  }

  declare(name: string, at: number, local: LocalBinding): void {
    const { locals, declared, isFunction } = this.#frame;
    const kind = this.find(name)?.kind;
    if (kind && kind !== "row") {
      const owner = locals.has(name) ? "a local" : kind === "field" ? "a field" : "a parameter";
      const seen = isFunction && !locals.has(name) ? " of the kernel, which every function sees" : "";
      throw new Mistake(
        at,
        `"${name}" is already ${owner}${seen}, and names may not hide each other. Choose another name`,
      );
    }
    locals.set(name, local);
    declared.push(name);
  }

  /** Forgets afterwards the locals that `check` declares. */
  block<T>(check: () => T): T {
    const frame = this.#frame;
    const outer = frame.declared;
    frame.declared = [];
    const result = check();
    for (const name of frame.declared) frame.locals.delete(name);
    frame.declared = outer;
    return result;
  }

  /** Checks something that sees neither the fields nor the locals. */
  inFunction<T>(check: () => T): T {
    const outer = this.#frame;
    this.#frame = { isFunction: true, locals: new Map(), declared: [] };
    const result = check();
    this.#frame = outer;
    return result;
  }
}
