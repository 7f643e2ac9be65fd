// What an expression can come to: a term, another entity, an optional field, or a term that may not be there.

import type { Field } from "../../schema/shape.js";
import type { Search } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena } from "../signature.js";
import type { Expression, ExpressionOf } from "../syntax/tree.js";
import type { Term } from "./builder.js";

export type Entity = { readonly kind: "entity"; readonly arena: BoundArena } & (
  | {
      readonly by: "row";
      /** An int, which is negative if there is no such entity. */
      readonly row: Term;
      /** What a test of it proves, as in `Proof`. Undefined for one that is sure to be there. */
      readonly identity: number | undefined;
    }
  // The one that a `near` loop has come to. The fields of its position are read once in each round, by their places.
  | { readonly by: "search"; readonly search: Search; readonly position: ReadonlyMap<number, Term> }
);

/** An optional field of another entity, which may not be there itself, or else of the kernel's own. */
export type OptionalField = { readonly kind: "optional"; readonly field: Field } & (
  | { readonly entity: Entity }
  // The own field can change, so `wasThere` is read where the source names it.
  | { readonly entity: undefined; readonly wasThere: Term }
);

/** The result of `entity?.field` or `field?.member`, which only `??` takes. */
export interface Maybe {
  readonly kind: "maybe";
  /** The position of the `?.`. */
  readonly at: number;
  readonly isThere: Term;
  readonly term: Term;
}

/** What a local can hold, and so what a function takes and returns. */
export type Operand = Term | Entity | OptionalField;

/** The position of a `?.` whose result is the node's, or goes straight into its operators. */
function bareOptionalIn(node: Expression): number | undefined {
  if (node.kind === "member" || node.kind === "index") return node.optionalAt ?? bareOptionalIn(node.object);
  if (node.kind === "unary") return bareOptionalIn(node.operand);
  if (node.kind !== "chain" || node.links.some(({ operator }) => operator === "??")) return undefined;
  return [node.first, ...node.links.map(({ operand }) => operand)].map(bareOptionalIn).find((at) => at !== undefined);
}

/** Throws for `n + ship?.hull ?? 0`, where another operator comes between a `?.` and its `??`. */
export function checkBrackets(chain: ExpressionOf<"chain">): void {
  const { first, links } = chain;
  const start = links.findIndex(({ operator }) => operator === "??");
  if (start < 0) return;
  const head = start === 0 ? first : { ...chain, links: links.slice(0, start) };
  for (const left of [head, ...links.slice(start, -1).map(({ operand }) => operand)]) {
    const at = left.kind === "chain" || left.kind === "unary" ? bareOptionalIn(left) : undefined;
    if (at === undefined) continue;
    const advice = "Write brackets around the ?. and its fallback, as in n + (ship?.field ?? 0)";
    throw new Mistake(at, `Another operator takes this value before ?? does. ${advice}`);
  }
}

export function required(operand: Operand | Maybe): Operand {
  if (operand.kind !== "maybe") return operand;
  const fallback = { number: "0", bool: "false", handle: "null" }[operand.term.type.family];
  const advice = `Write a value for when there is nothing, as in (ship?.field ?? ${fallback})`;
  throw new Mistake(operand.at, `?. needs its ??. ${advice}, or test first, as in: if (ship) …`);
}
