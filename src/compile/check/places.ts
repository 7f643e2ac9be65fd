// Places: what a kernel can write that is not its own. A write to one is an effect, which happens when the run ends.
import type { Cell } from "../../schema/kinds.js";
import type { Field } from "../../schema/shape.js";
import type { EffectTarget } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundTable } from "../signature.js";
import { type Builder, constantsOf, type Term } from "./builder.js";
import type { Value } from "./checked.js";
import { pickedIn } from "./elements.js";
import type { Identities } from "./identities.js";
import { type Type, typeOfKind } from "./numbers.js";
import type { Entity } from "./operands.js";
import type { Others } from "./others.js";
import { type RecordPart, type Records, showPart } from "./records.js";

/** One scalar of a place. */
export interface Spot {
  readonly target: EffectTarget;
  /** Of a vector field, and otherwise 0. */
  readonly element: number;
  /** Whether the value is sure to be what the spot held when the run began, as far as `identities` can tell. */
  isReadBy(value: Value, identities: Identities): boolean;
}

export interface Place {
  readonly kind: "place";
  /** How messages write it, such as `other.hp`. */
  readonly text: string;
  readonly family: Type["family"];
  /** The row, or the index in the table. Undefined in a record. */
  readonly index: Value | undefined;
  readonly spots: readonly Spot[];
  readonly isVector: boolean;
  /** For `v[i]`, unless it is known which element that is. The spots are then all of the vector's. */
  readonly picked?: Term;
}

/** A field of an entity that is sure to be there. */
export function fieldPlace(builder: Builder, others: Others, entity: Entity, field: Field): Place {
  const { name, kind, place, width } = field;
  const { arena } = entity;
  if (name === arena.key?.name) {
    throw new Mistake(builder.at, `Field "${name}" is the key, which a kernel can only read. Use set`);
  }
  const target: EffectTarget = { to: "field", arena: arena.first, column: { place, cell: field.cell as Cell } };
  return {
    kind: "place",
    text: `other.${name}`,
    family: typeOfKind(kind).family,
    index: others.rowOf(entity).parts[0],
    spots: Array.from({ length: width }, (_, element) => ({
      target,
      element,
      isReadBy: (value, identities) => others.isRead(value, entity, place, element, identities),
    })),
    isVector: kind.family === "vector",
  };
}

export function cellPlace(builder: Builder, records: Records, table: BoundTable, position: Term): Place {
  const index = builder.index(position);
  const isReadBy = (value: Value, identities: Identities): boolean =>
    value.step === "element" &&
    records.isTable(value.table, table) &&
    identities.of(value.index) === identities.of(index);
  const spots: Spot[] = [{ target: { to: "table", table: table.first }, element: 0, isReadBy }];
  return { kind: "place", text: `${table.name}[i]`, family: "number", index, spots, isVector: false };
}

/** A number, bool or handle of a record, or a record with x and y as a vector. */
export function recordPlace(records: Records, part: RecordPart): Place {
  const scalars = records.scalarsOf(part);
  const written = scalars.map((scalar) => records.written(scalar));
  const spots = written.map(
    ({ number }, i): Spot => ({
      target: { to: "record", number },
      element: 0,
      isReadBy: (value) => records.isRead(value, scalars[i]),
    }),
  );
  const { family } = written[0].type;
  return { kind: "place", text: showPart(part), family, index: undefined, spots, isVector: spots.length > 1 };
}

/** One element of a place that is a vector. `index` is a term if it varies, or is outside the vector. */
export function elementPlace(vector: Place, index: number | Term): Place {
  const isKnown = typeof index === "number";
  const element = { ...vector, text: `${vector.text}[${isKnown ? index : "i"}]`, isVector: false };
  if (isKnown) return { ...element, spots: [vector.spots[index]] };
  if (constantsOf(index)) return { ...element, spots: [] };
  const spots = vector.spots.map(
    (spot, i): Spot => ({
      ...spot,
      isReadBy(value, identities) {
        const read = pickedIn(identities, value, index, i);
        return read !== undefined && spot.isReadBy(read, identities);
      },
    }),
  );
  return { ...element, spots, picked: index };
}
