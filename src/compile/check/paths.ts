// How a text names the entity's own fields, its locals, and the elements of a vector.
import type { Field } from "../../schema/shape.js";
import type { Readable } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import { type Access, type Expression, nameIn } from "../syntax/tree.js";
import type { Builder, Term } from "./builder.js";
import { FUNCTION_NAMES } from "./functions.js";
import type { Inputs } from "./inputs.js";
import type { OptionalField } from "./operands.js";
import type { Optionals } from "./optionals.js";
import type { Records } from "./records.js";
import type { Scope } from "./scope.js";
import { reachableField } from "./unknown-names.js";
import type { Variables } from "./variables.js";

/** The parts of the checker that a path needs. */
export interface PathContext {
  readonly builder: Builder;
  readonly scope: Scope;
  readonly inputs: Inputs;
  readonly records: Records;
  readonly optionals: Optionals;
  readonly expressions: { term(node: Expression): Term };
}

/** The own field, the assigned local or the element of one that the node names, if it does. */
export function variablesIn(context: PathContext, node: Expression): Variables | undefined {
  const { scope, inputs } = context;
  const field = ownFieldIn(scope, node);
  if (field?.optional) return undefined;
  if (field) return inputs.ownField(field, field.name === scope.signature.key?.name);
  if (node.kind === "name") {
    const binding = scope.find(node.name);
    if (binding?.kind !== "variable") return undefined;
    return { ...binding, kind: "variables", subject: `"${node.name}"`, isKey: false };
  }
  if ((node.kind !== "member" && node.kind !== "index") || node.optionalAt !== undefined) return undefined;
  const whole = variablesIn(context, node.object);
  return whole && elementOfVariables(context, whole, node);
}

/** The optional field of the entity itself that the node names, if it does. */
export function ownOptionalIn({ builder, scope, optionals }: PathContext, node: Expression): OptionalField | undefined {
  const field = ownFieldIn(scope, node);
  if (!field?.optional) return undefined;
  builder.at = node.at;
  return optionals.own(field);
}

/** For `name`, `this.name` and `this["name"]`. */
function ownFieldIn(scope: Scope, node: Expression): (Field & Readable) | undefined {
  const { shape } = scope.signature;
  if (node.kind === "name") {
    return scope.find(node.name)?.kind === "field" ? reachableField(shape, node.name, node.at) : undefined;
  }
  if (node.kind !== "member" && node.kind !== "index") return undefined;
  if (node.object.kind !== "this" || node.optionalAt !== undefined) return undefined;
  scope.checkSeesEntity(node.object.at);
  return reachableField(shape, fieldNameIn(node), node.at);
}

export function elementOfVariables(context: PathContext, whole: Variables, node: Access): Variables {
  const index = indexIn(context, node, whole.isVector ? whole.variables.length : 0, whole.variables[0].type.family);
  if (typeof index !== "number") return { ...whole, index, isVector: false };
  return { ...whole, variables: [whole.variables[index]], isVector: false };
}

export function fieldNameIn(node: Access): string {
  const name = nameIn(node);
  if (name === undefined) throw new Mistake(node.at, 'Name the field with a string, as in this["x"]');
  return name;
}

/** The element that the node picks from a vector of `width`, which is 0 for a scalar. A term if it varies or is outside. */
export function indexIn(
  { builder, expressions }: PathContext,
  node: Access,
  width: number,
  family: string,
): number | Term {
  if (width === 0) {
    const advice =
      family === "handle"
        ? "Look its entity up, as in: const ship = ships.get(handle). A local that is assigned to holds only the handle"
        : "Only a vector or a table has, and a table takes one index, as in table[y * width + x]";
    throw new Mistake(node.at, `A ${family} has no ${family === "handle" ? "fields" : "elements"}. ${advice}`);
  }
  if (node.kind === "index") {
    const term = expressions.term(node.index);
    builder.at = node.at;
    const index = builder.index(term);
    const isKnown = index.step === "constant" && Number.isInteger(index.value);
    return isKnown && index.value >= 0 && index.value < width ? index.value : term;
  }
  if (!/^[xyzw]$/.test(node.name)) {
    const elements = Array.from(node.name, (letter) => `v.${letter}`).join(", ");
    const advice = /^[xyzw]{2,4}$/.test(node.name)
      ? `Write vec(${elements})`
      : FUNCTION_NAMES.includes(node.name)
        ? `Write ${node.name}(v)`
        : "It has .x, .y, .z, .w and [index], and takes + - * /";
    throw new Mistake(node.at, `A vector has no .${node.name}. ${advice}`);
  }
  const index = "xyzw".indexOf(node.name);
  if (index < width) return index;
  throw new Mistake(node.at, `A vector of ${width} has no element ${index}. Its indices are 0 to ${width - 1}`);
}
