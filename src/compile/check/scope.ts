// What each name stands for, and what the source needs from a run as a result.
import type { Cell } from "../../schema/kinds.js";
import type { Field, Shape } from "../../schema/shape.js";
import { MAX_PARAMETERS } from "../frame.js";
import { Mistake } from "../mistake.js";
import type { ColumnUse, Lookup, Needs, Readable, Search, Variable } from "../program.js";
import type { BoundArena, Signature } from "../signature.js";
import { typeOfKind } from "../types.js";
import type { Builder, Term } from "./builder.js";
import { FUNCTION_NAMES } from "./functions.js";
import { suggestion } from "./suggestion.js";

/** Another entity: the one that a lookup may find, or the one that a loop has come to. */
export type Entity = { readonly arena: BoundArena } & (
  | { readonly lookup: Lookup }
  // The fields of the position are read once in each round, by their places.
  | { readonly lookup?: undefined; readonly search: Search; readonly position: ReadonlyMap<number, Term> }
);

/** A local that is never assigned to is simply a name for its value. */
export type LocalBinding =
  | { readonly kind: "entity"; readonly entity: Entity }
  | { readonly kind: "value"; readonly term: Term }
  | { readonly kind: "variable"; readonly variables: readonly Variable[]; readonly isVector: boolean };

export type Binding =
  | LocalBinding
  | { readonly kind: "field" | "parameter"; readonly field: Field }
  | { readonly kind: "arena"; readonly arena: BoundArena };

/** The field of that name, which a kernel can reach. */
export function reachableField(shape: Shape, name: string, at: number): Field & { readonly cell: Cell } {
  const field = shape.find(name);
  if (!field)
    throw new Mistake(at, `There is no field "${name}".${suggestion(name, shape.names) || " Check the schema"}`);
  if (field.cell) return field as Field & { readonly cell: Cell };
  const advice = "A kernel reaches only numbers, bools, handles and vectors, so keep what it needs in one of those";
  throw new Mistake(at, `Field "${name}" holds ${field.kind.family}s. ${advice}`);
}

export function union(a: readonly Lookup[] = [], b: readonly Lookup[] = []): readonly Lookup[] {
  return b.length === 0 ? a : [...new Set([...a, ...b])];
}

function adviceFor(name: string): string {
  if (name === "undefined") return "Write null for no entity";
  if (name === "PI") return "Write Math.PI";
  return `A kernel sees no outer variables: interpolate a constant with \${${name}}, or make it a parameter`;
}

export class Scope {
  readonly signature: Signature;
  readonly needs: Needs = { columns: [], parameters: [], lookups: [], searches: [], centre: [] };
  /** The lookups that have found their entity wherever the source has come to. */
  found: readonly Lookup[] = [];
  readonly #locals = new Map<string, LocalBinding>();
  #declared: string[] = [];
  readonly #variables = new Map<ColumnUse, Variable[]>();

  constructor(signature: Signature) {
    this.signature = signature;
  }

  find(name: string): Binding | undefined {
    const [field, parameter] = [this.signature.shape.find(name), this.signature.parameters.find(name)];
    if (field) return { kind: "field", field };
    if (parameter) return { kind: "parameter", field: parameter };
    const arena = this.signature.arenas.find((bound) => bound.name === name);
    return arena ? { kind: "arena", arena } : this.#locals.get(name);
  }

  /** `advice` ends the message for a name that is not known. */
  resolve(name: string, at: number, advice: string = adviceFor(name)): Binding {
    const binding = this.find(name);
    if (binding) return binding;
    if (FUNCTION_NAMES.includes(name)) throw new Mistake(at, `${name} is a function. Call it, as in ${name}(…)`);
    const { shape, parameters, arenas } = this.signature;
    const names = [...this.#locals.keys(), ...shape.names, ...parameters.names, ...arenas.map((arena) => arena.name)];
    throw new Mistake(at, `Unknown name "${name}".${suggestion(name, names)} ${advice}`);
  }

  declare(name: string, at: number, local: LocalBinding): void {
    const kind = this.find(name)?.kind;
    if (kind) {
      const owner = this.#locals.has(name) ? "a local" : kind === "field" ? "a field" : "a parameter";
      throw new Mistake(at, `"${name}" is already ${owner}, and names may not hide each other. Choose another name`);
    }
    this.#locals.set(name, local);
    this.#declared.push(name);
  }

  /** Forgets afterwards the locals that `check` declares. */
  block(check: () => void): void {
    const outer = this.#declared;
    this.#declared = [];
    check();
    for (const name of this.#declared) this.#locals.delete(name);
    this.#declared = outer;
  }

  /** Checks something with more lookups known to have found their entity. */
  assuming<T>(more: readonly Lookup[] | undefined, check: () => T): T {
    const { found } = this;
    this.found = union(found, more);
    const result = check();
    this.found = found;
    return result;
  }

  /** The elements of a column of the entity itself, or of the one that the lookup finds. */
  variablesOf({ place, cell, kind }: Readable, lookup?: Lookup): readonly Variable[] {
    const known = this.needs.columns.find((column) => column.place === place && column.lookup === lookup);
    if (known) return this.#variables.get(known) as Variable[];
    const column: ColumnUse = { place, cell, lookup, used: new Set(), written: new Set() };
    const type = typeOfKind(kind);
    const variables = Array.from({ length: cell.width }, (_, element) => ({ type, column, element }));
    this.needs.columns.push(column);
    this.#variables.set(column, variables);
    return variables;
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
