// The statements of a text that change something: assignments, and `arena.remove(…)`.
import type { Field } from "../../schema/shape.js";
import { Mistake } from "../mistake.js";
import { NO_DESTRUCTURING } from "../syntax/expressions.js";
import { type Access, type Expression, rootOf, type StatementOf } from "../syntax/tree.js";
import type { Context } from "./expressions.js";
import type { Entity, Operand, OptionalField } from "./operands.js";
import { type Contents, memberNamed, NO_CONTENTS } from "./optionals.js";
import { isNull } from "./others.js";
import { elementOfVariables, fieldNameIn, indexIn, ownOptionalIn, variablesIn } from "./paths.js";
import { cellPlace, elementPlace, fieldPlace, type Place, recordPlace } from "./places.js";
import { type Variables, writeVariables } from "./variables.js";

type Target = Variables | Place | OptionalField;

const WHY_NOT_ASSIGNED: Readonly<Record<string, string>> = {
  value: "is a const. Declare it with let",
  counter: "counts the loop's rounds. Copy it to a local with let, or write break or continue",
  row: "is the entity's own row. Copy it to a local with let",
  table: "is a table. Write one of its cells, as in table[i] = x",
  constant: "is a parameter. Copy it to a local with let",
  record: "stands for a record. Assign to one of its properties",
  parameter: "is a parameter. Copy it to a local with let. For a result, pass a record such as { total: 0 }",
  arena: "is an arena. Write a field of one of its entities, or remove one with arena.remove(entity)",
  entity: "stands for one entity. To keep or change its handle, copy it to a local with let",
  optional: "stands for an optional field. Assign to the field itself",
};

/** With `let` the assignment would compile, but leave the original as it is. */
function whyCopyNotAssigned(field: string | undefined): string {
  const original = field === undefined ? "the original" : `the field "${field}"`;
  return `is a const, and holds a copy. To change ${original}, assign to that. With let, only the copy would change`;
}

function notAssignable({ scope }: Context, node: Expression): Mistake {
  if (node.kind === "list" || node.kind === "object") return new Mistake(node.at, NO_DESTRUCTURING);
  const root = rootOf(node);
  if (root.kind !== "name") {
    return new Mistake(node.at, "Only a field, a local, a table's cell or a record's number can be assigned to");
  }
  const binding = scope.resolve(root.name, root.at);
  const { kind } = binding;
  const isCopy = kind === "value" && (binding.copyOf !== undefined || (root !== node && binding.term.isVector));
  const why = isCopy ? whyCopyNotAssigned(binding.copyOf) : WHY_NOT_ASSIGNED[kind];
  return new Mistake(root.at, `Cannot assign: "${root.name}" ${why}`);
}

/** What the node names, if that can be assigned to or has a part that can. */
function locate(context: Context, node: Expression): Target | Entity | undefined {
  const { builder, scope, records, expressions } = context;
  const own = variablesIn(context, node) ?? ownOptionalIn(context, node);
  if (own) return own;
  if (node.kind === "name") {
    const binding = scope.find(node.name);
    return binding?.kind === "entity" ? binding.entity : binding?.kind === "optional" ? binding.optional : undefined;
  }
  if (node.kind === "call" || node.kind === "choice" || node.kind === "chain") {
    const operand = expressions.operand(node);
    return operand.kind === "entity" ? operand : undefined;
  }
  if (node.kind !== "member" && node.kind !== "index") return undefined;
  if (node.optionalAt !== undefined) {
    throw new Mistake(node.at, "?. cannot be assigned to. Write a plain dot, after a test if there may be nothing");
  }
  const binding = node.object.kind === "name" ? scope.find(node.object.name) : undefined;
  if (binding?.kind === "table" && node.kind === "index") {
    const index = expressions.term(node.index);
    builder.at = node.at;
    return cellPlace(builder, records, binding.table, index);
  }
  const part = binding?.kind === "table" ? undefined : expressions.recordPart(node);
  if (part) return recordPlace(records, part);
  const whole = locate(context, node.object);
  return whole && partOf(context, whole, node);
}

function partOf(context: Context, whole: Target | Entity, node: Access): Target {
  const { builder, others, optionals } = context;
  builder.at = node.at;
  switch (whole.kind) {
    case "variables":
      return elementOfVariables(context, whole, node);
    case "place":
      return elementPlace(whole, indexIn(context, node, whole.isVector ? whole.spots.length : 0, whole.family));
    case "optional": {
      const member = memberNamed(whole.field, fieldNameIn(node), node.at);
      optionals.checkTested(whole, member);
      return optionals.target(whole, member);
    }
    case "entity": {
      const field = others.field(whole, fieldNameIn(node), "write");
      return field.optional ? { kind: "optional", field, entity: whole } : fieldPlace(builder, others, whole, field);
    }
  }
}

/** A function is worked out on both sides of `? :` and `&&`, so it may have no effect. */
function checkIsOutsideFunctions({ builder }: Context, at: number, advice: string): void {
  if (builder.calls.length > 0) throw new Mistake(at, `A function changes nothing outside itself. ${advice}`);
}

function targetOf(context: Context, node: Expression): Target {
  const target = locate(context, node);
  const isLocalName = node.kind === "name" && context.scope.find(node.name)?.kind === "optional";
  if (!target || target.kind === "entity" || isLocalName) throw notAssignable(context, node);
  if (target.kind === "variables" && target.isKey) {
    throw new Mistake(node.at, `${target.subject} is the key, which a kernel can only read. Use set`);
  }
  if (target.kind !== "variables" || target.variables[0].column) {
    checkIsOutsideFunctions(context, node.at, "Return the value, and write it where the function is called");
  }
  return target;
}

function contentsOf(context: Context, field: Field, node: Expression): Contents | undefined {
  const { builder, scope, expressions, operators, optionals } = context;
  if (node.kind === "choice") {
    const test = expressions.condition(node.test);
    const [yes, no] = [node.yes, node.no].map((side, i) =>
      operators.given(test, i === 0, () => contentsOf(context, field, side)),
    );
    builder.at = node.at;
    return yes && no && optionals.either(test, yes, no);
  }
  if (node.kind === "object") {
    const members = node.properties.map(
      ({ name, at, value }) => [memberNamed(field, name, at), expressions.term(value)] as const,
    );
    return { isThere: true, members: new Map(members) };
  }
  scope.checkNotUndefined(node);
  const operand = expressions.operand(node);
  builder.at = node.at;
  if (operand.kind === "optional") return optionals.contentsOf(operand, field);
  return isNull(operand) ? NO_CONTENTS : undefined;
}

function assignOptional(context: Context, target: OptionalField, { operator, value, at }: StatementOf<"assign">): void {
  const contents = operator ? undefined : contentsOf(context, target.field, value);
  if (!contents) {
    const advice = "Assign null, an object of its members or another optional field, with a plain =";
    throw new Mistake(at, `Field "${target.field.name}" is optional. ${advice}`);
  }
  context.builder.at = at;
  context.optionals.assign(target, contents);
}

export function checkAssignment(context: Context, node: StatementOf<"assign">): void {
  const { builder, scope, expressions, operators, others, effects } = context;
  const { operator, value, at } = node;
  const target = targetOf(context, node.target);
  if (target.kind === "optional") {
    assignOptional(context, target, node);
    return;
  }
  const isPlace = target.kind === "place";
  builder.at = at;
  if (isPlace) effects.checkOperator(target, operator);
  if ((isPlace ? target.family : target.variables[0].type.family) === "handle") scope.checkNotUndefined(value);
  const right = (): Operand => expressions.operand(value);
  const operand =
    operator && !isPlace ? operators.binary(at, operator, expressions.read(target, node.target.at), right) : right();
  builder.at = at;
  if (isPlace) effects.write(target, operator, others.term(operand));
  else writeVariables(builder, target, others.term(operand));
}

export function checkRemoval(context: Context, { call, at }: StatementOf<"remove">): void {
  const { builder, scope, expressions, effects } = context;
  const arena = scope.arenaCalled(call, "remove");
  if (!arena) {
    throw new Mistake(at, "Only an arena among the parameters has remove, as in enemies.remove(enemy)");
  }
  if (call.args.length !== 1) {
    throw new Mistake(at, `remove takes one entity or handle, as in ${arena.name}.remove(this)`);
  }
  checkIsOutsideFunctions(context, at, "Return the entity or null, and remove that where the function is called");
  const [argument] = call.args;
  scope.checkNotUndefined(argument);
  const operand = expressions.operand(argument);
  builder.at = argument.at;
  effects.remove(arena, operand);
}
