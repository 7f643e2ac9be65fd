// How a text names what is inside a record or a plain array: `player.pos.x`, `KINDS[kind].armour`.
import { Mistake } from "../mistake.js";
import { type Expression, nameIn } from "../syntax/tree.js";
import { DOUBLE, INT, numberType, plainType } from "./numbers.js";
import type { PathContext } from "./paths.js";
import { type RecordPart, rootPart, type TypeOfScalar } from "./records.js";

/** A record's number is an f64. */
export const typeOfScalar: TypeOfScalar = (found) => {
  if (found === "bool" || found === "handle") return plainType(found);
  return numberType(found === "length" ? INT : DOUBLE, found === "number");
};

/** What the node names, if it starts at a record. If not, nothing in it has been checked. */
export function recordPartOf(context: PathContext, node: Expression): RecordPart | undefined {
  const { builder, scope, records, expressions } = context;
  if (node.kind === "name") {
    const binding = scope.find(node.name);
    if (binding?.kind === "record") return binding;
    // An empty array may yet be given numbers or records. Its use tells which.
    const array = binding?.kind === "table" ? binding.table.record : undefined;
    return array && records.isEmptyArray(array) ? rootPart(array) : undefined;
  }
  if (node.kind !== "member" && node.kind !== "index") return undefined;
  const holder = recordPartOf(context, node.object);
  if (!holder) return undefined;
  if (node.optionalAt !== undefined) {
    throw new Mistake(node.optionalAt, "All that a kernel names in a record must be there, so leave the ? out");
  }
  const name = nameIn(node);
  const index = node.kind === "index" && name === undefined ? expressions.term(node.index) : undefined;
  builder.at = node.at;
  return index ? records.element(holder, builder.index(index)) : records.member(holder, name as string);
}
