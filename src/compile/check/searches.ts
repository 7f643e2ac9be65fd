// A loop over the entities within a radius. It knows no syntax, so every kind of source finds the same ones.
import { F32 } from "../../../assembly/layout.js";
import { componentNamed, type FieldElement } from "../../schema/axes.js";
import { type Axis, pseudoField, ROW, type Search } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena, Signature } from "../signature.js";
import type { Builder, Term } from "./builder.js";
import type { Step, Value } from "./checked.js";
import { dot } from "./functions.js";
import type { Inputs } from "./inputs.js";
import type { Entity } from "./operands.js";
import { AND, BINARY, COMPARISONS, FUNCTIONS } from "./operations.js";
import type { Others } from "./others.js";
import { reachableField } from "./unknown-names.js";

/** The f32s by which entities are searched. */
export interface Position {
  readonly elements: readonly FieldElement[];
  /** Whether each axis was named on its own. */
  readonly isList: boolean;
}

/** The name is undefined for anything but a string. */
export interface AxisName {
  readonly name: string | undefined;
  readonly at: number;
}

export function positionNamed(
  { shape }: BoundArena,
  names: readonly AxisName[],
  isList: boolean,
  at: number,
): Position {
  const mistake = (where: number): Mistake =>
    new Mistake(
      where,
      'The position is the name of an f32 vector of 2 or 3, as "pos", or of as many f32 fields, as ["x", "y"] or ["pos.x", "pos.z"]',
    );
  const elements = names.flatMap((item) => {
    if (item.name === undefined) throw mistake(item.at);
    const component = componentNamed(shape, item.name);
    if (typeof component === "string") throw new Mistake(item.at, component);
    if (component) return [component];
    const field = reachableField(shape, item.name, item.at);
    if (!(isList ? /^f32$/ : /^f32x[23]$/).test(field.kind.name)) throw mistake(item.at);
    return Array.from({ length: field.width }, (_, element) => ({ field, element }));
  });
  if (elements.length !== 2 && elements.length !== 3) throw mistake(at);
  return { elements, isList };
}

export function misusedNear({ name }: BoundArena, at: number, centre: string): Mistake {
  return new Mistake(at, `near takes a position, a centre and a radius, as in ${name}.near("pos", ${centre}, 10)`);
}

export function checkIsUniform(radius: Term, at: number): void {
  if (radius.isUniform) return;
  const advice = "For a range of each entity's own, search with the greatest, and test the distance inside the loop";
  throw new Mistake(
    at,
    `The radius must be the same for every entity, so make it of constants and parameters alone. ${advice}`,
  );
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

/** The axis in the entity's own field of the same name, if it has one. */
function sameAxis(signature: Signature, { shape }: BoundArena, axis: Axis): Axis | undefined {
  const searched = shape.fields.find(({ place, cell }) => cell && place === axis.place);
  const own = signature.shape.find(searched?.name);
  return own && { ...axis, place: own.place };
}

export interface Nearness {
  readonly arena: BoundArena;
  readonly position: Position;
  /** A vector of f32, as wide as the position. */
  readonly centre: Term;
  /** It has passed `checkIsUniform`. */
  readonly radius: Term;
  readonly at: number;
}

/** `checkBody` gives the steps for one entity that is found. */
export function addSearch(
  { builder, inputs, others }: { readonly builder: Builder; readonly inputs: Inputs; readonly others: Others },
  signature: Signature,
  { arena, position: { elements, isList }, centre, radius, at }: Nearness,
  checkBody: (entity: Entity) => Step[],
): void {
  const axes = elements.map(({ field: { place, cell }, element }): Axis => ({ place, cell, offset: element * 4 }));
  const rounded = builder.apply(FUNCTIONS.f32, radius);
  const limit = builder.apply(BINARY["*"], rounded, rounded);

  const search: Search = { arena: arena.index, axes, parts: [], recordBytes: 0 };
  const index = inputs.needs.searches.push(search) - 1;
  if (index === 0) {
    const searched = (axis: Axis): Axis | undefined => sameAxis(signature, arena, axis);
    inputs.needs.centre.push(...centre.parts.map((part, i) => axisBehind(part, searched(axes[i]))));
  }
  const entity = { kind: "entity", arena, by: "search", search, position: new Map<number, Term>() } satisfies Entity;
  builder.at = at;
  const ownRow = arena.isOwn ? builder.ownRow() : undefined;
  const body = builder.apart(() => {
    // This is read first, since the grid expects a record to start with the position.
    const terms = isList
      ? elements.map((axis) => others.readAxis(search, axis))
      : [others.read(entity, elements[0].field)];
    for (const [i, term] of terms.entries()) {
      const { place, width } = elements[i].field;
      if (term.parts.length === width) entity.position.set(place, term);
    }
    const visit = checkBody(entity);
    builder.at = at;
    const position = builder.vector(terms);
    // The squared distance is the same whichever point is subtracted from the other, so this subtracts as the loop's
    // body does. The engine then works out the difference once for both, and not twice.
    // The benchmark case "flock-22" shows the gain.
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
