// What a kernel writes at once: its locals, and the fields of its own entity.

import { Mistake } from "../mistake.js";
import { type Builder, describe, type Term } from "./builder.js";
import type { Local, Value, Variable } from "./checked.js";
import { wherePicked } from "./elements.js";
import { type Type, widen } from "./numbers.js";
import { BINARY } from "./operations.js";

/** A local or an own field, or one element of it. */
export interface Variables {
  readonly kind: "variables";
  readonly variables: readonly Variable[];
  readonly isVector: boolean;
  /** As messages call it. */
  readonly subject: string;
  readonly isKey: boolean;
  /** For `v[i]`, unless it is known which element that is. The variables are then all of the vector's. */
  readonly index?: Term;
}

/** Throws unless the term can be written to something of that family and width, which is 0 for a scalar. */
export function checkFits(at: number, subject: string, family: Type["family"], width: number, term: Term): void {
  if (family === term.type.family && (!term.isVector || term.parts.length === width)) return;
  const advice = {
    bool: "Assign true, false or a comparison",
    handle: "Assign a handle, an entity or null",
    number: term.type.family === "bool" ? "Write (b ? 1 : 0)" : "Pick or join elements, as with v.x or vec(v, 0)",
  }[family];
  const wanted = width > 0 ? `a vector of ${width}` : `a ${family}`;
  throw new Mistake(at, `${subject} takes ${wanted} here, not ${describe(term)}. ${advice}`);
}

function addsTo(variable: Local, value: Value): boolean {
  if (value.step !== "compute" || (value.operation !== BINARY["+"] && value.operation !== BINARY["-"])) return false;
  const [first] = value.args;
  return first.step === "read" && first.variable === variable;
}

/** A field must take the term as it is, while a local's type widens to take it. */
export function writeVariables(builder: Builder, target: Variables, term: Term): void {
  const { variables, isVector, subject, index } = target;
  const { at } = builder;
  const [{ type, column }] = variables;
  checkFits(at, subject, type.family, isVector ? variables.length : 0, term);
  if (!column) widen(type, term.type);
  else if (column.cell.element.range) builder.requireWhole(term, `${subject} holds integers`);
  variables.forEach((variable, i) => {
    variable.column?.used.add(variable.element);
    variable.column?.written.add(variable.element);
    const part = term.parts[term.isVector ? i : 0];
    if (!variable.column) variable.isSum &&= addsTo(variable, part);
    builder.identities.noteWrite(variable);
    wherePicked(builder, index, i, () => builder.add({ step: "write", at, variable, value: part }));
  });
}
