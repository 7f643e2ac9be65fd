// Counted loops, and loops over all the entities of an arena. near.ts has the third kind.

import { type CountedLoop, leavesLoop, type Value } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import { LOOPS } from "../syntax/loops.js";
import type { Expression, StatementOf } from "../syntax/tree.js";
import { INT, NUMBER, numberType, widen, widest } from "../types.js";
import { constantsOf, describe, scalarOf } from "./builder.js";
import type { Context } from "./expressions.js";
import { checkNear } from "./near.js";
import type { CheckBody } from "./scope.js";

const MAX_INT = 2 ** 31 - 1;
/** The rounds are counted in an int. */
const MAX_ROUNDS = MAX_INT;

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

/** The counter has the type of its start. If that is an int and may pass 2^31 - 1, this widens it: see `isWideInt`. */
function widenCounter({ counter: { type }, from, to, isInclusive, stride, body }: CountedLoop): void {
  const start = from.step === "constant" ? from.value : undefined;
  const end = to.step === "constant" ? to.value + Number(isInclusive) : Number.POSITIVE_INFINITY;
  if (!(end > MAX_INT + 1)) return;
  if (start !== undefined) {
    const rounds = Math.min(Math.ceil((end - start) / stride), MAX_ROUNDS);
    if (start + (rounds - 1) * stride <= MAX_INT) return;
    // A counter that is sure to leave the ints is no int at all, so sums of it do not wrap either.
    if (to.step === "constant" && !leavesLoop(body)) widen(type, numberType(NUMBER, false));
  }
  // The counter is wide unless the bound is a plain int. A later assignment may still widen the bound, hence the links.
  to.type.rank.lifts(type.wide);
  to.type.wide.lifts(type.wide);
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
