// What to say about a name that stands for nothing.
import type { Cell } from "../../schema/kinds.js";
import type { Field, Shape } from "../../schema/shape.js";
import { Mistake } from "../mistake.js";
import type { Signature } from "../signature.js";
import { FUNCTION_NAMES, substituteFor } from "./functions.js";
import { suggestion } from "./suggestion.js";

/** The names that could have been meant. */
export interface Surroundings {
  readonly signature: Signature;
  readonly functions: ReadonlyMap<string, unknown>;
  readonly locals: ReadonlyMap<string, unknown>;
  /** In a function: the locals of the source's body, which it does not see. */
  readonly localsOutside: ReadonlyMap<string, unknown> | undefined;
}

/** The field of that name, which a kernel can reach. */
export function reachableField(shape: Shape, name: string, at: number): Field & { readonly cell: Cell } {
  const field = shape.find(name);
  if (!field && name === "row") {
    throw new Mistake(at, 'There is no field "row". Write row alone for the own row, and keep another\'s in a field');
  }
  if (!field)
    throw new Mistake(at, `There is no field "${name}".${suggestion(name, shape.names) || " Check the schema"}`);
  return reachable(field, at);
}

/** Throws for a field of strings or objects. */
export function reachable(field: Field, at: number): Field & { readonly cell: Cell } {
  if (field.cell) return field as Field & { readonly cell: Cell };
  const advice = "A kernel reaches only numbers, bools, handles and vectors, so keep what it needs in one of those";
  throw new Mistake(at, `Field "${field.name}" holds ${field.kind.family}s. ${advice}`);
}

/** For a name that is not known, or a path such as `a.b` that starts with one. */
export function adviceFor(name: string): string {
  if (name === "undefined") return "If it was interpolated, that constant is mistyped or has no value yet";
  if (name === "PI") return "Write Math.PI";
  return `A kernel sees no outer variables: interpolate a constant with \${${name}}, or make it a parameter`;
}

export function unseen(what: string, at: number, more = ""): Mistake {
  const advice = `Pass it as an argument${more}`;
  return new Mistake(at, `A function sees only the parameters and other functions, not ${what}. ${advice}`);
}

export function unknownName(name: string, at: number, surroundings: Surroundings, advice: string): Mistake {
  const { signature, functions, locals, localsOutside } = surroundings;
  const { shape, parameters, arenas, tables, records, constants } = signature;
  if (localsOutside && shape.find(name)) {
    return unseen(`the field "${name}"`, at, ". To change it, assign what the function returns");
  }
  if (localsOutside?.has(name))
    return unseen(`the local "${name}"`, at, `, or interpolate a constant with \${${name}}`);
  if (name === "row") return unseen("the entity's row", at);
  if (functions.has(name) || FUNCTION_NAMES.includes(name)) {
    return new Mistake(at, `${name} is a function. Call it, as in ${name}(…)`);
  }
  const bound = [...arenas, ...tables, ...records, ...constants].map((other) => other.name);
  const names = [...locals.keys(), ...(localsOutside ? [] : shape.names), ...parameters.names, ...bound];
  return new Mistake(at, `Unknown name "${name}".${suggestion(name, names)} ${advice}`);
}

/** `names` are those of the functions that could have been meant. */
export function unknownFunction(name: string, at: number, names: readonly string[], isTable: boolean): Mistake {
  const substitute = isTable ? `${name}[i]` : substituteFor(name);
  const others = ` A kernel calls no JavaScript. Define it in the source, or call one of ${FUNCTION_NAMES.join(", ")}`;
  // A function of Math that kernels lack is not a misspelling of another.
  const nearest = Object.hasOwn(Math, name) ? "" : suggestion(name, names);
  const advice = substitute ? ` Write ${substitute}` : nearest || others;
  return new Mistake(at, `There is no function "${name}".${advice}`);
}
