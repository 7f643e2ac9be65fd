// A typed array among the parameters: `table[i]` and `table.length`.
import type { Cell } from "../../schema/kinds.js";
import { Mistake } from "../mistake.js";
import type { BoundTable } from "../signature.js";
import type { Builder, Term } from "./builder.js";
import { INT, numberType, typeOfKind } from "./numbers.js";

export function misusedTable({ name }: BoundTable, at: number): Mistake {
  const advice = `Write ${name}[i] or ${name}.length. A function sees it too, so it need not be passed`;
  return new Mistake(at, `"${name}" is a table. ${advice}`);
}

export function lengthOf(builder: Builder, table: BoundTable): Term {
  const length = builder.scalar({ step: "length", type: numberType(INT, false), at: builder.at, table: table.index });
  return { ...length, isUniform: true };
}

export function elementOf(builder: Builder, { first: table, kind }: BoundTable, index: Term): Term {
  const [type, cell] = [typeOfKind(kind), kind.cell as Cell];
  return builder.scalar({ step: "element", type, at: builder.at, table, cell, index: builder.index(index) });
}
