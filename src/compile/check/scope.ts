// What each name stands for, and what the source needs from a run as a result.
import type { Cell } from "../../schema/kinds.js";
import type { Field, Shape } from "../../schema/shape.js";
import { MAX_PARAMETERS } from "../frame.js";
import type { ColumnUse, Needs, Readable, Step, Variable } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena, BoundTable, Signature } from "../signature.js";
import { type Expression, type Name, pathOf, rootOf, type Tree, type UserFunction } from "../syntax/tree.js";
import { typeOfKind } from "../types.js";
import type { Builder, Term } from "./builder.js";
import { FUNCTION_NAMES, substituteFor } from "./functions.js";
import type { Entity } from "./operands.js";
import { suggestion } from "./suggestion.js";

/** A local that is never assigned to is simply a name for its value. */
export type LocalBinding =
  | { readonly kind: "entity"; readonly entity: Entity }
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
  | { readonly kind: "row" };

/** An operand of `&&`, `||`, `??` or `? :` counts only where a condition has that outcome. */
export interface Guard {
  readonly condition: Term;
  readonly outcome: boolean;
}

/** The names of one call of a function, or of the source's body. */
interface FunctionScope {
  readonly isFunction: boolean;
  readonly locals: Map<string, LocalBinding>;
  /** Those of the innermost block. */
  declared: string[];
  readonly guards: Guard[];
}

/** The field of that name, which a kernel can reach. */
export function reachableField(shape: Shape, name: string, at: number): Field & { readonly cell: Cell } {
  const field = shape.find(name);
  if (!field && name === "row") {
    throw new Mistake(at, 'There is no field "row". Write row alone for the own row, and keep another\'s in a field');
  }
  if (!field)
    throw new Mistake(at, `There is no field "${name}".${suggestion(name, shape.names) || " Check the schema"}`);
  if (field.cell) return field as Field & { readonly cell: Cell };
  const advice = "A kernel reaches only numbers, bools, handles and vectors, so keep what it needs in one of those";
  throw new Mistake(at, `Field "${name}" holds ${field.kind.family}s. ${advice}`);
}

export function union(a: readonly number[] = [], b: readonly number[] = []): readonly number[] {
  return b.length === 0 ? a : [...new Set([...a, ...b])];
}

/** For a name that is not known, or a path such as `a.b` that starts with one. */
function adviceFor(name: string): string {
  if (name === "undefined") return "If it was interpolated, that constant is mistyped or has no value yet";
  if (name === "PI") return "Write Math.PI";
  return `A kernel sees no outer variables: interpolate a constant with \${${name}}, or make it a parameter`;
}

function unseen(what: string, at: number, more = ""): Mistake {
  const advice = `Pass it as an argument${more}`;
  return new Mistake(at, `A function sees only the parameters and other functions, not ${what}. ${advice}`);
}

export class Scope {
  readonly signature: Signature;
  readonly functions: ReadonlyMap<string, UserFunction>;
  readonly needs: Needs = { columns: [], parameters: [], searches: [], effects: [], removals: [], centre: [] };
  /** The identities of the entities that are sure to be there, wherever the source has come to. */
  found: readonly number[] = [];
  #frame: FunctionScope = { isFunction: false, locals: new Map(), declared: [], guards: [] };
  readonly #localsOfBody: ReadonlyMap<string, number>;
  readonly #variables = new Map<number, Variable[]>();

  constructor(signature: Signature, { functions, outline }: Tree) {
    this.signature = signature;
    this.functions = functions;
    this.#localsOfBody = outline.declared;
  }

  get guards(): readonly Guard[] {
    return this.#frame.guards;
  }

  find(name: string): Binding | undefined {
    const { shape, parameters, arenas, tables } = this.signature;
    const { isFunction, locals } = this.#frame;
    const [field, parameter] = [isFunction ? undefined : shape.find(name), parameters.find(name)];
    if (field) return { kind: "field", field };
    if (parameter) return { kind: "parameter", field: parameter };
    const arena = arenas.find((bound) => bound.name === name);
    if (arena) return { kind: "arena", arena };
    const table = tables.find((bound) => bound.name === name);
    if (table) return { kind: "table", table };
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
    const { shape, parameters, arenas, tables } = this.signature;
    const { isFunction, locals } = this.#frame;
    if (isFunction && shape.find(name))
      throw unseen(`the field "${name}"`, at, ". To change it, assign what the function returns");
    if (isFunction && this.#localsOfBody.has(name))
      throw unseen(`the local "${name}"`, at, `, or interpolate a constant with \${${name}}`);
    if (name === "row") throw unseen("the entity's row", at);
    if (this.functions.has(name) || FUNCTION_NAMES.includes(name)) {
      throw new Mistake(at, `${name} is a function. Call it, as in ${name}(…)`);
    }
    const bound = [...arenas, ...tables].map((other) => other.name);
    const names = [...locals.keys(), ...(isFunction ? [] : shape.names), ...parameters.names, ...bound];
    throw new Mistake(at, `Unknown name "${name}".${suggestion(name, names)} ${advice}`);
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
    const binding = this.find(name);
    const substitute = binding?.kind === "table" ? `${name}[i]` : substituteFor(name);
    const others = ` A kernel calls no JavaScript. Define it in the source, or call one of ${FUNCTION_NAMES.join(", ")}`;
    // A function of Math that kernels lack is not a misspelling of another.
    const nearest = Object.hasOwn(Math, name) ? "" : suggestion(name, names);
    const advice = substitute ? ` Write ${substitute}` : nearest || others;
    throw new Mistake(at, `There is no function "${name}".${advice}`);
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
    this.#frame = { isFunction: true, locals: new Map(), declared: [], guards: [] };
    const result = this.assuming([], check);
    this.#frame = outer;
    return result;
  }

  guarded<T>(guard: Guard, check: () => T): T {
    const { guards } = this.#frame;
    guards.push(guard);
    const result = check();
    guards.pop();
    return result;
  }

  /** Checks something with more entities sure to be there. */
  assuming<T>(more: readonly number[] | undefined, check: () => T): T {
    const { found } = this;
    this.found = union(found, more);
    const result = check();
    this.found = found;
    return result;
  }

  /** The elements of a field of the entity itself. */
  variablesOf({ place, cell, kind }: Readable): readonly Variable[] {
    const known = this.#variables.get(place);
    if (known) return known;
    const column: ColumnUse = { place, cell, used: new Set(), written: new Set() };
    const type = typeOfKind(kind);
    const variables = Array.from({ length: cell.width }, (_, element) => ({ type, column, element }));
    this.needs.columns.push(column);
    this.#variables.set(place, variables);
    return variables;
  }

  /** The variables that the name stands for, if the source has used it so far. */
  variablesNamed(name: string): readonly Variable[] {
    const local = this.#frame.locals.get(name);
    if (local?.kind === "variable") return local.variables;
    const field = this.#frame.isFunction ? undefined : this.signature.shape.find(name);
    return (field?.cell && this.#variables.get(field.place)) ?? [];
  }

  readParameter(builder: Builder, { kind, width, staged }: Field): Term {
    const { parameters } = this.needs;
    if (!parameters.includes(staged)) for (let i = 0; i < width; i++) parameters.push(staged + i);
    if (parameters.length > MAX_PARAMETERS) {
      throw new Mistake(builder.at, `A kernel reads at most ${MAX_PARAMETERS} numbers from parameters. Split it`);
    }
    const [type, first] = [typeOfKind(kind), parameters.indexOf(staged)];
    const parts = Array.from({ length: width }, (_, i) =>
      builder.add({ step: "parameter", type, at: builder.at, slot: first + i }),
    );
    return { type, parts, isVector: kind.family === "vector", isUniform: true };
  }
}
