// A loop's body is checked once, but runs many times. So what it assigns voids the tests that were made before the loop.
import type { Field } from "../../schema/shape.js";
import { type LoopWrite, writesIn } from "../syntax/loop-writes.js";
import { type Expression, nameAssigned, nameIn, type Statement } from "../syntax/tree.js";
import type { Variable } from "./checked.js";
import type { Context } from "./expressions.js";

/** The entity's own optional field, if the node names the whole of one. */
function optionalIn({ scope }: Context, node: Expression): Field | undefined {
  const isWhole = node.kind === "name" || ("object" in node && node.object.kind === "this");
  const name = isWhole ? nameAssigned(node) : undefined;
  const binding = name === undefined ? undefined : scope.find(name);
  return binding?.kind === "field" && binding.field.optional ? binding.field : undefined;
}

/** The members that `a.b` may be. Any name may stand for their field, also one that the body declares. */
function membersIn(context: Context, node: Expression): Field[] {
  if (node.kind !== "member" && node.kind !== "index") return [];
  const { fields } = context.scope.signature.shape;
  const named = fields.filter(({ name, presence }) => presence && name === `${presence.name}.${nameIn(node)}`);
  return [...named, ...membersIn(context, node.object)];
}

/** The variables that an assignment to the node may change, of those that the source has used so far. */
function changedBy(context: Context, target: Expression): readonly Variable[] {
  const name = nameAssigned(target);
  const binding = name === undefined ? undefined : context.scope.find(name);
  if (binding?.kind === "variable") return binding.variables;
  const members = optionalIn(context, target)?.optional?.members ?? membersIn(context, target);
  const fields = binding?.kind === "field" ? [binding.field, ...members] : members;
  return fields.flatMap((field) => context.inputs.variablesSoFar(field));
}

function isObject(node: Expression): boolean {
  return node.kind === "choice" ? isObject(node.yes) && isObject(node.no) : node.kind === "object";
}

function forgetEmptied(context: Context, writes: readonly LoopWrite[]): void {
  for (const { assignment } of writes) {
    const field = isObject(assignment.value) ? undefined : optionalIn(context, assignment.target);
    if (field) context.optionals.mayBeNull(field);
  }
}

/** Calls `check` with only those facts that hold in every round, and leaves those that hold after the loop. */
export function overRounds(context: Context, body: readonly Statement[], check: () => void): void {
  const writes = writesIn(body);
  const changed = new Set(writes.flatMap(({ assignment }) => changedBy(context, assignment.target)));
  for (const variable of changed) context.builder.identities.noteWrite(variable);
  const repeated = writes.filter(({ reachesNextRound }) => reachesNextRound);
  forgetEmptied(context, repeated);
  check();
  forgetEmptied(context, writes);
}
