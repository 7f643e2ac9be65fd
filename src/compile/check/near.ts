// for (const other of arena.near(position, centre, radius)).
import { Mistake } from "../mistake.js";
import type { BoundArena } from "../signature.js";
import type { Expression, ExpressionOf, StatementOf } from "../syntax/tree.js";
import { describe, type Term } from "./builder.js";
import type { Context } from "./expressions.js";
import { FUNCTIONS } from "./operations.js";
import type { CheckBody } from "./scope.js";
import { addSearch, checkIsUniform, misusedNear, type Position, positionNamed } from "./searches.js";

function positionIn(arena: BoundArena, node: Expression): Position {
  const isList = node.kind === "list";
  const names = (isList ? node.items : [node]).map((item) => ({
    name: item.kind === "string" ? item.value : undefined,
    at: item.at,
  }));
  return positionNamed(arena, names, isList, node.at);
}

function checkCentre({ builder, expressions }: Context, node: Expression, dimensions: number): Term {
  const centre = expressions.term(node);
  if (centre.isVector && centre.parts.length === dimensions) return builder.apply(FUNCTIONS.f32, centre);
  throw new Mistake(
    node.at,
    `The centre is a vector of ${dimensions}, as the position is, not ${describe(centre)}. Make one with vec`,
  );
}

function checkRadius({ expressions }: Context, node: Expression): Term {
  const radius = expressions.term(node);
  if (radius.isVector || radius.type.family !== "number") {
    throw new Mistake(node.at, `The radius is a number, not ${describe(radius)}`);
  }
  checkIsUniform(radius, node.at);
  return radius;
}

export function checkNear(
  context: Context,
  arena: BoundArena,
  { at, over }: StatementOf<"for">,
  checkBody: CheckBody,
): void {
  const { args } = over as ExpressionOf<"call">;
  if (args.length !== 3) throw misusedNear(arena, over.at, "pos");
  const position = positionIn(arena, args[0]);
  const centre = checkCentre(context, args[1], position.elements.length);
  const radius = checkRadius(context, args[2]);
  addSearch(context, context.scope.signature, { arena, position, centre, radius, at }, (entity) =>
    checkBody({ kind: "entity", entity }),
  );
}
