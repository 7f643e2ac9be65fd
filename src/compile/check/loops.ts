// Counted loops, and loops over all the entities of an arena. near.ts has the third kind.

import { Mistake } from "../mistake.js";
import { LOOPS } from "../syntax/loops.js";
import type { Expression, StatementOf } from "../syntax/tree.js";
import { constantsOf, describe, scalarOf } from "./builder.js";
import type { Value } from "./checked.js";
import type { Context } from "./expressions.js";
import { checkNear } from "./near.js";
import { INT, numberType, widenCounter, widest } from "./numbers.js";
import type { CheckBody } from "./scope.js";

function checkBound({ builder, expressions }: Context, node: Expression): Value {
  const bound = expressions.term(node);
  builder.at = node.at;
  if (bound.isVector || bound.type.family !== "number") {
    throw new Mistake(node.at, `A loop's bound is a whole number, not ${describe(bound)}`);
  }
  builder.requireWhole(bound, "A loop's bound is a whole number", "Pass it through floor, ceil, round or trunc");
  return bound.parts[0];
}

function checkStride({ expressions }: Context, node: Expression): number {
  const term = expressions.term(node);
  const stride = (term.isVector || term.type.family !== "number" ? undefined : constantsOf(term)?.[0]) ?? 0;
  if (Number.isSafeInteger(stride) && stride >= 1) return stride;
  const advice = "For any other, count by 1 and multiply, as in const t = i * step";
  throw new Mistake(node.at, `A loop's step is a whole constant from 1 to 2^53 - 1. ${advice}`);
}

export function checkCounted(context: Context, node: StatementOf<"count">, checkBody: CheckBody): void {
  const { builder, scope } = context;
  const { name, at, isInclusive } = node;
  const from = checkBound(context, node.from);
  const [to, stride] = scope.block(() => {
    scope.declare(name, at, { kind: "pending" });
    return [checkBound(context, node.to), checkStride(context, node.stride)] as const;
  });
  const counter: Value = { step: "counter", type: widest([from.type]), at };
  const body = checkBody({ kind: "counter", term: scalarOf(counter) });
  widenCounter(builder.add({ step: "count", at, counter, from, to, isInclusive, stride, body }));
}

export function checkForOf(context: Context, node: StatementOf<"for">, checkBody: CheckBody): void {
  const { builder, scope, others } = context;
  const { over, at } = node;
  const searched = scope.arenaCalled(over, "near");
  if (searched) {
    checkNear(context, searched, node, checkBody);
    return;
  }
  const binding = over.kind === "name" ? scope.resolveArena(over) : undefined;
  if (binding?.kind === "table") {
    const { name } = binding.table;
    throw new Mistake(over.at, `To go through a table, write for (let i = 0; i < ${name}.length; i++)`);
  }
  if (binding?.kind !== "arena") throw new Mistake(over.at, LOOPS);
  const row: Value = { step: "counter", type: numberType(INT, false), at };
  const body = checkBody({ kind: "entity", entity: others.inRow(binding.arena, scalarOf(row), true) });
  builder.add({ step: "each", at, arena: binding.arena.index, row, body });
}
