// What an expression can come to: a term, another entity, or a term that is there only if an entity is.
import { Mistake } from "../mistake.js";
import type { Search } from "../program.js";
import type { BoundArena } from "../signature.js";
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

/** The result of `entity?.field`, which only `??` takes. */
export interface Optional {
  readonly kind: "optional";
  /** The position of the `?.`. */
  readonly at: number;
  readonly isThere: Term;
  readonly term: Term;
}

/** What a local can hold, and so what a function takes and returns. */
export type Operand = Term | Entity;

export function required(operand: Operand | Optional): Operand {
  if (operand.kind !== "optional") return operand;
  const fallback = { number: "0", bool: "false", handle: "null" }[operand.term.type.family];
  const advice = `Write a value for when there is no entity, as in (ship?.field ?? ${fallback})`;
  throw new Mistake(operand.at, `?. needs its ??. ${advice}, or test first, as in: if (ship) …`);
}
