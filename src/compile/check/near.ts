// for (const other of arena.near(position, centre, radius)).
import { F32 } from "../../../assembly/layout.js";
import { componentNamed, type FieldElement } from "../../schema/axes.js";
import { type Axis, pseudoField, ROW, type Search } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena } from "../signature.js";
import type { Expression, ExpressionOf, StatementOf } from "../syntax/tree.js";
import { describe, type Term } from "./builder.js";
import type { Value } from "./checked.js";
import type { Context } from "./expressions.js";
import { dot } from "./functions.js";
import type { Entity } from "./operands.js";
import { AND, BINARY, COMPARISONS, FUNCTIONS } from "./operations.js";
import type { CheckBody, Scope } from "./scope.js";
import { reachableField } from "./unknown-names.js";

function positionIn({ shape }: BoundArena, node: Expression): FieldElement[] {
  const mistake = (at: number): Mistake =>
    new Mistake(
      at,
      'The position is the name of an f32 vector of 2 or 3, as "pos", or of as many f32 fields, as ["x", "y"] or ["pos.x", "pos.z"]',
    );
  const isList = node.kind === "list";
  const elements = (isList ? node.items : [node]).flatMap((item) => {
    if (item.kind !== "string") throw mistake(item.at);
    const component = componentNamed(shape, item.value);
    if (typeof component === "string") throw new Mistake(item.at, component);
    if (component) return [component];
    const field = reachableField(shape, item.value, item.at);
    if (!(isList ? /^f32$/ : /^f32x[23]$/).test(field.kind.name)) throw mistake(item.at);
    return Array.from({ length: field.width }, (_, element) => ({ field, element }));
  });
  if (elements.length !== 2 && elements.length !== 3) throw mistake(node.at);
  return elements;
}

/**
 * The entity's own f32 that a coordinate of the centre most likely follows: the one that is searched, if the coordinate
 * is made from it, or else the first. A wrong guess costs time and changes no result.
 */
function axisBehind(coordinate: Value, searched: Axis | undefined): Axis | undefined {
  const candidates: Axis[] = [];
  const seen = new Set([coordinate]);
  for (const value of seen) {
    if (value.step === "compute") for (const arg of value.args) seen.add(arg);
    if (value.step !== "read") continue;
    const { variable } = value;
    if (!variable.column) seen.add(variable.initial);
    else if (variable.column.cell.element.code === F32) {
      candidates.push({ place: variable.column.place, cell: variable.column.cell, offset: variable.element * 4 });
    }
  }
  return (
    candidates.find(({ place, offset }) => place === searched?.place && offset === searched.offset) ?? candidates[0]
  );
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
  if (radius.isUniform) return radius;
  const advice = "For a range of each entity's own, search with the greatest, and test the distance inside the loop";
  throw new Mistake(node.at, `The radius is made of constants and parameters alone. ${advice}`);
}

export function checkNear(
  context: Context,
  arena: BoundArena,
  { at, over }: StatementOf<"for">,
  checkBody: CheckBody,
): void {
  const { builder, scope, inputs, others } = context;
  const { args } = over as ExpressionOf<"call">;
  if (args.length !== 3) {
    throw new Mistake(
      over.at,
      `near takes a position, a centre and a radius, as in ${arena.name}.near("pos", pos, 10)`,
    );
  }
  const elements = positionIn(arena, args[0]);
  const axes = elements.map(({ field: { place, cell }, element }): Axis => ({ place, cell, offset: element * 4 }));
  const centre = checkCentre(context, args[1], axes.length);
  const radius = checkRadius(context, args[2]);
  const rounded = builder.apply(FUNCTIONS.f32, radius);
  const limit = builder.apply(BINARY["*"], rounded, rounded);

  const search: Search = { arena: arena.index, axes, parts: [], recordBytes: 0 };
  const index = inputs.needs.searches.push(search) - 1;
  if (index === 0) {
    const searched = (axis: Axis): Axis | undefined => sameAxis(scope, arena, axis);
    inputs.needs.centre.push(...centre.parts.map((part, i) => axisBehind(part, searched(axes[i]))));
  }
  const entity = { kind: "entity", arena, by: "search", search, position: new Map<number, Term>() } satisfies Entity;
  builder.at = at;
  const ownRow = arena.isOwn ? builder.ownRow() : undefined;
  const body = builder.apart(() => {
    // This is read first, since the grid expects a record to start with the position.
    const isList = args[0].kind === "list";
    const terms = isList
      ? elements.map((axis) => others.readAxis(search, axis))
      : [others.read(entity, elements[0].field)];
    for (const [i, term] of terms.entries()) {
      const { place, width } = elements[i].field;
      if (term.parts.length === width) entity.position.set(place, term);
    }
    const visit = checkBody({ kind: "entity", entity });
    builder.at = at;
    const position = builder.vector(terms);
    // The square is the same either way round. Engines work it out only once if the body has it too ("flock-22").
    const isSubtracted = visit.some(
      (step) => step.step === "compute" && step.operation === BINARY["-"] && step.args[1] === terms[0].parts[0],
    );
    const away = builder.apply(BINARY["-"], ...(isSubtracted ? [centre, position] : [position, centre]));
    let isNear = builder.apply(COMPARISONS["<="], dot(builder, away, away), limit);
    if (ownRow) {
      const isOther = builder.apply(COMPARISONS["!="], others.read(entity, pseudoField(ROW)), ownRow);
      isNear = builder.apply(AND, isNear, isOther);
    }
    builder.add({ step: "when", at, test: isNear.parts[0], body: visit });
  });
  builder.add({ step: "search", at, index, centre: centre.parts, radius: radius.parts[0], body });
}

/** The axis in the entity's own field of the same name, if it has one. */
function sameAxis({ signature }: Scope, { shape }: BoundArena, axis: Axis): Axis | undefined {
  const searched = shape.fields.find(({ place, cell }) => cell && place === axis.place);
  const own = signature.shape.find(searched?.name);
  return own && { ...axis, place: own.place };
}
